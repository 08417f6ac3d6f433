"""The limits on the inputs together at one state, as rows c + G u >= 0."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING or not __package__:
    from polycbf_corrector import accepts, correct, recover
    from polycbf_recovery import Rank
    from polycbf_rows import Condition, Vector, affine, finite
else:
    from .polycbf_corrector import accepts, correct, recover
    from .polycbf_recovery import Rank
    from .polycbf_rows import Condition, Vector, affine, finite

# By how much of its size an input may break a limit, and still count as meeting it.
TOLERANCE = 1e-12


def limit_rows(
    limits: Sequence[Vector], quantities: Vector, low: Vector, high: Vector
) -> Condition:
    """Returns the rows, but for those that are not finite.

    Each limit is the place of a quantity, and weights for that one and the next.
    """
    stride = 1 + len(low)
    columns = [quantities[j::stride] for j in range(stride)] if limits else []
    rows = [
        [affine(weights, 0.0, column[int(first) :]) for column in columns]
        for first, *weights in limits
    ]
    return Condition(list(filter(finite, rows)), low, high, TOLERANCE)


def meets_limits(limits: Condition, u: list[float]) -> bool:
    return not limits.rows or accepts(limits, u)


def with_limits(condition: Condition, limits: Condition, scale: float) -> Condition:
    """Adds the rows, scaled, to a condition."""
    scaled = [[entry * scale for entry in row] for row in limits.rows]
    return condition._replace(rows=[*condition.rows, *scaled])


def enforce_limits(limits: Condition, reach: Vector, given: list[float]) -> list[float]:
    """Returns the nearest input that meets the rows, or meets them best."""
    if meets_limits(limits, given):
        return given
    u, shortfall = correct(limits, reach, given)
    if shortfall > 0 and math.isfinite(shortfall):
        return recover(limits, [Rank.LIMIT] * len(limits.rows), reach, given)
    return u
