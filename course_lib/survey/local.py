"""East, north and up: the frame in which an instrument sees the world (lesson 19).

Up is the ellipsoid's normal at the origin. The frame is the Earth-centred one, shifted and turned, so the change is
exact at any distance.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._directions import full_circle, local_axes
from .._values import Array, Values, as_arrays, as_places, check_latitude, check_longitude, result
from ..ellipsoid import WGS84, Ellipsoid
from ..points import Geodetic


class Local(NamedTuple):
    """Metres east, north and up from an origin."""

    east: Values
    north: Values
    up: Values

    @property
    def slope_distance(self) -> Values:
        """The length of the straight line from the origin, in metres."""
        return result(np.hypot(np.hypot(self.east, self.north), self.up))

    @property
    def azimuth(self) -> Values:
        """The line's direction clockwise from north, in degrees. It is that of a normal section, not of a geodesic."""
        return result(full_circle(np.degrees(np.arctan2(self.east, self.north + 0.0))))

    @property
    def zenith_distance(self) -> Values:
        """The angle from the normal down to the line, in degrees: 90° is level."""
        return result(np.degrees(np.arctan2(np.hypot(self.east, self.north), self.up + 0.0)))


def to_local(
    lat: ArrayLike, lon: ArrayLike, height: ArrayLike, origin: Sequence[ArrayLike], ellipsoid: Ellipsoid = WGS84
) -> Local:
    """Where a point lies as seen from `origin`, which is (lat, lon, height). Heights are above the ellipsoid.

    >>> [round(part, 3) for part in to_local(0, 90, 0, origin=(0, 0, 100))]
    [6378137.0, 0.0, -6378237.0]
    """
    lat, lon, height, *start = as_places(lat, lon, height=height, **_named(origin))
    axes = _axes(*start[:2])
    step = np.subtract(ellipsoid.to_cartesian(lat, lon, height), ellipsoid.to_cartesian(*start))
    return Local(*(result(part) for part in np.sum(axes * step, axis=1)))


def from_local(
    east: ArrayLike, north: ArrayLike, up: ArrayLike, origin: Sequence[ArrayLike], ellipsoid: Ellipsoid = WGS84
) -> Geodetic:
    """The inverse of `to_local`.

    >>> round(from_local(0, 10_000, 0, origin=(45, 15, 0)).height, 3)
    7.852
    """
    east, north, up, *start = as_arrays(east=east, north=north, up=up, **_named(origin))
    to_east, to_north, to_zenith = _axes(*start[:2])
    step = east * to_east + north * to_north + up * to_zenith
    return ellipsoid.to_geodetic(*(ellipsoid.to_cartesian(*start) + step))


def _axes(lat: Array, lon: Array) -> Array:
    """East, north and up at the origin."""
    check_latitude(lat, "the origin's latitude")
    check_longitude(lon, "the origin's longitude")
    return local_axes(lat, lon)


def _named(origin: Sequence[ArrayLike]) -> dict[str, ArrayLike]:
    try:
        lat, lon, height = origin
    except (TypeError, ValueError):
        raise ValueError(f"origin must be the three values (lat, lon, height), not {origin!r:.60}") from None
    return {"origin's latitude": lat, "origin's longitude": lon, "origin's height": height}
