"""The rules for heights, distances and radii that every part of `sight` shares."""

from numpy.typing import ArrayLike

from .._values import Array, as_arrays, check_radius, refuse


def sizes(**named: ArrayLike) -> tuple[Array, ...]:
    """Arguments that must not be negative, broadcast to one shape."""
    return _checked(named)


def on_sphere(*, radius: ArrayLike, **named: ArrayLike) -> tuple[Array, ...]:
    """The same, followed by a positive radius."""
    arrays = _checked(named, radius=radius)
    check_radius(arrays[-1])
    return arrays


def in_air(*, refraction: ArrayLike, radius: ArrayLike, **named: ArrayLike) -> tuple[Array, ...]:
    """The same, with the refraction before the radius. It may have either sign."""
    arrays = _checked(named, refraction=refraction, radius=radius)
    check_radius(arrays[-1])
    return arrays


def _checked(not_negative: dict[str, ArrayLike], **others: ArrayLike) -> tuple[Array, ...]:
    arrays = as_arrays(**not_negative, **others)
    for name, array in zip(not_negative, arrays, strict=False):
        refuse(array < 0, name + " {} must not be negative", array)
    return arrays
