"""A continuous and strictly monotone function that one of the inputs goes through."""

import math
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING or not __package__:
    from polycbf_ieee import divide
    from polycbf_rows import clamp
else:
    from .polycbf_ieee import divide
    from .polycbf_rows import clamp

# A smooth function needs about ten steps of false position. Then halving takes over.
SECANTS = 24
# So many halvings, of the exponent and then of the digits, leave no double between two.
HALVINGS = 68


class Curve(NamedTuple):
    """The values at the ends of the range and at the fallback are given.

    So they are the very numbers that the filter has, however the function rounds.
    """

    input: int
    function: Callable[[float], float]
    low: float
    high: float
    fallback: float
    at_low: float
    at_high: float
    at_fallback: float

    def at(self, u: float) -> float:
        """Returns the value at an input within the range."""
        if u in (self.low, self.high):
            return self.at_low if u == self.low else self.at_high
        return clamp(self.function(u), *sorted((self.at_low, self.at_high)))

    def inverse(self, value: float) -> float:
        """Returns the input whose value is nearest this one, by the Illinois method."""
        if value == self.at_fallback:
            return self.fallback
        a, b = self.low, self.high
        miss_a, miss_b = self.at_low - value, self.at_high - value
        best = a if abs(miss_a) <= abs(miss_b) else b
        least = min(abs(miss_a), abs(miss_b))
        for k in range(SECANTS + HALVINGS):
            if not least > sys.float_info.epsilon * abs(value):
                break
            u = b - (b - a) * divide(miss_b, miss_b - miss_a)
            if k >= SECANTS or not _is_between(u, a, b):
                u = _halfway(a, b)
            miss = self.at(u) - value if _is_between(u, a, b) else math.nan
            if math.isnan(miss):
                break
            if abs(miss) < least:
                best, least = u, abs(miss)
            if (miss < 0) == (miss_b < 0):
                miss_a /= 2
            else:
                a, miss_a = b, miss_b
            b, miss_b = u, miss
        return best


def _is_between(u: float, a: float, b: float) -> bool:
    return min(a, b) < u < max(a, b)


def _halfway(a: float, b: float) -> float:
    """Splits the doubles between two about evenly, which a root near zero needs."""
    if _is_between(0.0, a, b):
        return 0.0
    small = max(min(abs(a), abs(b)), sys.float_info.min)
    large = max(abs(a), abs(b))
    if large > 4 * small:
        return math.copysign(math.sqrt(small) * math.sqrt(large), a + b)
    return a / 2 + b / 2
