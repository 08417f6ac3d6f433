"""Arithmetic that gives NaN or infinity, as IEEE 754 does, where Python would raise."""

import math

atan = math.atan
atan2 = math.atan2
tanh = math.tanh


def divide(a: float, b: float) -> float:
    return a / b if b != 0 else a * math.copysign(math.inf, b)


def sin(a: float) -> float:
    return math.sin(a) if math.isfinite(a) else math.nan


def cos(a: float) -> float:
    return math.cos(a) if math.isfinite(a) else math.nan


def tan(a: float) -> float:
    return math.tan(a) if math.isfinite(a) else math.nan


def asin(a: float) -> float:
    return math.asin(a) if abs(a) <= 1 else math.nan


def acos(a: float) -> float:
    return math.acos(a) if abs(a) <= 1 else math.nan


def exp(a: float) -> float:
    try:
        return math.exp(a)
    except OverflowError:
        return math.inf


def log(a: float) -> float:
    return math.log(a) if a > 0 else -math.inf if a == 0 else math.nan


def sqrt(a: float) -> float:
    return math.sqrt(a) if a >= 0 else math.nan


def power(a: float, b: float) -> float:
    try:
        return math.pow(a, b)
    except (OverflowError, ValueError):
        if a < 0 and b % 1 != 0:
            return math.nan
        return math.copysign(math.inf, a) if b % 2 == 1 else math.inf


def sign(a: float) -> float:
    return 1.0 if a > 0 else -1.0 if a < 0 else a


def minimum(a: float, b: float) -> float:
    """Unlike min, does not hide a NaN."""
    return a if a <= b or math.isnan(a) else b


def maximum(a: float, b: float) -> float:
    """Unlike max, does not hide a NaN."""
    return a if a >= b or math.isnan(a) else b
