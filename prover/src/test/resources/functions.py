"""Writes functions.csv, for FunctionValuesTest: python functions.py > functions.csv"""

import math

import mpmath as mp

mp.mp.dps = 1000


def row(name, a, b, *values):
    print(
        name,
        repr(a),
        repr(b),
        *("none" if v is None else mp.nstr(v, 30) for v in values),
        sep=",",
    )


for size in (0.0, 5e-324, 1e-9, 0.3, 0.5, 0.975, 1 - 1e-9, math.nextafter(1, 0), 1.0):
    for a in sorted({size, -size}):
        slope = 1 / mp.sqrt(1 - mp.mpf(a) ** 2) if size < 1 else None
        row("ASIN", a, 0.0, mp.asin(a), slope, 0)
        row("ACOS", a, 0.0, mp.acos(a), slope and -slope, 0)

AXIS = (-1e150, -2.0, -1e-9, -1e-150, 0.0, 1e-150, 1e-9, 0.7, 2.0, 1e150)
for y in AXIS:
    for x in AXIS:
        square = mp.mpf(x) ** 2 + mp.mpf(y) ** 2
        cut = y == 0 and x <= 0
        row(
            "ATAN2",
            y,
            x,
            mp.atan2(y, x),
            None if cut else x / square,
            None if cut else -y / square,
        )
