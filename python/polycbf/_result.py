"""A safe set, with its problem and what is known about it."""

import base64
import html
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import numpy as np

from polycbf import _documents, _engine, _files, _jvm, _keys, _sampling, _sensors, _wording
from polycbf._errors import BadInput, warn, warn_of_backup
from polycbf._filter import Filter, Tables, read_tables
from polycbf._problem import Problem, name_of
from polycbf._values import FileName, Floats, frozen

Verdict = Literal["proved", "refuted", "undecided", "none"]


@dataclass(frozen=True, eq=False)
class Piece:
    """One of the pieces whose union is a safe set.

    Attributes:
        kind: "polytope", "curved" or "lifted".
        A: For a polytope, which is `A @ x + b >= 0`, the nearest doubles. For the others, None.
        b: Likewise.
        h: For a curved piece, the barrier's rows as expressions. The piece is the part of a convex
            region where none is negative.
    """

    kind: Literal["polytope", "curved", "lifted"]
    A: Floats | None
    b: Floats | None
    h: tuple[str, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What `learn` or `verify` found. Only the status "proved" promises anything.

    Attributes:
        status: "proved", "refuted", "undecided", or "none" if no safe set was found.
        reason: Why it is not proved. It is empty if it is.
        volume: That of the set, in the states' units.
        alpha: The gain of the barrier condition, or an expression of `h`.
        pieces: The set is their union.
        counterexample: The state at which a refuted claim fails.
        starts_left_out: The starts that the set does not hold, one in each row.
        problem: The problem, with the `set` and `start` of `learn` applied.
        summary: All that the command prints with `--json`, such as `share` and `ranges`. A file
            does not keep it, so it is empty after `load`.
    """

    status: Verdict
    reason: str
    volume: float
    alpha: float | str
    pieces: tuple[Piece, ...]
    counterexample: Floats | None
    starts_left_out: Floats
    problem: Problem
    summary: dict[str, Any]
    _document: dict[str, Any]
    _text: str
    _label: str
    _tables: list[Tables] = field(default_factory=list)

    @property
    def states(self) -> tuple[str, ...]:
        """The states' names, in the order of every vector."""
        return self.problem.states

    @property
    def inputs(self) -> tuple[str, ...]:
        """The inputs' names, in the order of every vector."""
        return self.problem.inputs

    def filter(self, *, allow_unproved: bool = False) -> Filter:
        """Returns a new safety filter. The first takes about a second, and later ones no time.

        Raises:
            BadInput: if there is no set, or it is not proved and `allow_unproved` is not given.
        """
        guard = Filter(self._filter_tables(allow_unproved))
        if self.status != "proved":
            warn("the set is not proved, so the filter guarantees nothing")
        return guard

    def sample(self, n: int, seed: int | None = 0) -> Floats:
        """Returns `n` states of the set, one in each row. A seed of None gives new ones each time.

        They are uniform and independent. If the set fills under 1% of the states' ranges they come
        from random walks, and are only about so.

        Raises:
            BadInput: if there is no set.
        """
        return _sampling.sample(self._filter_tables(allow_unproved=True), n, seed)

    def _filter_tables(self, allow_unproved: bool) -> Tables:
        # Java is the one to refuse a set that is not proved, in the command's words.
        if not self._tables or not (allow_unproved or self.status == "proved"):
            with _engine.workspace() as work:
                self._tables[:] = read_tables(self._place(work), allow_unproved=allow_unproved)
        return self._tables[0]

    def save(self, path: FileName) -> None:
        """Writes a result file, whole or not at all, for `load` and the commands to read.

        Arrays that stand for sensor files are saved beside it. If this is not proved and would
        replace a result that is, that one is first kept with `.bak` added to its name.
        """
        file = _files.absolute(path)
        with _engine.workspace() as work:
            source = self._place(work, file.parent)
            backup = work.run("result", str(source), str(file), main=_jvm.DOCUMENTS).get("backup")
        if backup:
            warn_of_backup(file, backup)

    def __repr__(self) -> str:
        return f"<polycbf.Result {self._headline()}>"

    def __str__(self) -> str:
        return self._text or self._headline()

    def _headline(self) -> str:
        if self.status != "proved":
            return f"{self.status}: {self.reason}"
        count = len(self.pieces)
        shape = f"{count} pieces" if count > 1 else f"one {self.pieces[0].kind} piece"
        return f"proved: volume {self.volume:.4g} over ({', '.join(self.states)}), in {shape}"

    def _repr_html_(self) -> str:
        """Shows the verdict and the picture in a notebook."""
        try:
            with _engine.workspace() as work:
                png = work.path("picture.png", "the picture")
                work.run("plot", str(self._place(work)), f"--output={png}")
                picture = (
                    f'<img alt="{html.escape(self._headline())}" width="640"'
                    f' src="data:image/png;base64,{base64.b64encode(png.read_bytes()).decode()}">'
                )
        except (BadInput, RuntimeError) as failure:
            picture = f"<p>There is no picture: {html.escape(str(failure))}</p>"
        text = f'<pre style="white-space: pre-wrap">{html.escape(str(self))}</pre>'
        # The classes keep MathJax from reading the user's text as a formula.
        return f'<div class="tex2jax_ignore mathjax_ignore">{text}{picture}</div>'

    def _place(self, work: _engine.Workspace, folder: Path | None = None) -> Path:
        """Returns a file for Java to read. Arrays go in `folder`, for an output there to name."""
        problem = _sensors.with_sources(
            self._document["problem"],
            lambda file: _sensors.stored(file, folder or work.folder).as_posix(),
        )
        file = work.path(f"{self.problem._name}.result.json", self._label)
        file.write_bytes(_documents.as_json(self._document | {"problem": problem}).encode())
        return file


def load(path: FileName) -> Result:
    """Reads a result file, without proving it again. One that was edited is "undecided"."""
    file = _files.absolute(path)
    with _engine.workspace() as work:
        copy = work.path("copy.json", str(file))
        work.run("result", str(file), str(copy), main=_jvm.DOCUMENTS)
        return _read(copy, name_of(file), {}, {}, str(file))


def collect(file: Path, problem: Problem, facts: dict[str, Any]) -> Result:
    """Reads the result that Java has just written for a problem."""
    return _read(file, problem._name, problem._keys, facts, "the result")


def _read(
    file: Path, name: str, given: dict[str, Any], facts: dict[str, Any], label: str
) -> Result:
    document = _documents.parse_json(file.read_bytes())
    document["problem"] = _sensors.located(document["problem"], file.parent, given)
    flaw = document.get("counterexample", {})
    alpha = document["alpha"]
    return Result(
        status=document["status"],
        reason=flaw.get("reason") or _wording.for_python(document.get("reason", "")),
        volume=float(document.get("volume", 0)),
        alpha=float(alpha) if isinstance(alpha, _documents.Numeral) else alpha,
        pieces=tuple(map(_piece, document["pieces"])),
        counterexample=frozen(flaw["state"]) if flaw else None,
        starts_left_out=frozen(
            np.reshape(document.get("starts_left_out", []), (-1, len(document["states"])))
        ),
        problem=Problem._checked(_without_hashes(_keys.from_text(document["problem"])), name),
        summary=summary_of(facts),
        _document=document,
        _text=text_of(facts),
        _label=label,
    )


def summary_of(facts: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in facts.items() if key not in ("text", "file")}


def text_of(facts: dict[str, Any]) -> str:
    """Returns a command's summary, without the row that names a scratch file."""
    lines = facts.get("text", "").splitlines()
    return "\n".join(line for line in lines if not line.startswith("  saved "))


def _without_hashes(keys: dict[str, Any]) -> dict[str, Any]:
    """A problem that is learned again should read its sensor files as they are then."""
    for entry, _ in _sensors.entries(keys):
        entry.pop("sha256", None)
    return keys


def _piece(piece: dict[str, Any]) -> Piece:
    plain = "A" in piece
    return Piece(
        kind=piece["kind"],
        A=frozen(piece["A"]) if plain else None,
        b=frozen(piece["b"]) if plain else None,
        h=tuple(map(str, piece.get("h", ()))),
    )
