"""Keeps Gymnasium's Pendulum upright under random actions: python examples/gym_pendulum.py"""

import math
from collections import Counter
from pathlib import Path
from typing import Any

import gymnasium

import polycbf
from polycbf.gym import SafetyWrapper

STEPS = 100_000
# The ranges of the states in gym-pendulum.yaml.
MOST_ANGLE = 0.3
MOST_SPEED = 2


def state(observation: Any) -> list[float]:
    cos, sin, speed = observation
    return [math.atan2(sin, cos), speed]


def run(name: str, env: gymnasium.Env[Any, Any]) -> None:
    env.action_space.seed(0)
    # Both runs start near upright and at rest.
    env.reset(seed=0, options={"x_init": 0.1, "y_init": 0})
    outside = 0
    statuses: Counter[str] = Counter()
    for _ in range(STEPS):
        observation, _, _, _, info = env.step(env.action_space.sample())
        angle, speed = state(observation)
        outside += abs(angle) > MOST_ANGLE or abs(speed) > MOST_SPEED
        statuses[info.get("safety_status", "unfiltered")] += 1
    print(f"{name}: {outside} of {STEPS} steps outside the limits; {dict(statuses)}")


def pendulum() -> gymnasium.Env[Any, Any]:
    return gymnasium.make("Pendulum-v1", max_episode_steps=STEPS)


if __name__ == "__main__":
    result = polycbf.learn(polycbf.Problem.read(Path(__file__).with_name("gym-pendulum.yaml")))
    print(result)
    run("unguarded", pendulum())
    run("guarded", SafetyWrapper(pendulum(), result, state=state))
