"""Real terms for Z3 that let nothing be lost on the way.

A claim's function is ordinary Python, run once on these in place of numbers. So whatever Python
would decide or round by itself is refused, and each term remembers where it is undefined.
"""

import math
import numbers
from fractions import Fraction
from typing import Any, NoReturn

from armswitch import InputError

MOST_DIGITS = 12  # a float with more has probably been rounded already


class Encoding:
    """What the terms of one claim share."""

    def __init__(self) -> None:
        import z3

        self.z3 = z3
        self.context = z3.Context()
        self.roots: dict[int, tuple[Real, Real]] = {}  # by its argument's id: that, and the root
        self.refusal = ""  # kept, in case the claim catches the error

    def refuse(self, cause: str) -> NoReturn:
        """End the encoding."""
        self.refusal = self.refusal or cause
        raise InputError(cause)

    def variable(self, name: str) -> "Real":
        """Any real number."""
        return Real(self, self.z3.Real(name, self.context))

    def real(self, value: object) -> "Real":
        """A term, or a number as it was written."""
        if isinstance(value, Real):
            return value
        if isinstance(value, numbers.Rational):
            exact = Fraction(int(value.numerator), int(value.denominator))
        elif isinstance(value, float) and math.isfinite(value):
            if float(short := f"{value:.{MOST_DIGITS}g}") != value:
                self.refuse(
                    f"Python has rounded {value} before the solver sees it: write Fraction(1, 3) "
                    "for 1/3, and a variable with premises for an irrational number"
                )
            exact = Fraction(short)
        else:
            self.refuse(f"{value!r:.40} is neither a term nor a finite number")
        return Real(self, self.z3.RealVal(str(exact), self.context))


class Real:
    """Takes +, −, ×, ÷, whole powers and `abs`, and this module's functions."""

    __array_priority__ = 1  # so that NumPy's numbers leave the arithmetic to it

    def __init__(self, encoding: Encoding, value: Any, *parts: "Real", fails: Any = None) -> None:
        self.encoding = encoding
        self.value = value  # Z3's
        # By id: each condition under which it is undefined, and each that defines one of its roots.
        self.gaps: dict[int, Any] = {k: v for part in parts for k, v in part.gaps.items()}
        self.facts: dict[int, Any] = {k: v for part in parts for k, v in part.facts.items()}
        if fails is not None:
            self.gaps[fails.get_id()] = fails

    def __add__(self, other: Any) -> "Real":
        other = self.encoding.real(other)
        return Real(self.encoding, self.value + other.value, self, other)

    def __mul__(self, other: Any) -> "Real":
        other = self.encoding.real(other)
        return Real(self.encoding, self.value * other.value, self, other)

    def __truediv__(self, other: Any) -> "Real":
        other = self.encoding.real(other)
        return Real(self.encoding, self.value / other.value, self, other, fails=other.value == 0)

    def __pow__(self, power: Any) -> "Real":
        if not isinstance(power, int | float | Fraction) or 2 * power % 1 or not -64 <= power <= 64:
            self.encoding.refuse("a power must be a multiple of 1/2, from −64 to 64")
        if power < 0:
            return self.encoding.real(1 / self**-power)
        start = sqrt(self) if power % 1 else Real(self.encoding, self.encoding.real(1).value, self)
        return math.prod([self] * int(power), start=start)

    def __neg__(self) -> "Real":
        return Real(self.encoding, -self.value, self)

    def __pos__(self) -> "Real":
        return self

    def __abs__(self) -> "Real":
        return self.encoding.real(maximum(self, -self))

    def __sub__(self, other: Any) -> "Real":
        return self + -self.encoding.real(other)

    def __rsub__(self, other: Any) -> "Real":
        return -self + self.encoding.real(other)

    def __rtruediv__(self, other: Any) -> "Real":
        return self.encoding.real(other) / self

    __radd__ = __add__
    __rmul__ = __mul__

    def _branch(self, *_: object) -> NoReturn:
        self.encoding.refuse(
            "Python cannot compare or branch on a variable, which stands for all values at once: "
            'write x < 0 as (x, "<", 0), give each case a Goal, or use maximum and minimum'
        )

    def _number(self, *_: object) -> NoReturn:
        self.encoding.refuse(
            "the solver cannot encode this function of a variable: it takes +, -, *, /, **, abs, "
            "and sqrt, maximum and minimum from properties.methods.solver"
        )

    __bool__ = __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __hash__ = _branch
    __float__ = __int__ = __index__ = __complex__ = __round__ = __trunc__ = _number
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __rpow__ = _number


def sqrt(x: Real) -> Real:
    """A new variable r, with r ≥ 0 and r² = x. It is undefined for x < 0."""
    if not isinstance(x, Real):
        raise InputError("sqrt takes a term: for √2, give a variable r the premise r·r = 2")
    encoding = x.encoding
    if (key := x.value.get_id()) not in encoding.roots:
        z3 = encoding.z3
        r = encoding.variable(f"root {len(encoding.roots)}").value
        root = Real(encoding, r, x, fails=x.value < 0)
        fact = z3.Or(x.value < 0, z3.And(r >= 0, r * r == x.value))
        root.facts[fact.get_id()] = fact
        encoding.roots[key] = x, root
    return encoding.roots[key][1]


def maximum(a: Any, b: Any) -> Any:
    """a ∨ b."""
    if not isinstance(a, Real) and not isinstance(b, Real):
        return max(a, b)
    encoding = (a if isinstance(a, Real) else b).encoding
    a, b = map(encoding.real, (a, b))
    return Real(encoding, encoding.z3.If(a.value >= b.value, a.value, b.value), a, b)


def minimum(a: Any, b: Any) -> Any:
    """a ∧ b."""
    return -maximum(-a, -b)
