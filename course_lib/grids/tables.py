"""Adamik's and Borčić's tables of auxiliary points, computed afresh (lesson 11).

They serve any two neighbouring 3° zones on Bessel's ellipsoid, at scale 1, and are written for the way from west
to east. For the way back, y₀ and the imaginary parts change their signs.
"""

from typing import NamedTuple

from .._values import as_constant
from ._table_layout import ADAMIK_STEP, DENSE_STEP, NORTH, SOUTH, ZONE_WIDTH, series_about


class TableRow(NamedTuple):
    """An auxiliary point on the boundary meridian: y₀, x₀ in the western zone are −y₀, x₀ in the eastern."""

    lat: float
    x0: float
    y0: float
    h1: complex
    h2: complex
    h3: complex


def table_row(lat: float) -> TableRow:
    """The row for any latitude.

    >>> row = table_row(45.5)
    >>> round(row.x0, 2), round(row.y0, 2), round(row.h1.imag * 1e5, 3)
    (5041095.99, 117222.68, 3734.126)
    """
    series = series_about(lat, ZONE_WIDTH / 2, direction=1, degree=3)
    return TableRow(series.lat, series.source_origin.real, series.source_origin.imag, *series.coefficients)


def _rows(south: float, north: float, step: float) -> list[TableRow]:
    if as_constant("south", south) > as_constant("north", north):
        raise ValueError(f"south must not lie north of north, as {south}° does of {north}°")
    return [table_row(number * step) for number in range(round(south / step), round(north / step) + 1)]


def adamik_table() -> list[TableRow]:
    """Adamik's 15 rows, every 30′ from 40° up to 47°."""
    return _rows(SOUTH, NORTH, ADAMIK_STEP)


def dense_table(south: float = 45 + 25 / 60, north: float = 45 + 50 / 60) -> list[TableRow]:
    """Borčić's rows, every 30″, between the rows nearest to two latitudes. The default is the page in his paper."""
    return _rows(south, north, DENSE_STEP)
