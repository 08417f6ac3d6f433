"""Where a ROS robot's frames were, from the transforms that it recorded."""

import bisect
from collections import defaultdict
from typing import Any

import numpy as np

from polycbf._errors import BadInput
from polycbf._values import Floats


class Frames:
    """A tree of frames. Times are in nanoseconds, and a pose is a 4 by 4 matrix."""

    def __init__(self) -> None:
        self._parents: dict[str, set[str]] = defaultdict(set)
        self._static: dict[str, Floats] = {}
        self._moving: dict[str, dict[int, Floats]] = defaultdict(dict)
        self._times: dict[str, list[int]] = {}

    def add(self, stamped: Any, time: int | None) -> None:
        """Takes a TransformStamped, which holds for ever if it has no time."""
        child = stamped.child_frame_id.lstrip("/")
        self._parents[child].add(stamped.header.frame_id.lstrip("/"))
        shift, turn = stamped.transform.translation, stamped.transform.rotation
        pose = np.array([shift.x, shift.y, shift.z, turn.x, turn.y, turn.z, turn.w])
        if time is None:
            self._static[child] = pose
        else:
            self._moving[child][time] = pose
            self._times.pop(child, None)

    def pose(self, frame: str, within: str, time: int) -> Floats | None:
        """Returns one frame's pose within another, unless it was not recorded at that time."""
        up, down = self._ancestors(frame.lstrip("/")), self._ancestors(within.lstrip("/"))
        shared = set(up) & set(down)
        if not shared:
            known = sorted({frame, *self._parents}.union(*self._parents.values()))
            raise BadInput(
                f"no transform leads from the frame {frame!r} to {within!r}; known: "
                + ", ".join(known)
            )
        poses = []
        for chain in (up, down):
            pose = np.eye(4)
            for child in (link for link in chain if link not in shared):
                step = self._step(child, time)
                if step is None:
                    return None
                pose = step @ pose
            poses.append(pose)
        return np.asarray(np.linalg.solve(poses[1], poses[0]), dtype=np.float64)

    def _ancestors(self, frame: str) -> list[str]:
        chain = [frame]
        while parents := self._parents.get(chain[-1]):
            if len(parents) > 1 or parents & set(chain):
                raise BadInput(f"the transforms are no tree at the frame {chain[-1]!r}")
            chain += parents
        return chain

    def _step(self, child: str, time: int) -> Floats | None:
        """Interpolates, as tf does, but never beyond what was recorded."""
        poses = self._moving.get(child)
        if not poses:
            return _matrix(self._static[child])
        if time in poses:
            return _matrix(poses[time])
        if child not in self._times:
            self._times[child] = sorted(poses)
        times = self._times[child]
        later = bisect.bisect(times, time)
        if not 0 < later < len(times):
            return None
        share = (time - times[later - 1]) / (times[later] - times[later - 1])
        return _matrix(_between(poses[times[later - 1]], poses[times[later]], share))


def _between(first: Floats, second: Floats, share: float) -> Floats:
    cosine = float(first[3:] @ second[3:])
    # A quaternion and its negative are the same turn.
    end = second[3:] if cosine >= 0 else -second[3:]
    arc = np.arccos(min(1.0, abs(cosine))) / np.pi
    turn = (1 - share) * np.sinc((1 - share) * arc) * first[3:] + share * np.sinc(share * arc) * end
    return np.concatenate([first[:3] + share * (second[:3] - first[:3]), turn])


def _matrix(pose: Floats) -> Floats | None:
    size = np.linalg.norm(pose[3:])
    if not (np.isfinite(pose).all() and size > 0):
        return None
    x, y, z, w = pose[3:] / size
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    matrix = np.eye(4)
    matrix[:3, :3] += 2 * w * cross + 2 * cross @ cross
    matrix[:3, 3] = pose[:3]
    return matrix
