"""The constants of UTM, which the zones, the MGRS squares and the named grids share (lesson 09)."""

from .._values import Values
from ..ellipsoid import WGS84
from .transverse_mercator import TransverseMercator

SCALE, FALSE_EASTING, SOUTHERN_FALSE_NORTHING = 0.9996, 500_000, 10_000_000
SOUTH_LIMIT, NORTH_LIMIT = -80, 84
# From 80° S northwards, 8° each. The last one, X, has 12°.
BANDS = "CDEFGHJKLMNPQRSTUVWX"
# The zones off Norway and around Svalbard that are not 6° wide: (zone, band) gives (west edge, east edge).
EXCEPTIONS = {
    (31, "V"): (0, 3),
    (32, "V"): (3, 12),
    (31, "X"): (0, 9),
    (33, "X"): (9, 21),
    (35, "X"): (21, 33),
    (37, "X"): (33, 42),
}
# All zones are one mapping. This is it, with longitudes counted from the zone's central meridian.
ANY_ZONE = TransverseMercator(WGS84, 0, SCALE)


def central_meridian(zone: Values) -> Values:
    return 6 * zone - 183
