"""What all the lines check before they compute."""

from ..ellipsoid import Ellipsoid


def check_ellipsoid(ellipsoid: Ellipsoid, *, for_series: bool = True) -> None:
    if not isinstance(ellipsoid, Ellipsoid):
        raise ValueError(f"ellipsoid must be an Ellipsoid, such as course_lib.WGS84, not {ellipsoid!r:.60}")
    if for_series:
        _ = ellipsoid.rectifying_radius  # it refuses an ellipsoid that is too flat for the course's series
