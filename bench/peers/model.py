"""A result's problem, in a form that the peers can compute with."""

import ast
import json
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
}


class Model:
    """The box, the limits, the rates and the pieces of a result with no disturbance."""

    def __init__(self, result: Path) -> None:
        saved = json.loads(result.read_text(encoding="utf-8"))
        self.problem: dict[str, Any] = saved["problem"]
        self.states: list[str] = saved["states"]
        self.inputs: list[str] = saved["inputs"]
        self.gain = float(saved["alpha"])
        self.pieces: list[dict[str, Any]] = saved["pieces"]
        self.curved = "h" in self.pieces[0]
        self._constants: dict[str, Any] = {"pi": math.pi}
        for name, value in self.problem.get("parameters", {}).items():
            self._constants[name] = _evaluate(value, self._constants, math)
        self.low, self.high = self._ranges("states")
        self.input_low, self.input_high = self._ranges("inputs")

    @property
    def a(self) -> Array:
        """A of the first piece, which must be plain."""
        return np.array(self.pieces[0]["A"], dtype=float)

    @property
    def b(self) -> Array:
        return np.array(self.pieces[0]["b"], dtype=float)

    def rates(self, x: Any, u: Any, library: ModuleType) -> list[Any]:
        """Each state's rate. The library is numpy, jax.numpy or casadi, and gives the functions."""
        return self._values([self.problem["dynamics"][s] for s in self.states], x, u, library)

    def heights(self, x: Any, library: ModuleType, piece: int = 0) -> list[Any]:
        """The rows h of a curved piece."""
        return self._values(self.pieces[piece]["h"], x, np.zeros(len(self.inputs)), library)

    def holds(self, states: Array) -> NDArray[np.bool_]:
        """Whether each state, a row, is in the set."""
        held = np.zeros(len(states), dtype=bool)
        for k, piece in enumerate(self.pieces):
            if "h" in piece:
                hull = np.array(piece["hull"], dtype=float)
                rows = np.c_[states @ hull[:, :-1].T + hull[:, -1], *self.heights(states.T, np, k)]
            else:
                rows = states @ np.array(piece["A"]).T + piece["b"]
            held |= np.all(rows >= 0, axis=1)
        return held

    def _values(self, texts: Sequence[object], x: Any, u: Any, library: ModuleType) -> list[Any]:
        names = dict(self._constants)
        names.update((name, x[i]) for i, name in enumerate(self.states))
        names.update((name, u[j]) for j, name in enumerate(self.inputs))
        for name, value in self.problem.get("define", {}).items():
            names[name] = _evaluate(value, names, library)
        return [_evaluate(text, names, library) for text in texts]

    def drift(self, x: Any, library: ModuleType) -> Any:
        """f in x' = f(x) + g(x) u, over numpy or jax.numpy."""
        return library.array(self.rates(x, np.zeros(len(self.inputs)), library))

    def gains(self, x: Any, library: ModuleType) -> Any:
        """g in x' = f(x) + g(x) u, over numpy or jax.numpy."""
        pushed = [self.rates(x, unit, library) for unit in np.eye(len(self.inputs))]
        return (library.array(pushed) - self.drift(x, library)).T

    def _ranges(self, key: str) -> tuple[Array, Array]:
        pairs: Sequence[Sequence[object]] = list(self.problem[key].values())
        ends = np.array([[_evaluate(e, self._constants, math) for e in p] for p in pairs], float)
        return ends[:, 0], ends[:, 1]


def _evaluate(expression: object, names: Mapping[str, Any], library: ModuleType) -> Any:
    def value(node: ast.expr) -> Any:
        match node:
            case ast.Constant(value=number):
                return number
            case ast.Name(id=name):
                return names[name]
            case ast.UnaryOp(op=op, operand=operand):
                return _OPERATORS[type(op)](value(operand))
            case ast.BinOp(left=left, op=op, right=right):
                return _OPERATORS[type(op)](value(left), value(right))
            case ast.Call(func=ast.Name(id=function), args=[argument]):
                return getattr(library, function)(value(argument))
        raise ValueError(f"cannot evaluate {expression}")

    # Python's ** binds as a problem file's ^ does.
    return value(ast.parse(str(expression).replace("^", "**"), mode="eval").body)
