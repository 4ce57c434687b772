"""Arithmetic on truncated series whose coefficients are polynomials in the sine and cosine of an angle.

SymPy's `series` and `simplify` search for a form, which takes minutes at order 6. Here every quantity has
one form from the start: a polynomial in a small parameter, sin and cos, with cos² replaced by 1 − sin².
Powers of the parameter beyond the order are dropped as they arise.
"""

from collections.abc import Callable
from math import factorial
from numbers import Integral

import sympy as sp
from sympy.polys.ring_series import rs_mul, rs_trunc
from sympy.polys.rings import PolyElement as Polynomial

RING, COS, SIN, SMALL = sp.ring("cos, sin, small", sp.QQ)
Coefficients = tuple[sp.Expr, ...]

__all__ = ["COS", "RING", "SIN", "SMALL", "Coefficients", "Polynomial", "Truncated", "checked_order"]


def checked_order(order: int) -> int:
    if isinstance(order, bool) or not isinstance(order, Integral) or order < 1:
        raise ValueError(f"order must be a whole number from 1 up, not {order!r}")
    return int(order)


def _reduced(p: Polynomial) -> Polynomial:
    return p.rem(COS**2 + SIN**2 - 1)


def derivative(p: Polynomial) -> Polynomial:
    """Differentiate with respect to the angle, by the chain rule."""
    return _reduced(COS * p.diff(SIN) - SIN * p.diff(COS))


def cosine(j: int) -> Polynomial:
    """cos 2jθ, from cos(x + 2θ) + cos(x − 2θ) = 2 cos x cos 2θ."""
    cos_2 = 1 - 2 * SIN**2
    previous, current = cos_2, RING.one
    for _ in range(j):
        previous, current = current, 2 * cos_2 * current - previous
    return current


def sine(j: int) -> Polynomial:
    """sin 2jθ."""
    return -derivative(cosine(j)) / (2 * j)


def _components(p: Polynomial, waves: list[Polynomial]) -> list[Polynomial]:
    """Write p as a sum of these waves. Only the last wave holds the highest power of sin, so peel from it."""
    amplitudes = []
    for wave in reversed(waves):
        cos_power, sin_power, _ = wave.LM
        amplitude = p.coeff_wrt(COS, cos_power).coeff_wrt(SIN, sin_power) / wave.LC
        amplitudes.append(amplitude)
        p = p - amplitude * wave
    if p:
        raise ArithmeticError(f"the waves leave a remainder: {p}")
    return amplitudes[::-1]


def as_expression(p: Polynomial, parameter: sp.Expr) -> sp.Expr:
    """Turn a polynomial in the small parameter alone into an ordinary SymPy expression."""
    return p.as_expr().subs(SMALL.as_expr(), parameter)


def from_sine_coefficients(coefficients: Coefficients, parameter: sp.Symbol) -> Polynomial:
    """Σ coefficientⱼ sin 2jθ, where each coefficient is a SymPy polynomial in the small parameter."""
    waves = (RING(each.subs(parameter, SMALL.as_expr())) * sine(j) for j, each in enumerate(coefficients, start=1))
    return sum(waves, RING.zero)


class Truncated:
    """The operations on series, each exact up to and including `small ** order`."""

    def __init__(self, order: int) -> None:
        self.order = checked_order(order)

    def product(self, first: Polynomial, *others: Polynomial) -> Polynomial:
        result = rs_trunc(first, SMALL, self.order + 1)
        for factor in others:
            result = _reduced(rs_mul(result, factor, SMALL, self.order + 1))
        return result

    def power_series(self, coefficient: Callable[[int], sp.Rational], u: Polynomial) -> Polynomial:
        """Σ coefficient(j) uʲ for a small u, by Horner's scheme."""
        total = RING.zero
        for j in range(self.order, -1, -1):
            total = self.product(total, u) + RING(coefficient(j))
        return total

    def binomial(self, u: Polynomial, exponent: sp.Rational) -> Polynomial:
        """(1 + u) ** exponent for a small u."""
        return self.power_series(lambda j: sp.binomial(exponent, j), u)

    def eccentricity_squared(self) -> Polynomial:
        """e² = 4n/(1 + n)², where the small parameter is n."""
        return self.product(4 * SMALL, self.binomial(SMALL, -2))

    def taylor(
        self,
        slope: Polynomial,
        step: Polynomial,
        differentiate: Callable[[Polynomial], Polynomial] = derivative,
    ) -> Polynomial:
        """By how much a function with this slope changes when its argument takes a small step."""
        change, power = RING.zero, RING.one
        for j in range(1, self.order + 1):
            power = self.product(power, step)
            change += self.product(power, slope) / factorial(j)
            slope = differentiate(slope)
        return change

    def compose(self, outer: Polynomial, inner: Polynomial) -> Polynomial:
        """Given v = u + inner(u) and w = v + outer(v), return w − u as a function of u."""
        return inner + outer + self.taylor(derivative(outer), inner)

    def revert(self, p: Polynomial) -> Polynomial:
        """Given v = u + p(u), return u − v as a function of v, by Lagrange's inversion theorem."""
        result, power = RING.zero, RING.one
        for j in range(1, self.order + 1):
            power = self.product(power, -p)
            term = power
            for _ in range(j - 1):
                term = derivative(term)
            result += term / factorial(j)
        return result

    def integral(self, p: Polynomial) -> tuple[Polynomial, Polynomial]:
        """Integrate an even function from 0 to θ. The result is mean · θ + waves: return those two."""
        mean, *amplitudes = _components(p, [cosine(j) for j in range(self.order + 1)])
        waves = (amplitude * sine(j) / (2 * j) for j, amplitude in enumerate(amplitudes, start=1))
        return mean, sum(waves, RING.zero)

    def sine_coefficients(self, p: Polynomial, parameter: sp.Expr) -> Coefficients:
        """The factors of sin 2θ, sin 4θ, … in an odd function."""
        waves = [sine(j) for j in range(1, self.order + 1)]
        return tuple(as_expression(amplitude, parameter) for amplitude in _components(p, waves))
