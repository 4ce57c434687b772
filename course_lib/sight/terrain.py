"""A grid of heights, and where its cells lie on the Earth."""

from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from .._values import (
    Array,
    Values,
    as_array,
    as_arrays,
    as_constant,
    as_places,
    longitude_difference,
    plain,
    refuse,
    result,
)
from ..ellipsoid import WGS84, Ellipsoid
from ..grids.transverse_mercator import TransverseMercator
from ..points import GridPoint, LatLon
from . import _relief

# In cells. A point this near a row, a column or the edge is on it: degrees are rounded, and a third has no end.
_SNAP = 1e-4
# In metres. The deepest sea and the highest summit lie well inside; the usual marks for a void lie outside.
_LOWEST, _HIGHEST = -12_000, 30_000
# A projection may skew the cells, or change their size along a row, by no more than this share.
_GREATEST_DISTORTION = 0.02


class Projection(Protocol):
    """What a terrain needs of a map grid. `geo.grid(name)` gives one."""

    @property
    def ellipsoid(self) -> Ellipsoid: ...
    def forward(self, lat: ArrayLike, lon: ArrayLike) -> GridPoint: ...
    def inverse(self, easting: ArrayLike, northing: ArrayLike) -> LatLon: ...


class Cell(NamedTuple):
    """A place in the array of heights. Whole numbers are the centres of cells."""

    row: Values
    column: Values


class CellSize(NamedTuple):
    """A cell's sides on the ground, in metres."""

    east_west: Values
    north_south: Values


@dataclass(frozen=True, eq=False)
class Terrain:
    """Heights in metres, north row first, with NaN in the voids.

    `north` and `west` place the centre of the first cell, not its corner. They and the two steps are in degrees,
    or in the units of `grid` if one is given. The terrain ends half a cell beyond its outer centres.

    >>> tile = Terrain(np.zeros((3, 3)), north=60 + 1 / 1200, west=10, row_step=1 / 1200, column_step=1 / 1200)
    >>> [round(side, 2) for side in tile.cell_size()]
    [46.5, 92.84]
    """

    heights: Array = field(repr=False)
    _: KW_ONLY
    north: float
    west: float
    row_step: float
    column_step: float
    grid: Projection | None = None
    ellipsoid: Ellipsoid = WGS84  # a grid brings its own
    name: str = ""

    def __post_init__(self) -> None:
        heights = as_array("height", self.heights).copy()
        if heights.ndim != 2 or min(heights.shape) < 2:
            raise ValueError(f"heights must be a table of at least 2 rows and 2 columns, not of shape {heights.shape}")
        unearthly = (heights < _LOWEST) | (heights > _HIGHEST)
        refuse(
            unearthly, "height {} m is no ground: if it marks a void, it must be declared as one, or be NaN", heights
        )
        heights.flags.writeable = False
        object.__setattr__(self, "heights", heights)
        for name in ("north", "west", "row_step", "column_step"):
            object.__setattr__(self, name, as_constant(name, getattr(self, name)))
        if min(self.row_step, self.column_step) <= 0:
            raise ValueError(f"row_step and column_step must be positive, not {self.row_step} and {self.column_step}")
        if self.grid is None:
            self._check_degrees()
        else:
            self._check_grid(self.grid)

    @classmethod
    def centred(cls, heights: ArrayLike, cell_size: float, lat: float = 0.0, lon: float = 0.0) -> Self:
        """Made-up ground with square cells, `cell_size` metres wide, and its middle at this place.

        >>> Terrain.centred([[0, 0, 0], [0, 40, 0], [0, 0, 0]], 100, lat=45, lon=15).height_at(45, 15)
        40.0
        """
        heights, step = np.atleast_2d(as_array("height", heights)), as_constant("cell_size", cell_size)
        north, west = (np.array(heights.shape[:2]) - 1) / 2 * (step, -step)
        grid = TransverseMercator(WGS84, lon, origin_latitude=lat)
        return cls(heights, north=north, west=west, row_step=step, column_step=step, grid=grid)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self.heights.shape[0], self.heights.shape[1]

    @cached_property
    def void_count(self) -> int:
        """The number of cells whose height is unknown."""
        return int(np.isnan(self.heights).sum())

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """The west, east, south and north edges in the terrain's own units, as Matplotlib's `imshow` takes them."""
        west, north = self.west - self.column_step / 2, self.north + self.row_step / 2
        return west, west + self.shape[1] * self.column_step, north - self.shape[0] * self.row_step, north

    def position(self, row: ArrayLike, column: ArrayLike) -> LatLon:
        """The latitude and longitude of a cell's centre, or of a place between centres."""
        row, column = as_arrays(row=row, column=column)
        north, east = self.north - row * self.row_step, self.west + column * self.column_step
        return LatLon(result(north), result(east)) if self.grid is None else self.grid.inverse(east, north)

    def cell_centres(self) -> LatLon:
        """The latitude and longitude of every cell, as two arrays like `heights`."""
        return self.position(*np.indices(self.shape))

    def locate(self, lat: ArrayLike, lon: ArrayLike) -> Cell:
        """The row and column of a point, with their fractions. A point outside the terrain is refused."""
        lat, lon = as_places(lat, lon)
        row, column = self._cell(lat, lon)
        if np.any(outside := self._outside(row, column)):
            lats, lons = self.position([[-0.5], [self.shape[0] - 0.5]], [-0.5, self.shape[1] - 0.5])
            span = f"latitudes {lats.min():.4f}° … {lats.max():.4f}°, longitudes {lons.min():.4f}° … {lons.max():.4f}°"
            refuse(outside, f"latitude {{}}°, longitude {{}}° is outside the terrain, which spans {span}", lat, lon)
        return Cell(result(row), result(column))

    def contains(self, lat: ArrayLike, lon: ArrayLike) -> Values:
        """Is this point on the terrain? A void counts as on it."""
        row, column = self._cell(*as_places(lat, lon))
        inside = ~self._outside(row, column) & ~np.isnan(row + column)
        return plain(inside)

    def height_at(self, lat: ArrayLike, lon: ArrayLike) -> Values:
        """The height interpolated between the four nearest centres. It is NaN if a void has a share in it."""
        row, column = self.locate(lat, lon)
        heights = self.interpolate(np.nan_to_num(row), np.nan_to_num(column))
        return result(np.where(np.isnan(row + column), np.nan, heights))

    def cell_size(self, row: ArrayLike | None = None) -> CellSize:
        """The size on the ground of the cells in this row, or in the middle of the terrain."""
        last = self.shape[0] - 1
        row = as_array("row", last / 2 if row is None else row)
        refuse(self._outside(row, np.zeros(())), f"row {{}} is outside the terrain's rows 0 … {last}", row)
        return CellSize(*(result(side) for side in self._sides(row)))

    def distances_from(self, lat: float, lon: float) -> Array:
        """The distance in metres along the ellipsoid from this point to every cell, as an array like `heights`."""
        start = self.locate(as_constant("latitude", lat), as_constant("longitude", lon))
        return np.hypot(*self.offset(start, Cell(*np.indices(self.shape, sparse=True))))

    def crop(self, *, south: float, north: float, west: float, east: float) -> Self:
        """The smallest block of cells that holds every centre between these latitudes and longitudes."""
        for name, limit in {"south": south, "north": north, "west": west, "east": east}.items():
            as_constant(name, limit)
        lat, lon = self.cell_centres()
        slack = 1e-9
        inside = (south - slack <= lat) & (lat <= north + slack)
        if east - west < 360:
            inside &= (lon - west + slack) % 360 <= (east - west) % 360 + 2 * slack
        rows, columns = np.flatnonzero(inside.any(axis=1)), np.flatnonzero(inside.any(axis=0))
        if min(len(rows), len(columns)) < 2 or (west > east and west - east < 180):
            raise ValueError(
                f"latitudes {south}° … {north}° and longitudes {west}° … {east}° hold fewer than 2 × 2 of the cells"
            )
        return replace(
            self,
            heights=self.heights[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1],
            north=self.north - rows[0] * self.row_step,
            west=self.west + columns[0] * self.column_step,
        )

    def slope(self) -> Array:
        """The steepness of each cell, in degrees from the level. It is NaN in and beside a void."""
        return _relief.slope(*self._gradient())

    def aspect(self) -> Array:
        """The direction in which each cell falls, in degrees clockwise from the grid's north. NaN where level."""
        return _relief.aspect(*self._gradient())

    def hillshade(self, azimuth: float = 315.0, altitude: float = 45.0, *, exaggeration: float = 1.0) -> Array:
        """How brightly a sun in this direction lights each cell, from 0 to 1. Hills cast no shadows."""
        east, north = np.multiply(self._gradient(), as_constant("exaggeration", exaggeration))
        return _relief.hillshade(east, north, as_constant("azimuth", azimuth), as_constant("altitude", altitude))

    def _gradient(self) -> tuple[Array, Array]:
        return _relief.gradient(self.heights, *self._sides(np.arange(self.shape[0])[:, None]))

    def _cell(self, lat: Array, lon: Array) -> Cell:
        if self.grid is None:
            half_width = (self.shape[1] - 1) / 2 * self.column_step
            south, east = self.north - lat, longitude_difference(lon, self.west + half_width) + half_width
        else:
            # A grid may refuse a point on the far side of the Earth, so that one is put outside without asking.
            first = self.position(0, 0)
            phi, phi_0, ell = np.radians(lat), np.radians(first.lat), np.radians(lon - first.lon)
            far = np.sin(phi) * np.sin(phi_0) + np.cos(phi) * np.cos(phi_0) * np.cos(ell) < np.cos(np.radians(45))
            easting, northing = self.grid.forward(np.where(far, first.lat, lat), np.where(far, first.lon, lon))
            south, east = np.where(far, -self.row_step, self.north - northing), easting - self.west
        return Cell(_snap(south / self.row_step), _snap(east / self.column_step))

    def _outside(self, row: Array, column: Array) -> Array:
        rows, columns = self.shape
        return np.maximum(abs(row - (rows - 1) / 2) - rows / 2, abs(column - (columns - 1) / 2) - columns / 2) > _SNAP

    def interpolate(self, row: Values, column: Values) -> Array:
        """Bilinear heights at rows and columns, unchecked. Beyond the outer centres the edge's heights go on."""
        row, column = np.clip(row, 0, self.shape[0] - 1), np.clip(column, 0, self.shape[1] - 1)
        # On a row, floor and ceil are the same, so a void in the next row has no share.
        top, bottom = np.floor(row).astype(int), np.ceil(row).astype(int)
        left, right = np.floor(column).astype(int), np.ceil(column).astype(int)
        h = self.heights
        upper = h[top, left] + (column - left) * (h[top, right] - h[top, left])
        lower = h[bottom, left] + (column - left) * (h[bottom, right] - h[bottom, left])
        return upper + (row - top) * (lower - upper)

    def offset(self, start: Cell, end: Cell) -> tuple[Array, Array]:
        """Metres east and north from start to end, with the size of the cells halfway between them."""
        east_west, north_south = self._sides((start.row + end.row) / 2)
        return (end.column - start.column) * east_west, (start.row - end.row) * north_south

    def _sides(self, row: Values) -> CellSize:
        rows, sides = self._side_table
        return CellSize(*(np.interp(row, rows, side) for side in sides))

    @cached_property
    def _side_table(self) -> tuple[Array, Array]:
        """Every row's cell size, measured down the middle of the terrain."""
        rows = np.arange(self.shape[0], dtype=float)
        return rows, np.abs(self._cell_edges(rows, (self.shape[1] - 1) / 2))

    def _cell_edges(self, row: Values, column: Values) -> Array:
        """One step along a row and one down a column, on the ground, as complex numbers: east + i north."""
        lat, _ = self.position(row, column)
        lat = np.clip(lat, -90, 90)
        parallel_radius = self.ellipsoid.prime_vertical_radius(lat) * np.cos(np.radians(lat))
        edges = []
        for down, right in ((0, 0.5), (0.5, 0)):
            before, after = self.position(row - down, column - right), self.position(row + down, column + right)
            east = parallel_radius * np.radians(longitude_difference(after.lon - before.lon, 0))
            edges.append(east + 1j * self.ellipsoid.meridian_radius(lat) * np.radians(after.lat - before.lat))
        return np.array(edges)

    def _check_degrees(self) -> None:
        if not isinstance(self.ellipsoid, Ellipsoid):
            raise ValueError(f"ellipsoid must be an Ellipsoid, such as WGS84, not {self.ellipsoid!r:.60}")
        south, width = self.north - (self.shape[0] - 1) * self.row_step, (self.shape[1] - 1) * self.column_step
        if max(self.north, -south) > 90 + _SNAP * self.row_step or abs(self.west) > 360 or width > 360:
            raise ValueError(
                f"rows from {self.north:.10g} to {south:.10g} and columns from {self.west:.10g} to "
                f"{self.west + width:.10g} are no latitudes and longitudes: if they are metres, name their grid"
            )

    def _check_grid(self, grid: Projection) -> None:
        if not all(hasattr(grid, name) for name in ("forward", "inverse", "ellipsoid")):
            raise ValueError(f'grid must be a map grid, such as geo.grid("utm33n"), not {grid!r:.60}')
        object.__setattr__(self, "ellipsoid", grid.ellipsoid)
        if min(self.row_step, self.column_step) < 0.01:
            raise ValueError(f"cells of {self.column_step:g} by {self.row_step:g} look like degrees, not like metres")
        rows, columns = self.shape
        edges = self._cell_edges(np.array([[0], [rows - 1]]), np.array([0, (columns - 1) / 2, columns - 1]))
        stretch = np.abs(np.abs(edges / edges[..., 1:2]) - 1).max()
        skew = np.abs(np.cos(np.angle(edges[0] / edges[1]))).max()
        if not max(stretch, skew) <= _GREATEST_DISTORTION:
            raise ValueError(
                f"the grid skews or stretches this terrain's cells by {max(stretch, skew):.0%}: "
                "take a smaller piece, or reproject it to UTM or to degrees"
            )


def _snap(index: Array) -> Array:
    """Round off the noise, to a binary fraction, so that a mirrored point has exactly the mirrored index."""
    return np.where(np.abs(index - np.round(index)) < _SNAP, np.round(index), np.round(index * 2**24) / 2**24) + 0.0
