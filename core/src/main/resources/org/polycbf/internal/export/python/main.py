"""An example program, which the filter does not need.

python3 main.py                 answers lines of states and inputs, like polycbf filter
python3 main.py --check [FILE]  runs the test vectors, by default those in vectors.csv
"""

import decimal
import math
import os
import re
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, BinaryIO

if TYPE_CHECKING or not __package__:
    import model_filter as model
else:
    from . import model_filter as model

NAMES = model.STATES + model.INPUTS
LONGEST_LINE = 65536
LONGEST_NUMBER = 2000
LARGEST_EXPONENT = 400
# How far a corrected input may be from the expected one, relative to one plus its size.
TOLERANCE = 1e-6

SEPARATOR = re.compile(r"[ \t]+,?[ \t]*|,[ \t]*")
NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
BLANKS = (
    "\t\n\v\f\r\x1c\x1d\x1e\x1f \u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006"
    "\u2008\u2009\u200a\u2028\u2029\u205f\u3000"
)


def read_lines(file: BinaryIO) -> Iterator[list[str]]:
    """Yields the fields of each line. One that is too long has none."""
    encoding = "utf-8-sig"
    while line := file.readline(LONGEST_LINE + 1):
        if len(line) <= LONGEST_LINE or line.endswith(b"\n"):
            yield SEPARATOR.split(line.decode(encoding, "replace").strip(BLANKS))
        else:
            while line and not line.endswith(b"\n"):
                line = file.readline(LONGEST_LINE)
            yield []
        encoding = "utf-8"


def number(text: str) -> float:
    """Returns the value of a plain decimal, or else NaN."""
    if len(text) > LONGEST_NUMBER or not NUMBER.fullmatch(text):
        return math.nan
    try:
        exponent = decimal.Decimal(text).adjusted()
    except decimal.InvalidOperation:
        return math.nan
    return float(text) if abs(exponent) <= LARGEST_EXPONENT else math.nan


def spell(value: float) -> str:
    """Returns a short decimal that reads back as the same finite float."""
    if value == 0:
        return "-0.0" if math.copysign(1, value) < 0 else "0"
    texts = (f"{value:.{places}e}" for places in (14, 15, 16))
    short = decimal.Decimal(next(t for t in texts if float(t) == value)).normalize()
    if -6 <= short.adjusted() < 9:
        return f"{short:f}"
    return str(short).replace("E+", "e").replace("E", "e")


def answer(fields: list[str]) -> tuple[list[float], model.Status]:
    values = [number(field) for field in fields]
    return model.apply(values[: len(model.STATES)], values[len(model.STATES) :])


def serve() -> int:
    columns = list(range(len(NAMES)))
    for index, fields in enumerate(read_lines(sys.stdin.buffer)):
        if index == 0 and sorted(fields) == sorted(NAMES):
            columns = [fields.index(name) for name in NAMES]
            cells = [*model.INPUTS, "status"]
        else:
            if index == 0 and set(fields) & set(NAMES):
                warning = "line 1: a line of names must have each state and input once"
                print(warning, file=sys.stderr)
            # With a field too many, there is no telling which value is which.
            given = len(fields) if len(fields) <= len(NAMES) else 0
            safe, status = answer([fields[k] if k < given else "" for k in columns])
            cells = [*map(spell, safe), status.value]
        sys.stdout.buffer.write(",".join(cells).encode() + b"\n")
        sys.stdout.buffer.flush()
    return 0


def passes(fields: list[str]) -> bool:
    """A vector has the states, the nominal inputs, the expected inputs and status."""
    if len(fields) != len(NAMES) + len(model.INPUTS) + 1:
        return False
    safe, status = answer(fields[: len(NAMES)])
    tolerance = 0 if status is model.Status.PASSED else TOLERANCE
    return status.value == fields[-1] and all(
        abs(actual - expected) <= tolerance * (1 + abs(expected))
        for actual, expected in zip(safe, map(number, fields[len(NAMES) :]))
    )


def check(path: str) -> int:
    total = passed = 0
    with open(path, "rb") as file:
        for place, fields in enumerate(read_lines(file), 1):
            if fields and fields[0].startswith("#"):
                continue
            total += 1
            if passes(fields):
                passed += 1
            else:
                print(f"{path}, line {place}: failed")
    print(f"{passed} of {total} vectors passed")
    return 0 if 0 < total == passed else 1


def main(arguments: list[str]) -> int:
    try:
        if not arguments:
            return serve()
        if arguments[0] == "--check" and len(arguments) <= 2:
            return check(arguments[1] if len(arguments) == 2 else "vectors.csv")
        print("usage: python3 main.py [--check [FILE]]", file=sys.stderr)
    except BrokenPipeError:
        # The reader went away, which is no error. Python flushes again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as failure:
        print(failure, file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
