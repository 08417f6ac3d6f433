"""Draws states from a safe set of any shape, by its margin alone."""

from collections.abc import Callable

import numpy as np

from polycbf._errors import BadInput
from polycbf._filter import Filter, Tables
from polycbf._values import Floats

Margin = Callable[[Floats], Floats]

# A set that fills less of the state box is too slow to hit by chance.
_RAREST = 0.01
_TRIAL = 2000
_WALKERS_PER_STATE = 16
_FEWEST_WALKERS = 200
# The share of the walkers that go on from each level.
_SURVIVORS = 0.25
_MOST_LEVELS = 200
_MOVES_PER_LEVEL = 6
_SHRINKS = 3


def sample(tables: Tables, count: int, seed: int | None) -> Floats:
    """Returns states of the set, one in each row."""
    if not isinstance(count, int | np.integer) or count < 0:
        raise BadInput(f"the number of states must be a whole number from 0 up, not {count!r}")
    random = np.random.default_rng(seed)
    guard = Filter(tables)
    low, high = np.array(list(tables.states.values())).T

    def anywhere(rows: int) -> Floats:
        return random.uniform(low, high, (rows, len(low)))

    def margin(states: Floats) -> Floats:
        # An angle has the same margin at every turn, and only the first is wanted.
        boxed = np.all((states >= low) & (states <= high), axis=1)
        margins = np.full(len(states), -np.inf)
        margins[boxed] = guard.margin(states[boxed])
        return margins

    trial = anywhere(_TRIAL)
    margins = margin(trial)
    share = np.mean(margins >= 0)
    found = [trial[margins >= 0]]
    if share < _RAREST:
        walkers = _climb(trial, margins, margin, random)
        found = []
    while (missing := count - sum(map(len, found))) > 0 or not found:
        if share < _RAREST:
            for _ in range(2 * _MOVES_PER_LEVEL + len(low)):
                _move(walkers, margin, 0, random)
            found.append(random.permutation(walkers))
        else:
            trial = anywhere(min(int(1.1 * missing / share) + 10, 100_000))
            found.append(trial[margin(trial) >= 0])
    return np.concatenate(found)[:count]


def _climb(states: Floats, margins: Floats, margin: Margin, random: np.random.Generator) -> Floats:
    """Brings a crowd into the set by subset simulation (Au and Beck, 2001).

    At each level the crowd is about uniform where the margin is at least that level.
    """
    size = max(_FEWEST_WALKERS, _WALKERS_PER_STATE * states.shape[1])
    for _ in range(_MOST_LEVELS):
        level = min(np.sort(margins)[-int(_SURVIVORS * size)], 0)
        survivors = random.permutation(states[margins >= level])
        states = np.resize(survivors, (size, states.shape[1]))
        if level == 0:
            return states
        for _ in range(_MOVES_PER_LEVEL):
            _move(states, margin, level, random)
        margins = margin(states)
    raise BadInput("no state of the set was found: it is empty, or too thin to sample")


def _move(walkers: Floats, margin: Margin, level: float, random: np.random.Generator) -> None:
    """Takes one step of slice sampling with each walker, which keeps the crowd uniform.

    Its direction is shaped by the crowd, so a long thin set is as easy as a round one.
    """
    count, states = walkers.shape
    spread = walkers - walkers.mean(axis=0)
    directions = random.normal(size=(count, count)) @ spread * (8 / np.sqrt(count * states))
    ahead = random.uniform(size=(count,))
    behind = ahead - 1
    waiting = np.arange(count)
    for _ in range(_SHRINKS):
        steps = random.uniform(behind[waiting], ahead[waiting])
        trials = walkers[waiting] + steps[:, None] * directions[waiting]
        inside = margin(trials) >= level
        walkers[waiting[inside]] = trials[inside]
        waiting, steps = waiting[~inside], steps[~inside]
        ahead[waiting[steps > 0]] = steps[steps > 0]
        behind[waiting[steps <= 0]] = steps[steps <= 0]
