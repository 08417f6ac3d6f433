"""The filter for a union of polytopes h = A x + b >= 0.

Of the pieces that hold the state, it uses the one that allows the nearest input with
A F(x, u, d) + alpha(h) >= 0 at every corner of the disturbance box, or with its step
condition if it has one.
"""

from __future__ import annotations

import enum
import functools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from polycbf_corrector import FORGIVEN, accepts, correct, nearer
from polycbf_ieee import maximum, minimum
from polycbf_rows import Condition, Vector, affine, clamp, finite

# A steep alpha may overflow deep inside the set, where the row is simply met.
LARGEST_PULL = 1e200
# Widens a bound by far more than its rounding error.
SPARE = 1 + 1e-9


class Status(enum.Enum):
    """What a filter did. The guarantee covers only the first two."""

    # The nominal input was safe, and is returned bit for bit.
    PASSED = "passed"
    # The nearest safe input is returned.
    CORRECTED = "corrected"
    # The state is outside the set.
    RECOVERING = "recovering"
    # No input meets the condition, so it was relaxed. The set is not proved.
    INFEASIBLE = "infeasible"
    # A value was missing or not finite, so the fallback took the nominal one's place.
    INVALID = "invalid"


class Piece(NamedTuple):
    """One polytope, as tables with a row on each line."""

    # Rows a, b of a.x + b >= 0.
    facets: str
    # For each state, a low and a high bound, beyond which the piece holds no state.
    box: str
    # For each input, its low and high limit in this piece.
    limits: str
    # Rows w, p, q of the step condition w.F + p.x + q >= 0; none without a period.
    steps: str


def _table(text: str) -> list[Vector]:
    return [list(map(float, line.split())) for line in text.strip().splitlines()]


def _read(values: Iterable[float], count: int) -> list[float] | None:
    """Returns so many finite numbers, or None if these are anything else."""
    try:
        numbers = [float(value) for value in values]
    except (OverflowError, TypeError, ValueError):
        return None
    return numbers if len(numbers) == count and finite(numbers) else None


class _PieceRows:
    def __init__(self, piece: Piece, half_widths: Vector) -> None:
        self._facets = _table(piece.facets)
        self._box = _table(piece.box)
        self._steps = _table(piece.steps)
        self._low = [row[0] for row in _table(piece.limits)]
        self._high = [row[1] for row in _table(piece.limits)]
        # What brings each facet to unit length in the state box scaled to [-1, 1].
        self._scales = []
        for facet in self._facets:
            sides = (a * half for a, half in zip(facet, half_widths))
            length = functools.reduce(math.hypot, sides, 0.0)
            self._scales.append(1 / length if length > 0 else 1.0)

    def is_near(self, x: Vector) -> bool:
        """Tells whether a state is in the piece's box."""
        return all(low <= value <= high for value, (low, high) in zip(x, self._box))

    def depth(self, x: Vector) -> float:
        """Returns the least scaled row at a finite state."""
        least = math.inf
        for facet, scale in zip(self._facets, self._scales):
            depth = affine(facet, facet[-1], x) * scale
            # Only a state so far out that the sum overflows gives NaN.
            least = -math.inf if math.isnan(depth) else min(least, depth)
        return least

    def condition(
        self, x: Vector, terms: Vector, alpha: Callable[[float], float]
    ) -> Condition:
        """Returns the condition at a state as scaled rows c + G u.

        It leaves out those that every input within the limits meets.
        """
        sources = [(row, affine(row[len(x) :], row[-1], x), 1.0) for row in self._steps]
        if not sources:
            for facet, scale in zip(self._facets, self._scales):
                pull = minimum(alpha(affine(facet, facet[-1], x)), LARGEST_PULL)
                sources.append((facet, pull, scale))
        stride = 1 + len(self._low)
        size = len(x) * stride
        corners = [
            [terms[start + j : start + size : stride] for j in range(stride)]
            for start in range(0, len(terms), size)
        ]
        speeds = self._speeds(corners)
        rows = []
        for weights, pull, scale in sources:
            # An infinite limit or an undefined model keeps every row.
            if pull > affine(list(map(abs, weights)), 0.0, speeds):
                continue
            for drift, *gains in corners:
                row = [affine(weights, pull, drift) * scale]
                rows.append(row + [affine(weights, 0.0, g) * scale for g in gains])
        return Condition(rows, self._low, self._high)

    def _speeds(self, corners: list[list[Vector]]) -> Vector:
        """Bounds the size of each state's rate, over all inputs and disturbances."""
        largest = [max(-low, high) for low, high in zip(self._low, self._high)]
        speeds = [0.0] * len(corners[0][0])
        for columns in corners:
            for i, rate in enumerate(zip(*columns)):
                drift, *gains = map(abs, rate)
                speeds[i] = maximum(speeds[i], SPARE * affine(gains, drift, largest))
        return speeds


class BarrierFilter:
    """A safety filter. It keeps nothing between calls, so threads may share it."""

    def __init__(
        self,
        states: str,
        inputs: str,
        pieces: Sequence[Piece],
        dynamics: Callable[[Vector], Vector],
        alpha: Callable[[float], float],
    ) -> None:
        """Takes tables: each state's half-width; each input's limits, weight, fallback.

        For each corner and each state i, dynamics gives f_i and then row i of g, where
        x' = f + g u. Alpha is odd and increasing.
        """
        half_widths = [row[0] for row in _table(states)]
        self._states = len(half_widths)
        self._reach = [1 / math.sqrt(row[2]) for row in _table(inputs)]
        self._fallback = [clamp(row[3], row[0], row[1]) for row in _table(inputs)]
        self._pieces = [_PieceRows(piece, half_widths) for piece in pieces]
        self._dynamics = dynamics
        self._alpha = alpha

    def apply(
        self, state: Iterable[float], nominal: Iterable[float]
    ) -> tuple[list[float], Status]:
        """Returns the input nearest the nominal one that keeps the state in the set.

        Whatever the status, the input is finite and within the limits. A state or a
        nominal input of the wrong length, or that is not finite, gives INVALID.
        """
        x = _read(state, self._states)
        if x is None:
            return list(self._fallback), Status.INVALID
        wanted = _read(nominal, len(self._fallback))
        depths = self._depths(x)
        needed = min(max(depths), -FORGIVEN)
        pieces = [p for p, depth in zip(self._pieces, depths) if depth >= needed]
        u, status = self._choose(pieces, x, list(wanted or self._fallback))
        if wanted is None or status is Status.INVALID:
            return u, Status.INVALID
        return u, status if max(depths) >= -FORGIVEN else Status.RECOVERING

    def margin(self, state: Iterable[float]) -> float:
        """Returns how deep a state lies in the set, in half-widths of the state box.

        It is negative outside, and NaN if the state cannot be read.
        """
        x = _read(state, self._states)
        return math.nan if x is None else max(self._depths(x))

    def _depths(self, x: Vector) -> list[float]:
        """Returns the depth in each piece, or minus infinity where it cannot matter."""
        depths = [p.depth(x) if p.is_near(x) else -math.inf for p in self._pieces]
        if max(depths) >= -FORGIVEN:
            return depths
        # Outside the set, the nearest piece may be any.
        pairs = zip(self._pieces, depths)
        return [depth if depth > -math.inf else p.depth(x) for p, depth in pairs]

    def _choose(
        self, pieces: list[_PieceRows], x: Vector, wanted: list[float]
    ) -> tuple[list[float], Status]:
        """Of these pieces' answers, takes the least relaxed, then the nearest."""
        terms = self._dynamics(x)
        safe, least = list(self._fallback), math.inf
        for piece in pieces:
            condition = piece.condition(x, terms, self._alpha)
            if not all(map(finite, condition.rows)):
                continue
            if accepts(condition, wanted):
                return wanted, Status.PASSED
            u, relaxation = correct(condition, self._reach, wanted)
            tied = relaxation == least and math.isfinite(least)
            if relaxation < least or (tied and nearer(self._reach, u, safe, wanted)):
                safe, least = u, relaxation
        if least == 0:
            return safe, Status.CORRECTED
        return safe, Status.INFEASIBLE if math.isfinite(least) else Status.INVALID
