"""Finds the input nearest a wanted one that meets a condition.

If none does, it finds the one that gives up the least. It takes no solver's word:
every answer is checked against the rows. Distance is the sum of
((u - wanted) / reach)^2, so a reach is one over the root of a weight.
"""

import math
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING or not __package__:
    from polycbf_active_set import ActiveSet
    from polycbf_ieee import divide
    from polycbf_margin import widest_margin
    from polycbf_recovery import Rank, settle
    from polycbf_rows import Condition, Vector, finite, row_noise, row_value
else:
    from .polycbf_active_set import ActiveSet
    from .polycbf_ieee import divide
    from .polycbf_margin import widest_margin
    from .polycbf_recovery import Rank, settle
    from .polycbf_rows import Condition, Vector, finite, row_noise, row_value

# The room that gives rows an interior, as a share of the tolerance.
LEAST_ROOM = 1e-3
MORE_ROOM = 256
# How far an input may move a row before rounding could use up what is forgiven.
TRUSTED = 1e4
# A retreat by more than this share of the way changes the answer by more than rounding.
SLIGHT = 1e-9


def accepts(condition: Condition, u: list[float]) -> bool:
    """Returns whether an input is within the limits and meets the rows."""
    return condition.limit(u) == u and condition.is_met(u, -condition.tolerance)


def correct(
    condition: Condition, reach: Vector, wanted: Vector
) -> tuple[list[float], float]:
    """Returns the nearest input that meets the rows, and zero.

    If there is none, the number is by how much the lowest row falls short at best, or
    infinity if the rows cannot be evaluated.
    """
    u, solved = _project(condition, reach, wanted, 0.0, condition.tolerance / 2)
    if solved and accepts(condition, u):
        return u, 0.0
    safest, margin = _find_safest(condition)
    if not margin >= -condition.tolerance:
        return safest, math.inf if math.isnan(margin) else -margin
    u, _ = _approach(condition, reach, wanted, min(margin, 0.0))
    return _retreat(condition, safest, u), 0.0


def recover(
    condition: Condition, ranks: Sequence[Rank], reach: Vector, wanted: Vector
) -> list[float]:
    """For rows that no input meets: the nearest among those that give up the least."""
    size = max([1.0, *(-row[0] for row in condition.rows)])
    settled, safest = settle(_trusted(condition, size), ranks)
    u, solved = _approach(settled, reach, wanted, 0.0)
    # Settled rows have no margin to lend, so a retreat from mere rounding would go
    # all the way.
    return u if solved else _retreat(settled, safest, u)


def nearer(reach: Vector, a: Vector, b: Vector, wanted: Vector) -> bool:
    """Returns whether a is nearer to the wanted input than b is."""
    # The difference of squares, factored, keeps its sign when wanted is far away.
    difference = 0.0
    for j, unit in enumerate(reach):
        difference += (a[j] - b[j]) / unit * (((a[j] + b[j]) / 2 - wanted[j]) / unit)
    return difference < 0


def _project(
    condition: Condition, reach: Vector, wanted: Vector, level: float, tolerance: float
) -> tuple[list[float], bool]:
    """Projects onto c + G u >= level and the limits, as Goldfarb and Idnani do.

    The flag is False if the rows contradict each other, or the iterations or the
    precision ran out. Either way the input is finite and within the limits.
    """
    active = ActiveSet(wanted, reach)
    u = active.point
    solved = False
    for _ in range(20 + 20 * len(u)):
        # Limits go first, since they cost so little to check.
        j = condition.farthest_out(u, reach)
        if j >= 0:
            if not active.add_limit(j, condition.limit(u)[j]):
                break
            continue
        row = _violated_row(condition, reach, level, tolerance, u)
        solved = not row
        if solved or not active.add(0, [row[0] - level, *row[1:]]):
            break
    answer = condition.limit([entry if math.isfinite(entry) else 0.0 for entry in u])
    return answer, solved and finite(u)


def _violated_row(
    condition: Condition, reach: Vector, level: float, tolerance: float, u: Vector
) -> Vector:
    """Returns about the farthest row that is below the level, or an empty one."""
    worst: Vector = ()
    farthest = 0.0
    for row in condition.rows:
        shortfall = level - row_value(row, u)
        if shortfall > tolerance:
            slope = sum(abs(gain) * unit for gain, unit in zip(row[1:], reach))
            real = shortfall > tolerance + row_noise(row, u)
            if real and shortfall > farthest * slope:
                worst, farthest = row, divide(shortfall, slope)
    return worst


def _approach(
    condition: Condition, reach: Vector, wanted: Vector, level: float
) -> tuple[list[float], bool]:
    """Projects onto the rows at a level about zero, which some input reaches."""
    room = LEAST_ROOM * condition.tolerance
    u, solved = _project(condition, reach, wanted, level - room, room / 2)
    if solved:
        return u, True
    room *= MORE_ROOM
    return _project(condition, reach, wanted, level - room, room / 2)


def _find_safest(condition: Condition) -> tuple[list[float], float]:
    """Returns the input that meets the rows best, and its margin."""
    u, margin = widest_margin(condition)
    level = min(margin, 0.0) - condition.tolerance / 2
    if math.isnan(margin) or condition.is_met(u, level):
        return u, margin
    # That margin is made of rounding errors, so look only where they are small.
    return widest_margin(_trusted(condition, 1.0))


def _trusted(condition: Condition, size: float) -> Condition:
    """Narrows the limits to where rounding is small beside rows of this size."""
    inputs = range(len(condition.low))
    extents = [divide(TRUSTED * size, condition.largest_gain(j)) for j in inputs]
    low = condition.limit([-extent for extent in extents])
    return condition._replace(low=low, high=condition.limit(extents))


def _retreat(condition: Condition, safest: list[float], u: list[float]) -> list[float]:
    """Where rounding leaves u short, moves it toward the safest input."""
    share = sys.float_info.epsilon
    while not condition.is_met(u, -condition.tolerance):
        if share > SLIGHT and condition.is_met_but_for_rounding(u):
            break
        if share >= 1:
            return safest
        u = condition.limit([(1 - share) * a + share * b for a, b in zip(u, safest)])
        share *= 4
    return u
