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
    """The box, the limits, the rates and the first piece of a result with no disturbance."""

    def __init__(self, result: Path) -> None:
        saved = json.loads(result.read_text(encoding="utf-8"))
        self.problem: dict[str, Any] = saved["problem"]
        self.states: list[str] = saved["states"]
        self.inputs: list[str] = saved["inputs"]
        self.gain = float(saved["alpha"])
        self.a: Array = np.array(saved["pieces"][0]["A"], dtype=float)
        self.b: Array = np.array(saved["pieces"][0]["b"], dtype=float)
        self._constants: dict[str, Any] = {"pi": math.pi}
        for name, value in self.problem.get("parameters", {}).items():
            self._constants[name] = _evaluate(value, self._constants, math)
        self.low, self.high = self._ranges("states")
        self.input_low, self.input_high = self._ranges("inputs")

    def rates(self, x: Any, u: Any, library: ModuleType) -> list[Any]:
        """Each state's rate. The library is numpy, jax.numpy or casadi, and gives the functions."""
        names = dict(self._constants)
        names.update((name, x[i]) for i, name in enumerate(self.states))
        names.update((name, u[j]) for j, name in enumerate(self.inputs))
        for name, value in self.problem.get("define", {}).items():
            names[name] = _evaluate(value, names, library)
        return [_evaluate(self.problem["dynamics"][s], names, library) for s in self.states]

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
