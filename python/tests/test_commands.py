"""Each command, against an answer that is known."""

import base64
import math
import re
import sys

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_hex
from matplotlib.patches import PathPatch

import polycbf
from polycbf import BadInput, _wording


@pytest.fixture(scope="module")
def pushed(cart):
    return polycbf.simulate(cart, start=np.array([0, 0.5]), nominal={"a": "min(1, 2 + t)"}, time=4)


def test_the_learned_set_lies_within_the_braking_curves(cart):
    assert cart.status == "proved"
    assert 5 < cart.volume < 16 / 3
    assert (cart.states, cart.inputs) == (("p", "v"), ("a",))
    assert cart.summary["share"] == pytest.approx(cart.volume / 8, abs=1e-3)
    [piece] = cart.pieces
    p, v = states = np.random.default_rng(0).uniform([-1, -2], [1, 2], (2000, 2)).T
    inside = (piece.A @ states + piece.b[:, None] >= 0).all(axis=0)
    assert inside.any()
    assert (abs(p + v * abs(v) / 2)[inside] <= 1).all()
    assert repr(cart).startswith("<polycbf.Result proved: volume 5.")


def test_learn_takes_the_flags_as_keywords(slider_problem, tmp_path, scratch, capsys):
    result = polycbf.learn(
        slider_problem,
        set={"wall": np.float64(0.25)},
        start=[[0], [1.5]],
        shape="planes",
        seed=np.int64(3),
        output=tmp_path / "saved.json",
        progress=True,
    )

    assert result.volume == pytest.approx(1.25, abs=0.01)
    assert result.problem["parameters"] == {"wall": 0.25}
    assert result.starts_left_out.tolist() == [[1.5]]
    assert (tmp_path / "saved.json").exists()
    assert re.fullmatch(r"(\rLearning \[[#-]+\] \d+%[^\r\n]+)+\r +\r", capsys.readouterr().err)


@pytest.mark.parametrize(
    ("own", "keywords", "flag"),
    [
        ({}, {}, ["--shape=any"]),
        ({}, {"shape": "planes"}, ["--shape=planes"]),
        ({"shape": "ellipsoid"}, {}, []),
        ({}, {"method": "paper"}, []),
        ({}, {"from_": "earlier.json"}, []),
    ],
)
def test_the_shape_is_any_unless_something_else_decides(
    slider_problem, monkeypatch, own, keywords, flag
):
    problem = slider_problem.replace(**own) if own else slider_problem

    def run(_, *args, **__):
        raise InterruptedError([arg for arg in args if arg.startswith("--shape")])

    monkeypatch.setattr("polycbf._engine.Workspace.run", run)
    with pytest.raises(InterruptedError) as call:
        polycbf.learn(problem, **keywords)
    assert call.value.args == (flag,)


def test_no_safe_set_is_an_answer(slider_problem):
    result = polycbf.learn(slider_problem.replace(dynamics={"x": "2 + u"}), shape="planes")
    assert (result.status, result.volume, result.pieces) == ("none", 0, ())
    assert result.reason in repr(result)
    assert "--" not in result.reason + str(result)


def test_a_bad_keyword_has_the_commands_message(slider_problem, slider):
    with pytest.raises(BadInput, match=r"^pieces must be above zero"):
        polycbf.learn(slider_problem, pieces=0)
    with pytest.raises(BadInput, match=r"^shape: expected one of 'planes', .* 'polytope'$"):
        polycbf.learn(slider_problem, shape="polytope")
    with pytest.raises(BadInput, match="needs a problem"):
        polycbf.learn(slider)
    with pytest.raises(BadInput, match="not a value of type dict"):
        polycbf.learn({"states": {}})
    with pytest.raises(BadInput, match="loop of your own"):
        polycbf.simulate(slider, nominal=lambda x: -x)
    with pytest.raises(BadInput, match="ax: expected one of"):
        polycbf.plot(slider, ax=np.empty(2, object))
    with pytest.raises(BadInput, match=r'barrier: expected \{"A"'):
        polycbf.verify(slider_problem, barrier=np.eye(2))


@pytest.mark.parametrize(
    ("said", "shown"),
    [
        ("--axes: unknown state '0'", "axes: unknown state '0'"),
        ("Learn one, or add --unfiltered.", "Learn one, or add unfiltered=True."),
        ("Learn with --pieces 8 to go", "Learn with pieces=8 to go"),
        ("Try --shape any.", 'Try shape="any".'),
        ("More time, by --time-limit, lowers", "More time, by time_limit=, lowers"),
        ("try learn --from, or", "try learn from_=, or"),
        ("with --column p=NAME", 'with column={"p": "NAME"}'),
        ("in --column 't=COLUMN*0.001' for", 'in column={"t": "COLUMN*0.001"} for'),
        ("the result: the result is refuted", "the result is refuted"),
        ("/logs/--time: a --set.yaml, in 'x--gap'", "/logs/--time: a --set.yaml, in 'x--gap'"),
    ],
)
def test_messages_name_keywords_and_not_flags(said, shown):
    assert _wording.for_python(said) == shown
    assert _wording.for_python(shown) == shown


def test_a_notebook_shows_the_summary_of_a_run(pushed):
    shown = pushed._repr_mimebundle_(include=None, exclude=None)
    assert shown["text/plain"].startswith("The state stayed in the allowed set.")


def test_verify_proves_and_refutes(slider, refuted):
    assert (slider.status, slider.volume, slider.alpha) == ("proved", 1.5, 10)
    assert slider.counterexample is None
    assert refuted.status == "refuted"
    assert 1 < refuted.counterexample[0] <= 1.5
    assert refuted.reason


def test_a_curved_piece_has_rows_and_no_matrix(slider_problem):
    result = polycbf.verify(slider_problem, barrier={"h": ["0.25 - x^2"]})
    [piece] = result.pieces
    assert (result.status, piece.kind, piece.A) == ("proved", "curved", None)
    assert "0.25 - x^2" in piece.h


def test_the_ceiling_holds_the_largest_set(slider):
    found = polycbf.bound(slider, time_limit=1, threads=1)
    assert found.ceiling_proved
    assert 2 <= found.ceiling <= 3
    assert found.share_of_ceiling == pytest.approx(1.5 / found.ceiling, abs=1e-5)


def test_a_run_is_arrays(pushed):
    assert pushed.x.shape == (len(pushed.t), 2)
    assert pushed.u.shape == (len(pushed.t), 1)
    assert pushed.t[-1] == 4
    early = pushed.t < 0.2
    assert pushed["p"][early] == pytest.approx((0.5 * pushed.t + pushed.t**2 / 2)[early])
    assert 0.95 < pushed["p"].max() <= 1
    assert set(pushed.status) == {"passed", "corrected"}
    assert (pushed.left_allowed_set, pushed.left_at) == (False, None)


def test_without_the_filter_the_cart_leaves(cart_problem):
    run = polycbf.simulate(cart_problem, unfiltered=True, start=[0, 0], nominal=1, time=2)
    assert run.left_at == pytest.approx(math.sqrt(2), abs=0.01)


def test_the_commands_warnings_are_pythons(slider):
    with pytest.warns(UserWarning, match="outside the safe set") as heard:
        polycbf.simulate(slider, start=0.9, time=0.1)
    assert heard[0].filename == __file__


def test_a_model_explains_its_own_run(cart_problem, pushed, scratch):
    assert polycbf.calibrate(cart_problem, pushed).status == "explained"


class Frame:
    """What `calibrate` needs of a data frame."""

    def __init__(self, **columns):
        self.columns = list(columns)
        self._values = columns

    def __getitem__(self, name):
        return self._values[name]


def test_calibrate_widens_a_model_that_a_log_contradicts(slider_problem):
    time = np.arange(50) / 50
    log = Frame(t=time, position=np.where(time == 0.5, np.nan, 0.7 * time), u=np.full(50, 0.5))

    found = polycbf.calibrate(slider_problem, log, column={"x": "position"}, margin=1)

    assert found.status == "contradicted"
    assert str(found).startswith("contradicted at row 1, t=0.02")
    [(name, (_, high))] = found.disturbances.items()
    assert high == pytest.approx(0.2, rel=0.1)
    assert name in found.problem["dynamics"]["x"]


def test_a_bad_log_names_its_row(slider_problem):
    with pytest.raises(BadInput, match=r"^log, row 2: time runs backwards"):
        polycbf.calibrate(slider_problem, {"t": [0, 2, 1], "x": [0, 0, 0], "u": [0, 0, 0]})
    with pytest.raises(BadInput, match="equally long"):
        polycbf.calibrate(slider_problem, {"t": [0, 1], "x": [0]})


def test_a_sweep_has_a_result_for_each_value(slider_problem, scratch):
    points = polycbf.sweep(slider_problem, {"wall": np.array([-5, 0, 0.5])}, shape="planes")

    assert [point.values["wall"] for point in points] == [-5, 0, 0.5]
    assert [point.status for point in points] == ["error", "proved", "proved"]
    assert [point.volume for point in points] == pytest.approx([0, 1, 1.5], abs=0.01)
    assert points[0].result is None
    assert points[2].result.problem["parameters"] == {"wall": 0.5}


@pytest.mark.slow
def test_report_and_export_write_their_files(slider, tmp_path):
    page = polycbf.report(slider, tmp_path / "page.html", time=1)
    files = polycbf.export(slider, tmp_path / "c", to="c", name="slider")

    assert "proved" in page.read_text(encoding="utf-8")
    assert tmp_path / "c" / "slider_filter.h" in files
    assert all(file.exists() for file in files)


def test_axes_get_the_set_and_the_runs_in_the_states_units(cart, pushed):
    _, ax = pyplot.subplots()

    drawn = polycbf.plot(cart, ax=ax, axes=("v", "p"), start=[0, 0.5], nominal=1, time=4)

    assert drawn is ax
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("v", "p")
    keys = dict(zip(*reversed(ax.get_legend_handles_labels()), strict=True))
    [safe] = [
        patch
        for patch in ax.patches
        if isinstance(patch, PathPatch) and patch.get_fc() == keys["Safe set"].get_fc()
    ]
    [(v, p)] = [corners.T for corners in safe.get_path().to_polygons()]
    assert abs(v @ np.roll(p, 1) - p @ np.roll(v, 1)) / 2 == pytest.approx(cart.volume, rel=1e-3)
    colour = to_hex(keys["With the filter"].get_color())
    run = next(line for line in ax.lines if to_hex(line.get_color()) == colour)
    np.testing.assert_allclose(run.get_xydata(), pushed.x[:, ::-1], atol=1e-9)
    [mine] = ax.plot([0, 1], [0, 1])
    assert mine.get_zorder() > max(artist.get_zorder() for artist in [run, *ax.patches])
    ax.figure.canvas.draw()
    pyplot.close(ax.figure)


def test_no_starts_draw_the_set_without_runs(slider):
    ax = polycbf.plot(slider, start=[])

    labels = ax.get_legend_handles_labels()[1]
    assert "Safe set" in labels
    assert not {"Start", "With the filter", "Without the filter"} & set(labels)
    assert "Runs" not in ax.get_title()
    pyplot.close(ax.figure)


@pytest.mark.parametrize("view", [{}, {"body": "x, y", "radius": 0.15}])
@pytest.mark.slow
def test_a_map_and_a_heading_are_drawn_to_scale(root, view):
    ax = polycbf.plot(root / "examples" / "cmd-vel-map.yaml", time=2, **view)
    ax.figure.canvas.draw()
    assert ax.get_aspect() == 1
    assert ax.collections
    if not view:
        assert list(ax.images[0].get_extent()) == [0, 8, 0, 6]
    pyplot.close(ax.figure)


@pytest.mark.slow
def test_a_curved_set_is_outlined_along_its_boundary_alone():
    problem = polycbf.Problem(states=[(-2, 2)] * 2, inputs=[(-1, 1)] * 2, dynamics=["u0", "u1"])
    disc = polycbf.verify(problem, barrier={"h": ["1 - x0^2 - x1^2"]})

    ax = polycbf.plot(disc, time=0.1)

    keys = dict(zip(*reversed(ax.get_legend_handles_labels()), strict=True))
    edge = keys["Safe set"].get_ec()
    [path] = [p.get_path() for p in ax.patches if not p.get_fill() and p.get_ec() == edge]
    middles = ((path.vertices[1:] + path.vertices[:-1]) / 2)[path.codes[1:] == path.LINETO]
    assert np.hypot(*middles.T) == pytest.approx(1, abs=0.01)
    pyplot.close(ax.figure)


def test_without_matplotlib_it_says_what_to_install(slider, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        polycbf.plot(slider)


def test_a_notebook_shows_the_verdict_as_text_and_the_picture(refuted):
    page = refuted._repr_html_()

    assert "refuted" in page
    assert "x &lt;= wall" in page
    assert "x <= wall" not in page
    assert base64.b64decode(re.search('base64,([^"]+)', page)[1]).startswith(b"\x89PNG")
