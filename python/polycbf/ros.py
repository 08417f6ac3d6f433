"""Scans, point clouds and logs from ROS 1 and ROS 2 bags. It needs `rosbags`, but not ROS.

A bag is a ROS 1 `.bag` file, or the folder of a ROS 2 bag. In each function, `start` and `stop`
choose a stretch of it, in seconds from its beginning.
"""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from polycbf import _bags, _values
from polycbf._errors import BadInput, warn
from polycbf._sensors import SensorData

__all__ = ["log", "points", "scans"]

# A laser that leans by more sees the floor, or over obstacles.
_MOST_TILT = math.radians(3)

# Header stamps that lie further from the recorder's times are on another clock.
_MOST_SKEW_NANOS = 10**9

# By the numbers of sensor_msgs/PointField.
_FIELD_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 8: "f8"}


def scans(
    bag: _values.FileName,
    topic: str | None = None,
    *,
    frame: str,
    start: float | None = None,
    stop: float | None = None,
    every: int = 1,
) -> object:
    """Reads LaserScan messages, for the `scan` of an entry under a problem's `avoid`.

    Args:
        bag: The bag.
        topic: Needed only if the bag has several with such messages.
        frame: The frame of the model's position, such as "map" or "odom". Each scan is placed by
            the bag's transforms at its stamp. A laser that stood still may use its own.
        start: The seconds into the bag at which to begin.
        stop: Those at which to end.
        every: Takes one message in so many.
    """
    with _bags.opened(bag) as reader:
        placed = list(_placed(reader, topic, "LaserScan", frame, (start, stop, every)))
        level = [(scan, pose) for scan, pose in placed if abs(pose[2, 2]) >= math.cos(_MOST_TILT)]
        if not level:
            raise BadInput(f"the laser is not level in the frame {frame!r}")
    if len(level) < len(placed):
        warn(f"{len(placed) - len(level)} scans are left out, because the laser was not level")
    return SensorData.of("scan", ".txt", "".join(_scan_text(*scan) for scan in level).encode())


def points(
    bag: _values.FileName,
    topic: str | None = None,
    *,
    frame: str,
    start: float | None = None,
    stop: float | None = None,
    every: int = 1,
) -> NDArray[np.float64]:
    """Reads PointCloud2 messages as one array, with x, y and z in each row.

    It suits the `points` of an entry under a problem's `avoid`. Points that are not finite are left
    out. The arguments are as for `scans`.
    """
    with _bags.opened(bag) as reader:
        clouds = _placed(reader, topic, "PointCloud2", frame, (start, stop, every))
        return np.concatenate(
            [_xyz(cloud) @ pose[:3, :3].T + pose[:3, 3] for cloud, pose in clouds]
        )


def log(
    bag: _values.FileName,
    columns: Mapping[Any, tuple[str, str]],
    *,
    start: float | None = None,
    stop: float | None = None,
    clock: Literal["header", "bag"] = "header",
) -> dict[str, NDArray[np.float64]]:
    """Reads some fields of some topics, as a log for `calibrate`.

    There is a row for each time at which a message came, and `t` counts seconds from the first. A
    column is NaN in the rows for which it had no message.

    Args:
        bag: The bag.
        columns: For each state and input, its topic and field: `("/odom", "twist.twist.linear.x")`.
            `position[0]` is an item of an array, and `position[elbow]` that of a named joint. A
            quaternion also has the fields `roll`, `pitch` and `yaw`.
        start: The seconds into the bag at which to begin.
        stop: Those at which to end.
        clock: "header" takes a message's own stamp where it has one, and else the time at which it
            was recorded. "bag" always takes the second.
    """
    if clock not in ("header", "bag"):
        raise BadInput(f"clock: expected 'header' or 'bag', but found {clock!r}")
    wanted = _values.table(columns, "columns")
    if not wanted:
        raise BadInput("columns: name at least one")
    for name, place in wanted.items():
        if name == "t" or isinstance(place, str) or len(place) != 2:
            raise BadInput(f"columns[{name!r}]: expected a state or input with (topic, field)")
    series: dict[str, dict[int, float]] = {}
    skews = {}
    with _bags.opened(bag) as reader:
        for name, (topic, field) in wanted.items():
            series[name], lags = {}, []
            for recorded, message in reader.messages(reader.topic(topic), start, stop):
                time = (_bags.stamp(message) if clock == "header" else None) or recorded
                if (value := _number(message, field, topic)) is not None:
                    series[name][time] = value
                    lags.append(time - recorded)
            if not lags:
                raise BadInput(f"no message on {topic} has {field}")
            skews[topic] = float(np.median(lags))
        _check_clocks(skews)
    times = sorted(set().union(*series.values()))
    table = {"t": [(time - times[0]) / 1e9 for time in times]}
    table |= {name: [at.get(time, math.nan) for time in times] for name, at in series.items()}
    return {name: np.array(column) for name, column in table.items()}


def _placed(
    bag: _bags.Bag,
    name: str | None,
    kind: str,
    frame: str,
    choice: tuple[float | None, float | None, int],
) -> Iterator[tuple[Any, _values.Floats]]:
    """Yields messages, each with its sensor's pose in a frame."""
    topic = bag.topic(name, kind)
    frames = bag.frames(topic)
    kept = lost = 0
    for recorded, message in bag.messages(topic, *choice):
        pose = frames.pose(message.header.frame_id, frame, _bags.stamp(message) or recorded)
        if pose is None:
            lost += 1
        else:
            kept += 1
            yield message, pose
    cause = f"no transform to {frame!r} was recorded at their times"
    if not kept:
        raise BadInput(f"no message on {topic} can be used" + (f": {cause}" if lost else ""))
    if lost:
        warn(f"{lost} of {kept + lost} messages on {topic} are left out, because {cause}")


def _scan_text(scan: Any, pose: _values.Floats) -> str:
    """Writes a message as `ros2 topic echo` would, so that Java's rules for ranges apply."""
    # A laser that hangs upside down sweeps the other way round.
    sense = math.copysign(1, pose[2, 2])
    place = [float(pose[0, 3]), float(pose[1, 3]), math.atan2(pose[1, 0], pose[0, 0])]
    angles = ("angle_min", "angle_max", "angle_increment")
    lines = [
        f"pose: {place}",
        *(f"{key}: {sense * float(getattr(scan, key))}" for key in angles),
        # Nine digits tell any two 32-bit floats apart.
        *(f"{key}: {getattr(scan, key):.9g}" for key in ("range_min", "range_max")),
        f"ranges: [{', '.join(f'{reading:.9g}' for reading in scan.ranges.tolist())}]",
        "---\n",
    ]
    return "\n".join(lines)


def _xyz(cloud: Any) -> _values.Floats:
    fields = {field.name: field for field in cloud.fields}
    if not cloud.width * cloud.height:
        return np.empty((0, 3))
    order = ">" if cloud.is_bigendian else "<"
    # Some drivers leave the step between rows at zero.
    steps = (cloud.row_step or cloud.width * cloud.point_step, cloud.point_step)
    try:
        axes = [
            np.ndarray(
                (cloud.height, cloud.width),
                order + _FIELD_TYPES[fields[axis].datatype],
                cloud.data.tobytes(),
                fields[axis].offset,
                steps,
            ).ravel()
            for axis in "xyz"
        ]
    except (KeyError, TypeError, ValueError):
        raise BadInput("a cloud lacks the field x, y or z, or holds less than it says") from None
    xyz = np.column_stack(axes).astype(np.float64)
    return xyz[np.isfinite(xyz).all(axis=1)]


def _number(message: Any, field: str, topic: str) -> float | None:
    """Returns None for a message that does not name the joint."""
    value = message
    for name, item in re.findall(r"([^.\[\]]+)(?:\[([^]]*)])?", field):
        owner, value = value, _member(value, name, topic)
        if item:
            joints = [*getattr(owner, "name", ()), *getattr(owner, "joint_names", ())]
            index = int(item) if item.isdigit() else joints.index(item) if item in joints else None
            if index is None or not hasattr(value, "__len__") or index >= len(value):
                return None
            value = value[index]
    if not isinstance(value, int | float | np.number | np.bool_):
        raise BadInput(f"{field} on {topic} is not one number")
    return float(value)


def _member(value: Any, name: str, topic: str) -> Any:
    known = [key for key in getattr(value, "__dataclass_fields__", ()) if key[0].islower()]
    if name in known:
        return getattr(value, name)
    if known == ["x", "y", "z", "w"] and name in ("roll", "pitch", "yaw"):
        x, y, z, w = value.x, value.y, value.z, value.w
        # The last row and the first column of the rotation, in any scale.
        row = (2 * (x * z - w * y), 2 * (y * z + w * x), w * w - x * x - y * y + z * z)
        return {
            "roll": math.atan2(row[1], row[2]),
            "pitch": math.atan2(-row[0], math.hypot(row[1], row[2])),
            "yaw": math.atan2(2 * (x * y + w * z), w * w + x * x - y * y - z * z),
        }[name]
    raise BadInput(f"messages on {topic} have no field {name!r} there; known: {', '.join(known)}")


def _check_clocks(skews: dict[str, float]) -> None:
    early, late = min(skews, key=skews.__getitem__), max(skews, key=skews.__getitem__)
    if skews[late] - skews[early] > _MOST_SKEW_NANOS:
        raise BadInput(
            f"the times on {early} and {late} are from clocks that differ by"
            f" {(skews[late] - skews[early]) / 1e9:.3g} s, as when one is simulated."
            ' Give clock="bag" to use the times of recording'
        )
