"""Convert a table's rows, and account for each one that cannot be converted."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..._values import Array
from ...grids._margins import SHIFT_MARGIN
from ...grids.area import Area
from ...grids.datums import ETRS89, WGS84_DATUM, DatumShift
from ...grids.named import grid_names
from ...grids.shifting import AreaWarning, Shift, named_shifts, shift_datum
from .formats import read_sheets
from .formats.sheet import Row
from .guessing.headers import words
from .guessing.layout import Layout, choose_layout
from .guessing.sheets import choose_sheet, table_of
from .guessing.statements import check_statements
from .guessing.table import Table, some_lines
from .guessing.zones import Zones, read_zones
from .numbers import PACKINGS, Causes, whole_digits
from .options import CHUNK, MOST_CELLS, Options, check_size
from .progress import Progress
from .systems import NEAR, System, from_place, new_columns, system, to_place

# These formats place their points on WGS 84. ETRS89 is within a metre of it.
_FOR_MAPS = {".geojson": "GeoJSON", ".gpx": "GPX", ".kml": "KML"}
_MODERN = (WGS84_DATUM, ETRS89)
# Areas of use are recorded to this many degrees.
_EDGE = 0.01
# The eastings of a UTM zone's edges at the equator, where it is widest.
_UTM_EDGES = 166_000, 834_000


class BadRow(NamedTuple):
    """A row that has no result: its line in the file, counted from 1, and the reason."""

    line: int
    cause: str


@dataclass(frozen=True, eq=False)
class ConvertedFile:
    """Every row of the file as text, with the new columns last. Those are empty in a bad row.

    `lat` and `lon` place each row on a map, with NaN for a bad one. They are on WGS 84 or ETRS89 if either
    side is, or if they were shifted there for the output. `units` names the unit of each grid from the register.
    """

    header: list[str]
    rows: list[list[str]] = field(repr=False)
    new_columns: int
    lat: Array = field(repr=False)
    lon: Array = field(repr=False)
    guessed: str
    bad_rows: list[BadRow]
    warnings: list[str]
    units: list[str] = field(default_factory=list)


def _split_by_comma(row: Row, layout: Layout) -> bool:
    """Could a decimal comma have cut a coordinate of this row in two?"""
    ends = (field.columns[-1] for field in layout.fields)
    return any(re.fullmatch(r"[-+]?[0-9]+,[0-9]+", ",".join(row[end : end + 2]).strip()) for end in ends)


def _check_widths(table: Table, widths: Array, layout: Layout, lat: Array, lon: Array, causes: Causes) -> None:
    """A row with more or fewer cells may have other things in the coordinates' columns. It must lie near the rest."""
    last = max(max(field.columns) for field in layout.fields)
    numbers_follow = any(layout.source.could_read(cell) for row in table.sample for cell in row[last + 1 :])
    # Where only words follow, a row that has lost a cell cannot be misread.
    odd = widths != table.width if numbers_follow else widths > table.width
    if not layout.source.is_mgrs and odd.any():
        known = ~odd & np.isfinite(lat)
        near = np.zeros_like(odd)
        if known.any():
            box = Area("", lon[known].min(), lat[known].min(), lon[known].max(), lat[known].max())
            near = box.contains(lat, lon, NEAR)
        for i in np.flatnonzero(odd & ~near).tolist():
            cause = causes.get(i, "its point lies far from theirs, so its cells may have moved")
            causes[i] = f"it has not the usual {table.width} cells but {widths[i]}; {cause}"
    if table.separator == "comma":
        expected = len(table.header) or table.width
        for i in np.flatnonzero(widths > expected).tolist():
            if _split_by_comma(table.rows[i], layout):
                causes[i] = f"it has {widths[i]} cells, not {expected}: a decimal comma may have split a coordinate"


def _check_packing(table: Table, layout: Layout, values: tuple[Array, Array], causes: Causes) -> None:
    """Among packed angles, a short number has lost its zeros, or else is in plain degrees. The others show which."""
    digits = PACKINGS.get(layout.form or "")
    for each, angles, axis in zip(layout.fields, values, layout.source.axes, strict=True) if digits else ():
        far = np.abs(angles - np.median(angles[np.isfinite(angles)] if np.isfinite(angles).any() else 0)) > 5
        for i in np.flatnonzero(far).tolist():
            (cell,) = each.cells(table.rows[i : i + 1])
            if 0 < len(whole_digits(cell)) <= (digits or 0) + (axis == "longitude"):
                causes[i] = f"{axis}: {cell!r} is shorter than the other packed angles, and lies far from them"


def _check_letters(table: Table, layout: Layout, values: tuple[Array, Array], causes: Causes) -> None:
    """People often write S or W in the first row only. A bare number below it may then be south or west too."""
    for each, angles, axis in zip(layout.fields, values, layout.source.axes, strict=False):
        letters = {"latitude": "NS", "longitude": "EW"}.get(axis)
        if letters and any(
            letters[1] in cell for cell in each.cells([table.rows[i] for i in np.flatnonzero(angles < 0)])
        ):
            for i in np.flatnonzero(angles > 0).tolist():
                (cell,) = each.cells(table.rows[i : i + 1])
                if letters[0] not in cell.upper() and "+" not in cell:
                    causes[i] = f"{axis}: {cell!r} has no hemisphere, and other rows say {letters[1]}. Add its letter"


def _check_total(table: Table, causes: Causes) -> None:
    """The sums under a spreadsheet's columns may well be some place on Earth."""
    last = len(table.rows) - 1
    if last and words(table.rows[last][0]) in (["total"], ["sum"], ["ukupno"], ["skupaj"]):
        causes[last] = "it is a row of totals, not a point"


def _shifted(lat: Array, lon: Array, source: System, target: System, shift: Shift | None) -> tuple[Array, Array]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AreaWarning)  # said once for the whole file, with the lines
        return shift_datum(lat, lon, source.datum, target.datum, shift)


def _check_shift(lat: Array, lon: Array, source: System, target: System, shift: Shift | None, purpose: str) -> None:
    known = np.flatnonzero(np.isfinite(lat))[:CHUNK]
    try:
        _shifted(lat[known], lon[known], source, target, shift)
    except ValueError as error:
        raise ValueError(purpose + str(error).replace("name a shift", "name a shift with --shift")) from None


def _far_points(
    table: Table, lat: Array, lon: Array, sides: tuple[System, System], shifts: Sequence[DatumShift]
) -> list[str]:
    areas = {f"far outside {side.area.name}, the area of {side.name}": (side.area, NEAR) for side in sides if side.area}
    for named in shifts:
        areas[f"outside {named.area.name}, the area of the shift {named.name}"] = named.area, SHIFT_MARGIN
    found = {where: np.isfinite(lat) & ~area.contains(lat, lon, margin) for where, (area, margin) in areas.items()}
    if own := sides[0].area:  # a target is often used beyond its edge on purpose, but here a point may be misread
        beside = own.contains(lat, lon, NEAR) & ~own.contains(lat, lon, _EDGE)
        found[f"outside {own.name}, the area of {sides[0].name}"] = beside
    found["at latitude 0 and longitude 0, which often stands for no position"] = (lat == 0) & (lon == 0)
    messages = []
    for where, rows in found.items():
        if lines := [table.lines[i] for i in np.flatnonzero(rows)]:
            count = f"{len(lines):,} points lie" if len(lines) > 1 else "1 point lies"
            messages.append(f"{count} {where}: {some_lines(lines)}")
    return messages


def _full_header(table: Table, width: int, target: System) -> list[str]:
    header = table.header + [f"column_{i + 1}" for i in range(len(table.header), width)]
    names = new = new_columns(target)
    copy = 1
    while set(names) & {name.lower() for name in header}:
        copy += 1
        names = [f"{name}_{copy}" for name in new]
    return header + names


def _units(*sides: System) -> list[str]:
    grids = {side.name: side.grid for side in sides if side.grid and side.grid.name not in grid_names()}
    return [f"{name}{f' ({grid.name})' * (name != grid.name)} has the unit {grid.unit}" for name, grid in grids.items()]


def _read_places(table: Table, layout: Layout, options: Options, bar: Progress) -> tuple[Array, Array, Causes, Zones]:
    """Also makes all rows equally wide."""
    widths = np.array([len(row) for row in table.rows])
    width = max(int(widths.max()), len(table.header), table.width)
    check_size(width * len(widths), MOST_CELLS, "cells")
    for i in np.flatnonzero(widths < width).tolist():
        table.rows[i] += [""] * (width - widths[i])
    east, north, causes = np.empty(len(widths)), np.empty(len(widths)), Causes()
    bar.begin("Locating", len(widths))
    for start in range(0, len(widths), CHUNK):
        part = slice(start, start + CHUNK)
        east[part], north[part], faults = layout.values(table.rows[part])
        causes |= {start + i: fault for i, fault in faults.items()}
        bar.advance(len(east[part]))
    zones = read_zones(table, layout, north, options, causes)
    lat, lon = to_place(layout.source, east, north, causes, zones.numbers)
    beyond = np.isfinite(lat) & ((east < _UTM_EDGES[0]) | (east > _UTM_EDGES[1])) & layout.source.own_zones
    if lines := [table.lines[i] for i in np.flatnonzero(beyond)]:
        zones.warnings.append(f"the easting lies outside its UTM zone: {some_lines(lines)}")
    _check_widths(table, widths, layout, lat, lon, causes)
    if not options.angles:
        _check_packing(table, layout, (east, north), causes)
    _check_letters(table, layout, (east, north), causes)
    _check_total(table, causes)
    return lat, lon, causes, zones


def convert_content(
    content: bytes,
    source: System,
    target: System,
    shift: Shift | None,
    options: Options,
    kind: str,
    bar: Progress,
    prj: str = "",
) -> ConvertedFile:
    """Convert a file's bytes, for output of this kind. `prj` is the path of its .prj file, if it has one."""
    # Between two grids of an old datum, only the map needs a shift.
    needs_map = kind in _FOR_MAPS and source.datum not in _MODERN and target.datum not in _MODERN
    purpose = f"{_FOR_MAPS[kind]} is always on WGS 84. " if needs_map else ""
    if needs_map and source.datum != target.datum:
        raise ValueError(f"{purpose}Convert --to latlon for it, or write CSV")
    beyond = system("latlon") if needs_map else target
    shifts = () if shift is None else named_shifts(shift, source.datum, beyond.datum)

    messages: list[str] = []
    sheet = choose_sheet(read_sheets(content, options.encoding), options.sheet, source, messages)
    table, how = table_of(sheet, source, options, bar)
    sheet.text.clear()
    layout = choose_layout(table, source, source.area or target.area or (shifts[0].area if shifts else None), options)
    lat, lon, causes, zones = _read_places(table, layout, options, bar)
    if layout.fields[0].first in table.geometry:
        causes |= sheet.faults
    messages += zones.warnings
    if not options.overrule:
        messages += check_statements(table, layout, prj, lat, lon, causes)
    lat[list(causes)] = lon[list(causes)] = np.nan
    header = _full_header(table, len(table.rows[0]), target)

    _check_shift(lat, lon, source, beyond, shift, purpose)
    bar.begin("Converting", len(lat))
    for start in range(0, len(lat), CHUNK):
        part, faults = slice(start, start + CHUNK), Causes()
        moved = _shifted(lat[part], lon[part], source, beyond, shift)
        columns = from_place(target, *((lat[part], lon[part]) if needs_map else moved), faults)
        for row, cells in zip(table.rows[part], zip(*columns, strict=True), strict=True):
            row += cells
        if source.datum != WGS84_DATUM and beyond.datum in _MODERN:
            lat[part], lon[part] = moved
        causes |= {start + i: fault for i, fault in faults.items()}
        bar.advance(len(columns[0]))
    lat[list(causes)] = lon[list(causes)] = np.nan

    bad_rows = [BadRow(table.lines[i], causes[i]) for i in sorted(causes)]
    messages += _far_points(table, lat, lon, (source, target), shifts)
    guessed = ", ".join(filter(None, (how, layout.describe(table), zones.how)))
    count, units = len(new_columns(target)), _units(source, target)
    return ConvertedFile(header, table.rows, count, lat, lon, guessed, bad_rows, messages, units)
