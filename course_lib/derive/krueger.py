"""Krüger's series: the rectifying latitude μ as a function of the conformal latitude χ, and back.

On the central meridian the map of the conformal sphere shows χ, and the map of the ellipsoid shows μ.
Both maps are conformal, so the same series with a complex argument joins them everywhere.
"""

import sympy as sp

from ._trig_polynomials import COS, SIN, Coefficients, Polynomial, Truncated, derivative, from_sine_coefficients
from .arc import rectifying_latitude
from .symbols import n


def _conformal_minus_geodetic(series: Truncated) -> Polynomial:
    """χ − φ as a function of φ.

    The ellipsoid's isometric latitude q is the sphere's less e artanh(e sin φ). So take that small step in
    q on the sphere, where d/dq = cos φ d/dφ, and follow the latitude with Taylor's series.
    """
    e2 = series.eccentricity_squared()
    artanh_over_argument = series.power_series(lambda j: sp.Rational(1, 2 * j + 1), e2 * SIN**2)
    step = -series.product(e2 * SIN, artanh_over_argument)
    return series.taylor(COS, step, lambda p: series.product(COS, derivative(p)))


def _rectifying_minus_conformal(series: Truncated) -> Polynomial:
    """μ − χ as a function of χ: from χ to φ, then from φ to μ."""
    to_geodetic = series.revert(_conformal_minus_geodetic(series))
    return series.compose(from_sine_coefficients(rectifying_latitude(series.order), n), to_geodetic)


def conformal_latitude(order: int) -> Coefficients:
    """The factors of sin 2jφ in χ − φ.

    >>> conformal_latitude(2)
    (2*n**2/3 - 2*n, 5*n**2/3)
    """
    series = Truncated(order)
    return series.sine_coefficients(_conformal_minus_geodetic(series), n)


def latitude_from_conformal(order: int) -> Coefficients:
    """The factors of sin 2jχ in φ − χ."""
    series = Truncated(order)
    return series.sine_coefficients(series.revert(_conformal_minus_geodetic(series)), n)


def krueger_alpha(order: int) -> Coefficients:
    """α₁, α₂, … in μ = χ + Σ αⱼ sin 2jχ.

    >>> krueger_alpha(2)
    (-2*n**2/3 + n/2, 13*n**2/48)
    """
    series = Truncated(order)
    return series.sine_coefficients(_rectifying_minus_conformal(series), n)


def krueger_beta(order: int) -> Coefficients:
    """β₁, β₂, … in χ = μ − Σ βⱼ sin 2jμ. Mind the minus sign: it is the custom."""
    series = Truncated(order)
    return series.sine_coefficients(-series.revert(_rectifying_minus_conformal(series)), n)
