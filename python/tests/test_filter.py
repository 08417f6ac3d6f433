"""The compiled filter, as its callers see it. test_vectors.py has its arithmetic."""

import copy
import multiprocessing
import pickle
import sys
import threading
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import polycbf

VECTORS = Path(__file__).parents[2] / "cli/src/test/resources/vectors"


@pytest.fixture(scope="module")
def braking():
    problem = polycbf.Problem(
        states={"p": (-1, 1), "v": (-2, 2)},
        inputs={"a": (-1, 1)},
        dynamics={"p": "v", "v": "a"},
        period=0.02,
    )
    return polycbf.learn(problem, shape="planes")


@pytest.fixture(scope="module")
def late():
    """x' = u on [-1, 1], with two periods of delay. The set is not proved."""
    return polycbf.load(VECTORS / "delay-whole.json")


class Frame(dict):
    """Like a pandas data frame, it has labels, and is an array in the order of its columns."""

    def __array__(self, dtype=None, copy=None):
        return np.array(list(self.values())).T


def calls(count):
    random = np.random.default_rng(1)
    return random.uniform(-1.2, 1.2, (count, 2)) * (1, 2), random.uniform(-2, 2, (count, 1))


def test_the_filter_is_needed_and_holds_in_closed_loop(braking):
    guard, dt = braking.filter(), 0.02
    guarded = braking.sample(200)
    free = guarded.copy()
    push = np.where(np.arange(200)[:, None] % 2, 1.0, -1.0)
    for _ in range(500):
        safe, statuses = guard(guarded, push)
        assert set(statuses) <= {"passed", "corrected"}
        for x, a in ((guarded, safe[:, 0]), (free, push[:, 0])):
            x[:, 0] += x[:, 1] * dt + a * dt**2 / 2
            x[:, 1] += a * dt
        assert np.abs(guarded[:, 0]).max() <= 1 + 1e-9
    assert np.abs(free[:, 0]).min() > 1


def test_a_batch_is_its_rows_one_by_one(braking):
    guard = braking.filter()
    states, nominals = calls(20_000)
    safe, statuses = guard(states, nominals)
    one_by_one = [guard(*call) for call in zip(states, nominals, strict=True)]

    assert np.array_equal(safe, [u for u, _ in one_by_one])
    assert list(statuses) == [status for _, status in one_by_one]
    assert set(statuses) == {"passed", "corrected", "recovering"}
    assert np.array_equal(statuses == polycbf.Status.PASSED, statuses == "passed")
    assert np.array_equal(guard.margin(states)[:9], [guard.margin(x) for x in states[:9]])


def test_one_row_may_stand_for_all(braking):
    guard = braking.filter()
    states, nominals = calls(50)

    assert np.array_equal(guard(states, [1])[0], guard(states, np.ones((50, 1)))[0])
    assert np.array_equal(guard([0.9, 0.3], nominals)[0], guard([[0.9, 0.3]] * 50, nominals)[0])
    assert guard(states[:0], nominals[:0])[0].shape == (0, 1)
    assert guard(states[:1], nominals[:1])[0].shape == (1, 1)


@pytest.mark.parametrize(
    "state",
    [
        [0.75, 0.6875],
        (0.75, 0.6875),
        [np.float32(0.75), np.float64(0.6875)],
        np.array([0.75, 0.6875], np.float32),
        np.array([0.75, 0.6875], np.float16),
        np.array([0.75, 0.6875], ">f8"),
        np.array([0.6875, 9, 0.75])[::-2],
        np.frombuffer(b"_" + np.array([0.75, 0.6875]).tobytes(), offset=1),
    ],
)
@pytest.mark.parametrize("nominal", [[1.0], [1], 1.0, np.ones(1, int)])
def test_numbers_may_come_in_any_form(braking, state, nominal):
    guard = braking.filter()
    expected, _ = guard(np.array([0.75, 0.6875]), np.ones(1))

    for safe, status in (guard(state, nominal), guard(state=state, nominal=nominal)):
        assert status is polycbf.Status.CORRECTED
        assert safe.dtype == float
        assert np.array_equal(safe, expected)


def test_a_status_is_its_name(braking):
    _, status = braking.filter()([0.0, 0.0], [0.1])

    assert status == "passed"
    assert f"{status}" == str(status) == "passed"
    assert {status: 1}["passed"] == 1


@pytest.mark.parametrize(
    ("state", "nominal", "message"),
    [
        ([0.0], [0.0], r"state has the shape \(1,\). It must be \(2,\) for p, v"),
        ([0.0, 0.0], [0.0, 0.0], r"nominal input has the shape \(2,\)"),
        (np.zeros((2, 1)), [0.0], r"shape \(2, 1\)"),
        (np.zeros((1, 1, 2)), [0.0], r"shape \(1, 1, 2\)"),
        (np.zeros((5, 2)), np.zeros(5), r"\(N, 1\) for a batch"),
        (np.zeros((5, 2)), np.zeros((1, 1)), "5 states, but 1 nominal"),
        ([[0, 0], [0]], [0], "not an array of numbers"),
        (["0", "0"], [0], "real numbers"),
        ([1j, 0], [0], "real numbers"),
        (None, [0], "real numbers"),
        ({"x": 0, "y": 0}, [0], "state has no p, v"),
        (Frame(v=[0], position=[0]), [0], r"has no p. It has \['v', 'position'\]"),
        ({"p": [0, 0], "v": [0, 0, 0]}, [0], "columns of different shapes"),
    ],
)
def test_a_wrong_array_is_bad_input(braking, state, nominal, message):
    with pytest.raises(polycbf.BadInput, match=message):
        braking.filter()(state, nominal)


def test_labelled_values_are_read_by_name(braking):
    guard = braking.filter()
    states, nominals = calls(50)
    p, v = states.T
    safe, statuses = guard(states, nominals)

    for table in (
        Frame(v=v, p=p),
        {"note": "text", "v": v, "p": p},
        np.rec.fromarrays([v, p], names="v,p"),
        namedtuple("Row", "v p")(v, p),
        Frame({0: p, 1: v}),
    ):
        np.testing.assert_equal(guard(table, {"a": nominals[:, 0]}), (safe, statuses))
        np.testing.assert_equal(guard.margin(table), guard.margin(states))
    assert guard(Frame(v=1.2, p=0), {"a": -1}) == guard([0, 1.2], -1)
    assert guard({"v": np.ma.masked, "p": 0}, 0)[1] == "invalid"


def test_a_missing_argument_names_the_call(braking):
    with pytest.raises(TypeError, match=r"Filter.__call__\(\) missing .* 'nominal'"):
        braking.filter()([0, 0])


def test_a_value_that_is_missing_is_invalid(braking):
    guard = braking.filter()
    safe, statuses = guard([[0, np.nan], [0, 0], [0, 0]], [[0.5], [np.inf], [0.5]])

    assert list(statuses) == ["invalid", "invalid", "passed"]
    assert safe.tolist() == [[0], [0], [0.5]]
    assert guard(np.ma.array([0.0, 0.0], mask=[0, 1]), [0.5])[1] == "invalid"
    assert np.isnan(guard.margin([np.nan, 0]))


def test_other_threads_run_during_a_batch(braking):
    guard = braking.filter()
    states, nominals = calls(500_000)
    go, ran = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: go.wait() and ran.set())
    interval = sys.getswitchinterval()
    # Python itself then never hands over, so only the kernel can.
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        for _ in range(100):
            guard._apply_rows(states, nominals, None)
            if seen := ran.is_set():
                break
    finally:
        sys.setswitchinterval(interval)
        other.join()
    assert seen


def test_threads_may_share_filters(braking):
    with pytest.warns(UserWarning, match="guarantees nothing"):
        other = polycbf.load(VECTORS / "curved-disc.json").filter(allow_unproved=True)
    states, nominals = calls(20_000)
    jobs = [(braking.filter(), nominals), (other, nominals[:, [0] * len(other.inputs)])]
    alone = [guard(states, wanted)[0] for guard, wanted in jobs]

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda job: job[0](states, job[1])[0], jobs * 8))
    assert all(map(np.array_equal, together, alone * 8))


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_filter_works_in_another_process(braking, method):
    guard = braking.filter()
    states, nominals = calls(100)
    expected, _ = guard(states, nominals)

    with multiprocessing.get_context(method).Pool(1) as pool:
        assert np.array_equal(pool.apply(guard, (states, nominals))[0], expected)
        assert pool.apply(guard, ([0.0, 0.0], [0.0]))[1] is polycbf.Status.PASSED


def test_a_pickled_result_gives_filters_without_java(braking, monkeypatch):
    braking.filter()
    monkeypatch.setenv("POLYCBF_JAVA", "no-such-program")

    assert pickle.loads(pickle.dumps(braking)).filter().states == ("p", "v")


def test_a_set_that_is_not_proved_gives_no_filter_unasked(late):
    late.sample(1)

    with pytest.raises(polycbf.BadInput, match=r"undecided, not proved.*allow_unproved=True"):
        late.filter()


@pytest.mark.filterwarnings("ignore:the set is not proved")
def test_with_a_delay_each_row_is_a_loop_of_its_own(late):
    # The answer is 5 (1 - p), where p is a tenth of the last two answers, which start as 1.
    guard = late.filter(allow_unproved=True)
    np.testing.assert_allclose(guard([0.0], [[9], [0], [9]])[0].ravel(), [4, 0, 4])
    twin = copy.copy(guard)
    guard.reset([False, False, True])

    np.testing.assert_allclose(guard(np.zeros((3, 1)), [9])[0].ravel(), [2.5, 4.5, 4])
    np.testing.assert_allclose(twin(np.zeros((3, 1)), [9])[0].ravel(), [2.5, 4.5, 2.5])
    with pytest.raises(polycbf.BadInput, match="remembers 3, not 1"):
        guard([0.0], [9.0])
    guard.reset()
    np.testing.assert_allclose(guard([0.0], [9.0])[0], [4])
