"""Finds the input nearest a wanted one that meets a condition.

If none does, all rows are relaxed by the least common amount. It takes no solver's
word: every answer is checked against the rows. Distance is the sum of
((u - wanted) / reach)^2, so a reach is one over the root of a weight.
"""

import math
import sys

from polycbf_active_set import ActiveSet
from polycbf_ieee import divide, minimum
from polycbf_margin import widest_margin
from polycbf_rows import Condition, Vector, finite, row_noise, row_value

# How far below zero a scaled row may be and still count as met.
FORGIVEN = 1e-9
# The room that gives the relaxed rows an interior, relative to their level.
ROOM = 1e-12
MORE_ROOM = 256
# How far an input may move a row before rounding could use up what is forgiven.
TRUSTED = 1e4


def accepts(condition: Condition, u: list[float]) -> bool:
    """Returns whether an input is within the limits and meets the rows."""
    return condition.limit(u) == u and condition.is_met(u, -FORGIVEN)


def correct(
    condition: Condition, reach: Vector, wanted: Vector
) -> tuple[list[float], float]:
    """Returns the nearest input, finite and within the limits, and the relaxation.

    That is zero if the input meets the rows, and infinity if they cannot be evaluated.
    """
    u, solved = _project(condition, reach, wanted, 0.0, FORGIVEN / 2)
    if solved and accepts(condition, u):
        return u, 0.0
    safest, margin = _find_safest(condition)
    level = minimum(margin, 0.0)
    room = ROOM * (1 - level)
    u, solved = _project(condition, reach, wanted, level - room, room / 2)
    if not solved:
        room *= MORE_ROOM
        u, _ = _project(condition, reach, wanted, level - room, room / 2)
    if margin >= -FORGIVEN:
        return _retreat(condition, safest, -FORGIVEN, u), 0.0
    u = _retreat(condition, safest, level - FORGIVEN - 2 * room, u)
    return u, math.inf if math.isnan(margin) else -margin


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
        if solved or not active.add([row[0] - level, *row[1:]]):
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


def _find_safest(condition: Condition) -> tuple[list[float], float]:
    """Returns the input that meets the rows best, and its margin."""
    u, margin = widest_margin(condition)
    if math.isnan(margin) or condition.is_met(u, min(margin, 0.0) - FORGIVEN / 2):
        return u, margin
    # That margin is made of rounding errors, so look only where they are small.
    spans = [divide(TRUSTED, condition.largest_gain(j)) for j in range(len(u))]
    low = condition.limit([-span for span in spans])
    return widest_margin(Condition(condition.rows, low, condition.limit(spans)))


def _retreat(
    condition: Condition, safest: list[float], level: float, u: list[float]
) -> list[float]:
    """Where rounding leaves u short of the level, moves it toward the safest input."""
    share = sys.float_info.epsilon
    while not condition.is_met(u, level):
        if share >= 1:
            return safest
        u = condition.limit([(1 - share) * a + share * b for a, b in zip(u, safest)])
        share *= 4
    return u
