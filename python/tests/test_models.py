"""Models from SymPy, NumPy and python-control."""

import math
import random
import re
from decimal import Decimal
from fractions import Fraction

import control
import numpy as np
import pytest
import sympy as sp
from scipy import signal
from sympy.physics.vector import dynamicsymbols

import polycbf
from polycbf import BadInput, _keys, _values

x, y, u = sp.symbols("x y u", real=True)
RANGES = {"states": {"p": (-1, 1), "v": (-2, 2)}, "inputs": {"a": (-1, 1)}}


def keys(**given):
    """Returns what Java would be given, without starting it."""
    return _keys.from_python(given)


def random_expression(dice, depth):
    if depth == 0:
        return dice.choice([x, y, x, y, sp.pi, sp.E, sp.Rational(-2, 3), sp.Float(0.1), sp.S(-3)])
    a, b = (random_expression(dice, depth - 1) for _ in range(2))
    return dice.choice(
        [
            lambda: a + b,
            lambda: a - b,
            lambda: -a * b,
            lambda: a / (b**2 + 1),
            lambda: (a**2 + 1) ** dice.choice([-2, -1, sp.S.Half, -sp.S.Half, sp.Rational(2, 3)]),
            lambda: 2 ** -sp.sin(a) / (3 * (1 + b**2)),
            lambda: sp.atan2(a, 1 + b**2) * sp.tanh(b),
            lambda: sp.exp(-sp.cos(a)) - sp.log(2 + sp.sin(b)),
        ]
    )()


def test_java_reads_expressions_as_sympy_means_them():
    dice = random.Random(1)
    terms = [random_expression(dice, 3) for _ in range(40)]
    terms += [sp.Max(x, y, 0) - sp.Min(x, 2 * y) * sp.Abs(y) * sp.sign(y), (-2) ** sp.S(3) * x**-3]
    terms += [sp.Pow(x**y, y, evaluate=False), sp.Pow(2, x**2), 1 / (x * y), -(x**2), x - (y - 1)]
    point = {x: 0.7, y: -1.3}
    problem = polycbf.Problem(
        states={x: (0.5, 1), y: (-2, -1)},
        inputs={f"u{k}": (-np.inf, np.inf) for k in range(len(terms))},
        dynamics=sp.zeros(2, 1),
        nominal=terms,
    )

    run = polycbf.simulate(problem, unfiltered=True, start=point, time=0.01)

    assert run.u[0] == pytest.approx([float(term.subs(point)) for term in terms], rel=1e-11)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (sp.Rational(1, 3) * x, "(1/3)*x"),
        (sp.Float(0.1 + 0.2) * x, "0.30000000000000004*x"),
        (sp.Float("0.12345678901234567890123", 23), "0.12345678901234567890123"),
        (sp.S(10) ** 30, "1" + "0" * 30),
        (-sp.oo, "-inf"),
        (sp.sin(dynamicsymbols("θ")), "sin(θ)"),
        (x**2 <= 2 * y, "x^2 <= 2*y"),
        (0.1 + 0.2, "0.30000000000000004"),
        (np.float64(1) / 3, "0.3333333333333333"),
        (np.float32(0.1), "0.10000000149011612"),
        (np.array(5e-324), "5e-324"),
        (np.int64(2**62 + 1), "4611686018427387905"),
        (Fraction(-1, 3), "-1/3"),
        (Decimal("0.1000000000000000000001"), "0.1000000000000000000001"),
    ],
)
def test_numbers_are_written_exactly(value, text):
    assert _values.text(value, "key") == text


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (sp.Piecewise((x, x > 0), (0, True)), "Piecewise"),
        (2 * sp.sinh(x), "sinh"),
        (sp.I * x, "ImaginaryUnit"),
        (sp.Eq(x, 1), "Equality"),
        (sp.nan, "NaN"),
        (sp.Symbol("p", positive=True) >= 0, "without assumptions"),
        (dynamicsymbols("q", 1), "Derivative"),
        (sp.Function("sin")(x), "cannot have sin"),
        (sp.Symbol("a-b") * x, "another name"),
        (sp.Symbol("pi") * x, "another name"),
        (lambda state: state, "needs a formula"),
        (math.nan, "real number"),
        (1j, "real number"),
    ],
)
def test_what_a_problem_cannot_say_is_refused_by_name(value, cause):
    with pytest.raises(BadInput, match=re.escape("dynamics['x']: ") + ".*" + cause):
        polycbf.Problem(states={x: (0, 1)}, dynamics={x: value})


def test_conditions_are_split_and_an_obstacle_may_be_strict():
    found = keys(require=sp.And(x >= 0, u <= y), avoid=sp.Or(x**2 < 1, y > 2))
    assert sorted(found["require"]) == ["u <= y", "x >= 0"]
    assert sorted(found["avoid"]) == ["x^2 <= 1", "y >= 2"]


def test_arrays_follow_the_order_of_the_names():
    found = keys(**RANGES, A=np.eye(2), B=np.array([0, 0.5]), start=np.eye(2), noise=(0.1, 0.2))
    assert found["A"] == [[1, 0], [0, 1]]
    assert found["B"] == [[0], [0.5]]
    assert found["start"] == [{"p": 1, "v": 0}, {"p": 0, "v": 1}]
    assert found["noise"] == {"p": 0.1, "v": 0.2}
    with pytest.raises(
        BadInput, match=r"start: expected a value for each of \[p, v\], but found 3"
    ):
        keys(**RANGES, start=[1, 2, 3])


def test_the_float_pi_makes_a_whole_turn_of_an_angle():
    problem = polycbf.Problem(
        states={"a": (-np.pi, np.pi), "b": (0, math.tau), "c": (-np.pi, np.pi)},
        wrap=("a", "b"),
        dynamics=["sin(b)", "cos(a)", 0],
    )
    assert problem["states"] == {"a": ["-pi", "pi"], "b": [0, "2*pi"], "c": [-np.pi, np.pi]}


def test_a_sampled_system_steps_as_python_control_says():
    plant = control.ss([[0, 1], [-2, -0.3]], [[0], [1.5]], np.eye(2), 0).sample(0.1)
    problem = polycbf.Problem(states=[(-5, 5)] * 2, inputs=[(-1, 1)], dynamics=plant)

    run = polycbf.simulate(problem, unfiltered=True, start=(1, 0), nominal=0.5, time=2)

    expected = control.forced_response(plant, run.t, np.full(21, 0.5), [1, 0])
    assert (problem.states, problem.inputs) == (("x0", "x1"), ("u0",))
    np.testing.assert_allclose(run.x, expected.states.T, atol=1e-12)


def test_labels_are_matched_by_name():
    matrices = ([[1, 2], [3, 4]], [[5, 6], [7, 8]], np.eye(2), 0)
    plant = control.ss(*matrices, states=["v", "p"], inputs=["wind", "a"])

    found = keys(**RANGES, disturbances={"wind": (0, 1)}, dynamics=plant)

    assert (found["A"], found["B"], found["E"]) == ([[4, 3], [2, 1]], [[8], [6]], [[7], [5]])
    assert "discrete" not in found


@pytest.mark.parametrize(
    ("options", "given", "cause"),
    [
        ({"states": ["p", "speed"]}, {}, "the system's states are"),
        ({}, {"disturbances": {"d": (0, 1)}}, "the system's inputs are"),
        ({"dt": 0.1}, {"period": 0.2}, "period: it is 0.2, but the system's dt is 0.1"),
        ({"dt": 0.1}, {"discrete": False}, "discrete: it is False"),
        ({"dt": 0}, {"discrete": True}, "discrete: it is True"),
        ({"dt": None}, {}, "dt is None"),
        ({}, {"A": np.eye(2)}, "leave out A"),
    ],
)
def test_a_system_that_does_not_fit_is_refused(options, given, cause):
    plant = control.ss(np.eye(2), [[0], [1]], np.eye(2), 0, **options)
    with pytest.raises(BadInput, match=cause):
        polycbf.Problem(**RANGES, **given, dynamics=plant)


def test_a_transfer_function_has_no_states():
    with pytest.raises(BadInput, match=r"control\.ss"):
        polycbf.Problem(**RANGES, dynamics=control.tf([1], [1, 0, 0]))


def test_a_bare_array_or_a_scipy_system_is_told_where_it_goes():
    with pytest.raises(BadInput, match=r'avoid\[0\]: give an array of points as \{"points"'):
        keys(**RANGES, avoid=[np.zeros((30, 2))])
    with pytest.raises(BadInput, match="Give its matrices as A and B"):
        keys(**RANGES, dynamics=signal.StateSpace([[0, 1], [0, 0]], [[0], [1]], [[1, 0]], 0))
