"""Guards a Gymnasium environment with a safety filter."""

from __future__ import annotations

import copy
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike

from polycbf import _extras
from polycbf._errors import BadInput
from polycbf._filter import Filter, in_order
from polycbf._result import Result
from polycbf._values import Named

if TYPE_CHECKING:
    import gymnasium
else:
    gymnasium = _extras.require("gymnasium", "polycbf.gym")

__all__ = ["SafetyWrapper"]

_MOST_RESETS = 10_000


class SafetyWrapper(gymnasium.Wrapper[Any, Any, Any, Any], gymnasium.utils.RecordConstructorArgs):
    """Passes every action through a result's filter before the environment gets it.

    After a step, `info["safety_status"]` is the filter's status, and `info["safe_action"]` the
    action that was applied. After a reset, `info["safety_margin"]` is negative if the start is
    outside the set, where nothing is guaranteed.

    The environment must step as the problem says, with one step for each `period`.
    """

    def __init__(
        self,
        env: gymnasium.Env[Any, Any],
        result: Result | Filter,
        state: Callable[[Any], Named] | None = None,
        *,
        start_inside: bool = False,
    ) -> None:
        """
        Args:
            env: its action space is a `Box` with the problem's inputs, in their order and units.
            result: a proved result, or a filter, which is copied.
            state: gives the problem's states for an observation. By default they are the same.
            start_inside: whether to reset again until the start is in the set.

        Raises:
            BadInput: if the result is not proved, or the spaces do not fit the problem.
        """
        _require_kinds(env, result)
        # This comes first, so that the result is recorded with its filter's tables.
        guard = copy.copy(result) if isinstance(result, Filter) else result.filter()
        gymnasium.utils.RecordConstructorArgs.__init__(
            self, result=result, state=state, start_inside=start_inside, _disable_deepcopy=True
        )
        gymnasium.Wrapper.__init__(self, env)
        self._box = _require_inputs(env.action_space, guard)
        if state is None and env.observation_space.shape != (len(guard.states),):
            raise BadInput(
                f"the observations are not the states {', '.join(guard.states)}. Give state=, a "
                "function from an observation to those"
            )
        self._guard = guard
        self._state_of = state
        self._start_inside = start_inside
        self._state: ArrayLike | None = None

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        """Resets the environment and the filter."""
        self._guard.reset()
        for attempt in range(_MOST_RESETS):
            observation, info = self.env.reset(seed=None if attempt else seed, options=options)
            margin = self._guard.margin(self._observe(observation))
            if margin >= 0 or not self._start_inside:
                return observation, {**info, "safety_margin": margin}
        self._state = None
        raise BadInput(f"none of the environment's {_MOST_RESETS:,} starts was in the safe set")

    def step(self, action: Any) -> tuple[Any, SupportsFloat, bool, bool, dict[str, Any]]:
        """Steps the environment with the safe action that is nearest to this one."""
        if self._state is None:
            raise gymnasium.error.ResetNeeded("call reset() before step()")
        safe, status = self._guard(self._state, np.ravel(action))
        applied = safe.astype(self._box.dtype).reshape(self._box.shape)
        observation, reward, terminated, truncated, info = self.env.step(applied)
        self._observe(observation)
        info = {**info, "safety_status": status, "safe_action": applied}
        return observation, reward, terminated, truncated, info

    def _observe(self, observation: Any) -> ArrayLike:
        # A copy, since the agent may change the observation in place.
        state = observation if self._state_of is None else self._state_of(observation)
        self._state = np.array(in_order(state, self._guard._tables.states, "state"), float).ravel()
        return self._state


def _require_kinds(env: object, result: object) -> None:
    if isinstance(env, gymnasium.vector.VectorEnv):
        raise BadInput(
            "env: wrap each environment and not their vector, as in "
            "make_vec(name, n, wrappers=[lambda env: SafetyWrapper(env, result)])"
        )
    if not isinstance(result, Result | Filter):
        raise BadInput(
            "result: expected a Result from learn or load, or a Filter, not a value of type "
            + type(result).__name__
        )


def _require_inputs(space: gymnasium.Space[Any], guard: Filter) -> gymnasium.spaces.Box:
    """An environment clips its actions, which would void a proof that counts on larger ones."""
    limits = guard._tables.inputs
    if not (
        isinstance(space, gymnasium.spaces.Box)
        and space.low.dtype.kind == "f"
        and space.low.size == len(limits)
    ):
        raise BadInput(
            f"the action space must be a Box of floats with the inputs {', '.join(limits)}, "
            f"not {space}"
        )
    ends = zip(limits.items(), space.low.ravel(), space.high.ravel(), strict=True)
    for (name, (low, high)), least, most in ends:
        if least.dtype.type(low) < least or most.dtype.type(high) > most:
            raise BadInput(
                f"the set counts on {name} from {low:g} to {high:g}, but the environment takes "
                f"only {least:g} to {most:g}. Give the problem the environment's limits"
            )
    return space
