"""What the tables of lesson 11 and the forms that use them have in common."""

from ..ellipsoid import BESSEL
from .direct import DirectZoneChange
from .transverse_mercator import TransverseMercator

# All in degrees.
ZONE_WIDTH = 3
ADAMIK_STEP, DENSE_STEP = 30 / 60, 30 / 3600
SOUTH, NORTH = 40, 47


def series_about(lat: float, lon: float, direction: int, degree: int) -> DirectZoneChange:
    """From the zone about longitude 0° to the next one east (direction 1) or west (−1)."""
    old, new = TransverseMercator(BESSEL, 0), TransverseMercator(BESSEL, direction * ZONE_WIDTH)
    return DirectZoneChange(old, new, lat, direction * lon, degree)
