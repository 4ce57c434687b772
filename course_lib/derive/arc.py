"""The meridian arc B(φ) = ∫ M dφ, and the rectifying radius and latitude that it splits into."""

import sympy as sp

from ._trig_polynomials import SIN, SMALL, Coefficients, Polynomial, Truncated, as_expression
from .forms import sine_series
from .symbols import a, e, n, phi


def _integrate_radius(series: Truncated, e2: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Integrate M/a = (1 − e²)(1 − e² sin²φ)^(−3/2): return its mean slope and its waves."""
    return series.integral(series.product(1 - e2, series.binomial(-e2 * SIN**2, sp.Rational(-3, 2))))


def meridian_arc(order: int, parameter: sp.Expr = n) -> sp.Expr:
    """The arc from the equator to latitude φ, up to `parameter ** order`. The parameter is n or e**2.

    >>> meridian_arc(1)
    a*(-3*n*sin(2*varphi)/2 + varphi)/(n + 1)
    """
    series = Truncated(order)
    if parameter == n:
        # With a/(1 + n) = (a + b)/2 in front, each coefficient holds only every other power of n.
        front = a / (1 + n)
        parts = _integrate_radius(series, series.eccentricity_squared())
        mean, waves = (series.product(part, 1 + SMALL) for part in parts)
    elif parameter == e**2:
        front = a
        mean, waves = _integrate_radius(series, SMALL)
    else:
        raise ValueError(f"parameter must be n or e**2 from course_lib.derive.symbols, not {parameter!r}")
    sines = sine_series(series.sine_coefficients(waves, parameter), phi)
    return front * (as_expression(mean, parameter) * phi + sines)


def rectifying_radius(order: int) -> sp.Expr:
    """The radius R_μ of the circle that is as long as the meridian, up to n ** order.

    >>> rectifying_radius(4)
    a*(n**4/64 + n**2/4 + 1)/(n + 1)
    """
    series = Truncated(order)
    mean, _ = _integrate_radius(series, series.eccentricity_squared())
    return a / (1 + n) * as_expression(series.product(mean, 1 + SMALL), n)


def rectifying_latitude(order: int) -> Coefficients:
    """s₁, s₂, … in μ = φ + Σ sⱼ sin 2jφ, where B = R_μ μ.

    >>> rectifying_latitude(2)
    (-3*n/2, 15*n**2/16)
    """
    series = Truncated(order)
    # μ − φ is the waves of the arc, divided by its mean slope.
    mean, waves = _integrate_radius(series, series.eccentricity_squared())
    return series.sine_coefficients(series.product(waves, series.binomial(mean - 1, -1)), n)
