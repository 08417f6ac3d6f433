"""The wrapper, on Gymnasium's own Pendulum."""

import math
import re
import runpy
import subprocess
import sys
from pathlib import Path

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import polycbf
from polycbf.gym import SafetyWrapper

EXAMPLES = Path(__file__).parents[2] / "examples"


def state(observation):
    return math.atan2(observation[1], observation[0]), observation[2]


@pytest.fixture(scope="module")
def upright():
    return polycbf.learn(polycbf.Problem.read(EXAMPLES / "gym-pendulum.yaml"), shape="planes")


def guarded(result, **options):
    return SafetyWrapper(gymnasium.make("Pendulum-v1"), result, state=state, **options)


@pytest.mark.filterwarnings("ignore:.*(unwrapped version|symmetric and normalized)")
@pytest.mark.parametrize("start_inside", [False, True])
def test_gymnasium_accepts_the_wrapper(upright, start_inside):
    env = guarded(upright, start_inside=start_inside)
    check_env(env, skip_render_check=True)

    assert isinstance(env.spec.make(), SafetyWrapper)


def test_the_true_state_keeps_its_limits_under_full_torque(upright):
    env = guarded(upright, start_inside=True)
    seen = set()
    for episode in range(20):
        _, info = env.reset(seed=episode)
        assert info["safety_margin"] >= 0
        for _ in range(200):
            *_, info = env.step(np.array([2 if episode % 2 else -2], np.float32))
            assert np.all(np.abs(env.unwrapped.state) <= [0.3, 2])
            assert info["safe_action"] in env.action_space
            assert env.unwrapped.last_u == info["safe_action"][0]
            seen.add(info["safety_status"])
    assert seen == {"passed", "corrected"}


def test_a_start_outside_the_set_is_reported(upright):
    env = guarded(upright)
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step([0])
    _, info = env.reset(seed=0)

    assert abs(env.unwrapped.state[0]) > 0.5
    assert info["safety_margin"] < 0
    assert env.step([0])[-1]["safety_status"] == "recovering"


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("context", ["fork", "spawn"])
def test_vectorised_environments_step_as_single_ones_do(upright, context):
    guard = upright.filter()

    def make():
        def read(observation):
            return math.atan2(observation[1], observation[0]), observation[2]

        return SafetyWrapper(gymnasium.make("Pendulum-v1"), guard, read, start_inside=True)

    single = make()
    single.reset(seed=6)
    envs = gymnasium.vector.AsyncVectorEnv([make] * 2, context=context)
    try:
        envs.reset(seed=5)
        for _ in range(50):
            observations, *_, infos = envs.step(np.full((2, 1), 2, np.float32))
            assert np.array_equal(observations[1], single.step(np.float32([2]))[0])
    finally:
        envs.close()
    assert list(infos["safety_status"]) == ["corrected"] * 2


def test_spaces_that_do_not_fit_the_problem_are_refused(upright):
    weak = gymnasium.make("Pendulum-v1")
    weak.action_space = gymnasium.spaces.Box(-1, 2)

    with pytest.raises(polycbf.BadInput, match=r"torque from -2 to 2, but .* only -1 to 2"):
        SafetyWrapper(weak, upright, state)
    with pytest.raises(polycbf.BadInput, match="must be a Box"):
        SafetyWrapper(gymnasium.make("CartPole-v1"), upright, state)
    with pytest.raises(polycbf.BadInput, match="Give state="):
        SafetyWrapper(gymnasium.make("Pendulum-v1"), upright)


def test_a_vector_of_environments_and_a_problem_are_refused(upright):
    with pytest.raises(polycbf.BadInput, match="wrap each environment"):
        SafetyWrapper(gymnasium.make_vec("Pendulum-v1", 2), upright, state)
    with pytest.raises(polycbf.BadInput, match="not a value of type Problem"):
        guarded(upright.problem)


def test_the_state_may_be_given_by_name(upright):
    def backwards(observation):
        return dict(zip(upright.states[::-1], state(observation)[::-1], strict=True))

    env = SafetyWrapper(gymnasium.make("Pendulum-v1"), upright, backwards)

    assert env.reset(seed=0)[1] == guarded(upright).reset(seed=0)[1]


def test_without_gymnasium_it_says_what_to_install():
    hidden = "import sys; sys.modules['gymnasium'] = None; import polycbf; polycbf.gym"
    run = subprocess.run(
        [sys.executable, "-c", hidden], capture_output=True, text=True, check=False
    )

    assert "pip install gymnasium" in run.stderr


@pytest.mark.slow
def test_the_example_never_leaves_its_limits_and_unguarded_it_does(capsys):
    runpy.run_path(str(EXAMPLES / "gym_pendulum.py"), run_name="__main__")
    outside = dict(re.findall(r"(\w+): (\d+) of 100000 steps outside", capsys.readouterr().out))

    assert int(outside["guarded"]) == 0
    assert int(outside["unguarded"]) > 50_000
