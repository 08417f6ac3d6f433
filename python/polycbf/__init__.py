"""Learns a safe set for a control system, proves it, and filters inputs with it.

Describe the system with `Problem`, and hand it to `learn`. The `Result` says what was proved, and
gives the filter. docs/python.md is the manual.
"""

from polycbf._answers import Calibration, Ceiling, Run, SweepPoint
from polycbf._checking import calibrate, simulate
from polycbf._errors import BadInput
from polycbf._output import export, report
from polycbf._problem import Problem
from polycbf._proving import bound, learn, sweep, verify
from polycbf._result import Piece, Result, load

__all__ = [
    "BadInput",
    "Calibration",
    "Ceiling",
    "Piece",
    "Problem",
    "Result",
    "Run",
    "SweepPoint",
    "bound",
    "calibrate",
    "export",
    "learn",
    "load",
    "report",
    "simulate",
    "sweep",
    "verify",
]
