"""The filter for a union of polytopes h = A x + b >= 0.

Of the pieces that hold the state, it uses the one that allows the nearest input with
A F(x, u, d) + alpha(h) >= 0 at every corner of the disturbance box, or with its step
condition if it has one. Where no input does, polycbf_recovery decides what to give up.
"""

from __future__ import annotations

import enum
import math
from collections.abc import Callable, Iterable, Sequence

from polycbf_corrector import accepts, correct, nearer, recover
from polycbf_piece import Piece, PieceRows, table
from polycbf_rows import FORGIVEN, Vector, clamp, finite


class Status(enum.Enum):
    """What a filter did. The guarantee covers only the first two."""

    # The nominal input was safe, and is returned bit for bit.
    PASSED = "passed"
    # The nearest safe input is returned.
    CORRECTED = "corrected"
    # The state is outside the set.
    RECOVERING = "recovering"
    # No input meets the condition. The set is not proved.
    INFEASIBLE = "infeasible"
    # A value was missing or not finite, so the fallback took the nominal one's place.
    INVALID = "invalid"


def read(values: Iterable[float], count: int) -> list[float] | None:
    """Returns so many finite numbers, or None if these are anything else."""
    try:
        numbers = [float(value) for value in values]
    except (OverflowError, TypeError, ValueError):
        return None
    return numbers if len(numbers) == count and finite(numbers) else None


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
        half_widths = [row[0] for row in table(states)]
        self._states = len(half_widths)
        self._reach = [1 / math.sqrt(row[2]) for row in table(inputs)]
        self._fallback = [clamp(row[3], row[0], row[1]) for row in table(inputs)]
        self._pieces = [PieceRows(piece, half_widths) for piece in pieces]
        self._dynamics = dynamics
        self._alpha = alpha

    def apply(
        self, state: Iterable[float], nominal: Iterable[float]
    ) -> tuple[list[float], Status]:
        """Returns the input nearest the nominal one that keeps the state in the set.

        Whatever the status, the input is finite and within the limits. A state or a
        nominal input of the wrong length, or that is not finite, gives INVALID.
        """
        x = read(state, self._states)
        if x is None:
            return list(self._fallback), Status.INVALID
        wanted = read(nominal, len(self._fallback))
        holding = [piece for piece in self._pieces if piece.may_hold(x)]
        pieces = holding or self._nearest(x)
        u, status = self._choose(pieces, x, list(wanted or self._fallback))
        if wanted is None or status is Status.INVALID:
            return u, Status.INVALID
        # Beside an edge, facets that are moved out by the error let in a little more
        # than was proved.
        beyond = status is Status.INFEASIBLE and self.margin(x) < -FORGIVEN
        return u, status if holding and not beyond else Status.RECOVERING

    def reset(self) -> None:
        """Does nothing, since no answer depends on an earlier call."""

    def margin(self, state: Iterable[float]) -> float:
        """Returns how deep a state lies in the set, in half-widths of the state box.

        It is negative outside, and NaN if the state cannot be read.
        """
        x = read(state, self._states)
        if x is None:
            return math.nan
        depths = [piece.depth(x) for piece in self._pieces if piece.is_near(x)]
        if max(depths, default=-math.inf) < -FORGIVEN:
            # Outside the set, the nearest piece may be any.
            depths += [piece.depth(x) for piece in self._pieces if not piece.is_near(x)]
        return max(depths)

    def _nearest(self, x: Vector) -> list[PieceRows]:
        distances = [piece.distance(x) for piece in self._pieces]
        least = min(distances)
        return [p for p, distance in zip(self._pieces, distances) if distance == least]

    def _choose(
        self, pieces: list[PieceRows], x: Vector, wanted: list[float]
    ) -> tuple[list[float], Status]:
        """Takes the answer that falls least short, then the nearest."""
        terms = self._dynamics(x)
        safe, least = list(self._fallback), math.inf
        for piece in pieces:
            condition, kept = piece.condition(x, terms, self._alpha)
            if not all(map(finite, condition.rows)):
                continue
            if accepts(condition, wanted):
                return wanted, Status.PASSED
            u, shortfall = correct(condition, self._reach, wanted)
            if not math.isfinite(shortfall):
                continue
            if shortfall > 0:
                ranks = piece.ranks(x, condition, kept)
                u = recover(condition, ranks, self._reach, wanted)
                shortfall = 0.0 if piece.is_rounding(terms, shortfall) else shortfall
            tied = shortfall == least
            if shortfall < least or (tied and nearer(self._reach, u, safe, wanted)):
                safe, least = u, shortfall
        if least == 0:
            return safe, Status.CORRECTED
        return safe, Status.INFEASIBLE if math.isfinite(least) else Status.INVALID
