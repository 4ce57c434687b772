"""Where `convert` may take Hristov's direct series in place of the way through latitude and longitude.

The series of z′(z) about z₀, cut off after Δz ** d, is wrong by at most

    S R q ** (d + 1) / ((d + 1)(1 − q))        q = |Δz| / R

if z′ is analytic in the disc of radius R about z₀, and |dz′/dz| ≤ S there. For Cauchy's estimate, applied to
dz′/dz = Σ k hₖ Δz ** (k − 1), gives |hₖ| ≤ S / (k R ** (k − 1)), and what is cut off is less than a geometric series.

|dz′/dz| is the target's point scale over the source's. Neither is below 1, so no length is longer on the ground
than in a grid. If the auxiliary point is at most D from both central meridians, the disc of radius R = 1.05 a − D
therefore stays within 1.05 a of both, which is 60.2° of arc. There both mappings are analytic, neither refuses a
point, and no scale reaches S = 2.2.

The bound is generous. So the last terms up to degree d are computed, but left off if they are too small to matter.
"""

import math
from contextlib import suppress

import numpy as np

from .._blocks import in_blocks
from .._quick import as_complex
from .._values import Array
from ..points import GridPoint
from ..series import horner_in_place
from .definition import Grid, NamedGrid
from .direct import DirectZoneChange

# For fewer points, finding the coefficients takes longer than the long way.
_FEWEST_POINTS = 25_000
_SAMPLE = 500
_DEGREES = range(2, 21)
# Metres: what is never computed, and what is left off. The rest of 0.1 µm is for z₀ and z₀′, which are good to
# 10 nm each, and for rounding.
_REMAINDER, _LEFT_OFF = 4e-8, 3e-8
_GREATEST_SCALE = 2.2
# In units of a: the analytic region's half-width, and the largest D. The second keeps z₀ and z₀′ within 30°.
_ANALYTIC, _FURTHEST = 1.05, 0.5


def shortcut(easting: Array, northing: Array, source: Grid, target: Grid) -> GridPoint | None:
    """The points in the target grid, or None if the series does not pay or a point must be refused.

    Refusing is left to the long way, so that the message is the same with and without the series.
    """
    if not (isinstance(source, NamedGrid) and isinstance(target, NamedGrid)):
        return None
    if max(easting.size, northing.size) >= _FEWEST_POINTS:
        with suppress(ValueError), np.errstate(over="ignore"):
            easting, northing = np.broadcast_arrays(easting, northing)
            if change := _series_for(easting, northing, source, target):
                source.check_easting(eastings := _ends(easting))
                points = _apply(change, easting, northing, _reaches_all(change, eastings, _ends(northing)))
                if target.zone_prefix:
                    target.check_easting(_ends(points.easting))
                return points
    return None


def _ends(values: Array) -> Array:
    """The least and the greatest value. If these two eastings have the right zone digit, all have."""
    return np.array([np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)])


def _reach(degree: int, radius: float) -> float:
    """A |Δz| up to which the bound stays below _REMAINDER. No degree here takes q beyond 1/4."""
    return radius * min(1 / 4, (_REMAINDER * (degree + 1) * (3 / 4) / (_GREATEST_SCALE * radius)) ** (1 / (degree + 1)))


def _from_meridian(origin: complex, quarter_meridian: float) -> float:
    """The distance in a grid from its central meridian, which ends at the poles."""
    return math.hypot(origin.imag, max(abs(origin.real) - quarter_meridian, 0))


def _series_for(easting: Array, northing: Array, source: NamedGrid, target: NamedGrid) -> DirectZoneChange | None:
    """A series that reaches most of a sample of the points. A misleading sample costs time, never accuracy."""
    # Steps of the golden ratio fall in with no period of the data, such as a raster's rows.
    chosen = (np.arange(_SAMPLE) * (math.sqrt(5) - 1) / 2 % 1 * easting.size).astype(np.intp)
    sample = northing.flat[chosen] + 1j * easting.flat[chosen]
    ellipsoid = source.ellipsoid
    sample = sample[abs(sample) < 10 * ellipsoid.semimajor_axis]  # neither NaN nor nonsense
    if not sample.size:
        return None
    middle = complex(*(np.sort(part)[sample.size // 2] for part in (sample.real, sample.imag)))
    lat, lon = source.inverse(middle.imag, middle.real)
    about = DirectZoneChange(source, target, lat, lon)

    origins = (about.source_origin, about.target_origin)
    offset = max(_from_meridian(origin, ellipsoid.quarter_meridian) for origin in origins)
    if offset > _FURTHEST * ellipsoid.semimajor_axis:
        return None
    radius = _ANALYTIC * ellipsoid.semimajor_axis - offset
    # The coefficients come from dividing by the parallel's radius. Further out than that, their rounding would grow.
    limit = min(_reach(_DEGREES[-1], radius), ellipsoid.prime_vertical_radius(lat) * math.cos(math.radians(lat)))
    distances = np.sort(abs(sample - middle)) / source.scale_factor
    distances = distances[distances <= limit]
    if distances.size < _SAMPLE / 2:
        return None
    wanted = distances[distances.size * 99 // 100]
    degree = next(degree for degree in _DEGREES if _reach(degree, radius) >= wanted)
    return DirectZoneChange(source, target, lat, lon, degree, reach=min(_reach(degree, radius), limit))


def _terms_that_matter(change: DirectZoneChange) -> tuple[complex, ...]:
    """h₁, h₂, …, without those at the end that add up to less than _LEFT_OFF anywhere within the reach."""
    sizes = np.abs(change.coefficients) * change.reach ** np.arange(1.0, change.degree + 1)
    return change.coefficients[: change.degree - np.count_nonzero(np.cumsum(sizes[:0:-1]) < _LEFT_OFF)]


def _reaches_all(change: DirectZoneChange, eastings: Array, northings: Array) -> bool:
    """Are the corners of the box around the points within the reach? Then no point needs a test of its own."""
    start = change.source.forward(change.lat, change.lon)
    furthest = math.hypot(max(abs(eastings - start.easting)), max(abs(northings - start.northing)))
    return furthest <= change.source.scale_factor * change.reach


def _apply(change: DirectZoneChange, easting: Array, northing: Array, all_within: bool = False) -> GridPoint:
    """The series for each point within its reach, and the long way for each other one."""
    source, target = change.source, change.target
    # With the scale factors and false origins inside the coefficients, no point needs them taken off and put on.
    start, end = source.forward(change.lat, change.lon), target.forward(change.lat, change.lon)
    factors = [complex(end.northing, end.easting)]
    factors += [target.scale_factor * h / source.scale_factor**k for k, h in enumerate(_terms_that_matter(change), 1)]

    def series(easting: Array, northing: Array) -> tuple[Array, Array]:
        step = as_complex(northing - start.northing, easting - start.easting)
        if not all_within:
            step[abs(step) > source.scale_factor * change.reach] = np.nan
        total = horner_in_place(factors, step)
        return total.imag, total.real

    new_easting, new_northing = in_blocks(series, easting, northing)
    if not all_within and (left := np.flatnonzero(np.isnan(new_easting))).size:
        place = source.inverse(easting.flat[left], northing.flat[left])
        new_easting.flat[left], new_northing.flat[left] = target.forward(*place)
    return GridPoint(new_easting, new_northing)
