"""Learns a safe set for a control system, proves it, and filters inputs with it.

Describe the system with `Problem`, and hand it to `learn`. The `Result` says what was proved, and
gives the filter. docs/python.md is the manual.
"""

import importlib as _importlib
import typing as _typing

from polycbf import ros
from polycbf._answers import Calibration, Ceiling, Run, SweepPoint
from polycbf._checking import calibrate, simulate
from polycbf._errors import BadInput
from polycbf._filter import Filter, Status
from polycbf._output import export, plot, report
from polycbf._problem import Problem
from polycbf._proving import bound, learn, sweep, verify
from polycbf._result import Piece, Result, load

__all__ = [
    "BadInput",
    "Calibration",
    "Ceiling",
    "Filter",
    "Piece",
    "Problem",
    "Result",
    "Run",
    "Status",
    "SweepPoint",
    "bound",
    "calibrate",
    "export",
    "learn",
    "load",
    "plot",
    "report",
    "ros",
    "simulate",
    "sweep",
    "verify",
]


if _typing.TYPE_CHECKING:
    from polycbf import gym as gym
else:

    def __getattr__(name: str) -> object:
        """Imports a module that needs an optional library when it is first used."""
        if name == "gym":
            return _importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
