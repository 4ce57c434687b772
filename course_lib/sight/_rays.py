"""The geometry that a line of sight and both viewsheds share, so that they cannot disagree about it."""

from dataclasses import dataclass

import numpy as np

from .._values import Array, Values, as_constant
from ._inputs import on_sphere, sizes
from .terrain import Cell, Terrain

# In metres. Ground must stand higher than this above a ray to block it, so rounding never hides a grazing ray.
GRAZING = 1e-8


def height_above_ground(name: str, height: float) -> float:
    return float(*sizes(**{name: as_constant(name, height)}))


def stand(terrain: Terrain, who: str, lat: float, lon: float) -> tuple[Cell, float]:
    """The cell and the ground height of one end of a ray."""
    if not isinstance(terrain, Terrain):
        raise ValueError(f"terrain must be a Terrain, as read_terrain gives, not {terrain!r:.60}")
    lat, lon = as_constant(f"the {who}'s latitude", lat), as_constant(f"the {who}'s longitude", lon)
    try:
        cell = terrain.locate(lat, lon)
    except ValueError as error:
        raise ValueError(f"the {who} at {error}") from None
    ground = float(terrain.interpolate(*cell))
    if np.isnan(ground):
        raise ValueError(
            f"the {who} at latitude {lat:.10g}°, longitude {lon:.10g}° is on a void or less than a cell from one, "
            "so the height of the ground is unknown"
        )
    return cell, ground


@dataclass(frozen=True)
class Earth:
    """A terrain, and how it curves away under the rays."""

    terrain: Terrain
    refraction: float
    curvature: bool
    radius: float | None

    def __post_init__(self) -> None:
        object.__setattr__(self, "refraction", as_constant("refraction", self.refraction))
        if not isinstance(self.curvature, bool | np.bool_):
            raise ValueError(f"curvature must be True or False, not {self.curvature!r:.60}")
        if self.radius is not None:
            object.__setattr__(self, "radius", float(*on_sphere(radius=as_constant("radius", self.radius))))

    def bending(self, row: Values) -> tuple[Values, Values]:
        """The apparent drop per square metre of distance, east-west and north-south, at this row of the terrain.

        Euler's 1/R = sin²α/N + cos²α/M splits the drop (1 − k) d²/2R into (1 − k)(east²/2N + north²/2M).
        """
        half = (1 - self.refraction) / 2 if self.curvature else 0.0
        if self.radius is not None:
            return half / self.radius, half / self.radius
        lat = np.clip(self.terrain.position(row, (self.terrain.shape[1] - 1) / 2).lat, -90, 90)
        ellipsoid = self.terrain.ellipsoid
        return half / ellipsoid.prime_vertical_radius(lat), half / ellipsoid.meridian_radius(lat)

    def drop(self, start: Cell, end: Cell) -> Array:
        """Curvature less refraction over the whole way, in metres."""
        east, north = self.terrain.offset(start, end)
        east_west, north_south = self.bending((start.row + end.row) / 2)
        return east_west * east**2 + north_south * north**2

    def fraction(self, start: Cell, point: Cell, end: Cell) -> Array:
        """How much of the way a point has behind it. It goes by metres, since cells narrow towards a pole."""
        behind, ahead = np.hypot(*self.terrain.offset(start, point)), np.hypot(*self.terrain.offset(point, end))
        return behind / (behind + ahead)


def crossing(start: Cell, end: Cell, axis: int, line: Values) -> Cell:
    """Where the ray crosses the row (axis 0) or the column (axis 1) with the number `line`."""
    other = start[1 - axis] + (line - start[axis]) * (end[1 - axis] - start[1 - axis]) / (end[axis] - start[axis])
    return Cell(line, other) if axis == 0 else Cell(other, line)


def clearance(fraction: Array, ground: Array, start_height: Values, end_height: Values, drop: Values) -> Array:
    """The ray's height above the ground, at this fraction of the way between two heights above the sea."""
    ray = start_height + fraction * (end_height - drop - start_height)
    return ray - (ground - drop * fraction**2)
