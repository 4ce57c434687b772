"""The normal section from one point to another: the line along which a theodolite looks (lesson 17).

Its plane holds the normal at the start, and the end. The section from the end back to the start is another curve.
No series is used, so the ellipsoid may be as flat as 1/2.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._directions import full_circle, local_axes
from .._values import Array, as_lines, refuse, result
from ..ellipsoid import WGS84, Ellipsoid
from ..points import LatLon
from ..sphere import Route
from ._inputs import check_ellipsoid

# Gauss's rule with this many points finds the length to rounding, down to this 1/f.
_NODES, _LEAST_INVERSE_FLATTENING = 48, 2


class _Arc(NamedTuple):
    """The points centre + first · cos t + second · sin t of an ellipse in space, for t from 0 to `angle`."""

    centre: Array
    first: Array
    second: Array
    angle: Array
    azimuth: Array


def normal_section(
    lat: ArrayLike, lon: ArrayLike, end_lat: ArrayLike, end_lon: ArrayLike, ellipsoid: Ellipsoid = WGS84
) -> Route:
    """The length of the normal section in metres, and its azimuth at the start.

    If the end lies on the start's normal, every azimuth is right, and 0° is returned.

    >>> distance, azimuth = normal_section(35.7, 139.7, 37.6, -122.4)
    >>> round(distance, 3), round(azimuth, 6)
    (8300364.008, 54.542711)
    """
    arc = _arc(ellipsoid, *as_lines(lat, lon, end_lat, end_lon))
    length = np.zeros_like(arc.angle)
    for node, weight in zip(*np.polynomial.legendre.leggauss(_NODES), strict=True):
        t = arc.angle * (node + 1) / 2
        length += weight * np.linalg.norm(arc.second * np.cos(t) - arc.first * np.sin(t), axis=0)
    return Route(result(length * arc.angle / 2), result(arc.azimuth))


def normal_section_point(
    lat: ArrayLike,
    lon: ArrayLike,
    end_lat: ArrayLike,
    end_lon: ArrayLike,
    fraction: ArrayLike,
    ellipsoid: Ellipsoid = WGS84,
) -> LatLon:
    """A point of the normal section, for drawing it: `fraction` is 0 at the start and 1 at the end.

    Equal steps of the fraction are equally long only on a sphere.

    >>> [round(angle, 6) for angle in normal_section_point(0, 10, 0, 50, 0.25)]
    [0.0, 20.0]
    """
    *ends, fraction = as_lines(lat, lon, end_lat, end_lon, fraction=fraction)
    arc = _arc(ellipsoid, *ends)
    t = fraction * arc.angle
    return LatLon(*ellipsoid.to_geodetic(*(arc.centre + arc.first * np.cos(t) + arc.second * np.sin(t)))[:2])


def _dot(first: Array, second: Array) -> Array:
    return np.sum(first * second, axis=0)


def _arc(ellipsoid: Ellipsoid, lat: Array, lon: Array, end_lat: Array, end_lon: Array) -> _Arc:
    check_ellipsoid(ellipsoid, for_series=False)
    too_flat = np.array(ellipsoid.inverse_flattening)
    refuse(too_flat < _LEAST_INVERSE_FLATTENING, "inverse_flattening {} is too flat: it must be 2 or more", too_flat)
    start = np.array(ellipsoid.to_cartesian(lat, lon))
    chord = np.array(ellipsoid.to_cartesian(end_lat, end_lon)) - start
    east, north, _ = local_axes(lat, lon)
    # A chord along the normal leaves only rounding errors in the horizon, and they must not choose the azimuth.
    level = np.array([_dot(chord, east), _dot(chord, north)])
    level *= np.hypot(*level) > 1e-15 * np.linalg.norm(chord, axis=0)
    azimuth = np.arctan2(level[0] + 0.0, level[1] + 0.0)
    ahead, aside = east * np.sin(azimuth) + north * np.cos(azimuth), east * np.cos(azimuth) - north * np.sin(azimuth)

    # Stretch the ellipsoid along its axis into a sphere. The plane stays a plane, and cuts the sphere in a circle.
    stretch = np.reshape([1, 1, 1 / (1 - ellipsoid.flattening)], (3,) + (1,) * lat.ndim)
    start, chord, ahead, aside = start * stretch, chord * stretch, ahead * stretch, aside / stretch
    centre = aside * _dot(start, aside) / _dot(aside, aside)
    first = start - centre
    second = ahead * np.sqrt(_dot(first, first) / _dot(ahead, ahead))
    angle = np.arctan2(_dot(chord, second), _dot(first + chord, first))
    angle = np.where(angle < -1e-9, angle + 2 * np.pi, np.abs(angle))  # it may be a little more than half the circle
    return _Arc(centre / stretch, first / stretch, second / stretch, angle, full_circle(np.degrees(azimuth)))
