"""The rules for the measurements that every part of `survey` shares."""

import numpy as np

from .._values import Array, refuse


def zenith_radians(zenith_distance: Array, name: str = "zenith_distance") -> Array:
    outside = (zenith_distance < 0) | (zenith_distance > 180)
    refuse(outside, name + " {}° is outside 0° … 180°: it is counted from straight up, in degrees", zenith_distance)
    return np.radians(zenith_distance)
