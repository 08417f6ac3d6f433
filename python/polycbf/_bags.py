"""Reads the messages of a ROS 1 or ROS 2 bag. Times are in nanoseconds."""

import contextlib
from collections.abc import Iterator
from typing import Any

from polycbf import _files
from polycbf._errors import BadInput
from polycbf._extras import require
from polycbf._frames import Frames
from polycbf._values import FileName

_PURPOSE = "Reading a ROS bag"


@contextlib.contextmanager
def opened(path: FileName) -> Iterator["Bag"]:
    """Opens a bag, and puts its name before any complaint that leaves the block."""
    highlevel = require("rosbags.highlevel", _PURPOSE)
    types = require("rosbags.typesys", _PURPOSE)
    faults = (
        highlevel.AnyReaderError,
        require("rosbags.rosbag1", _PURPOSE).ReaderError,
        require("rosbags.rosbag2", _PURPOSE).ReaderError,
        require("rosbags.serde", _PURPOSE).SerdeError,
        OSError,
        UnicodeError,
    )
    file = _files.absolute(path, "bag")
    if not file.exists():
        raise BadInput(f"{file}: there is no such bag")
    # Older ROS 2 bags do not describe their messages.
    usual = types.get_typestore(types.Stores.LATEST)
    try:
        with highlevel.AnyReader([file], default_typestore=usual) as reader:
            yield Bag(reader)
    except BadInput as mistake:
        raise BadInput(f"{file}: {mistake}") from None
    except faults as failure:
        raise BadInput(f"{file}: cannot read it as a ROS bag: {failure}") from failure


def stamp(message: Any) -> int | None:
    """Returns the time in a message's header, if it has one that was filled in."""
    time = getattr(getattr(message, "header", None), "stamp", None)
    return None if time is None else int(time.sec) * 10**9 + int(time.nanosec) or None


class Bag:
    def __init__(self, reader: Any) -> None:
        self._reader = reader
        self._kinds = {link.topic: link.msgtype.rpartition("/")[2] for link in reader.connections}

    def topic(self, name: str | None, kind: str | None = None) -> str:
        """Returns the topic of that name, or with no name the only one with such messages."""
        fitting = sorted(topic for topic, has in self._kinds.items() if kind in (None, has))
        found = [t for t in fitting if name is None or t.lstrip("/") == name.lstrip("/")]
        if len(found) == 1:
            return str(found[0])
        what = f"{kind} topic" if kind else "topic"
        cause = f"name one {what}" if found else f"it has no {what} {name or ''}".rstrip()
        listed = [f"{topic} ({self._kinds[topic]})" for topic in fitting or sorted(self._kinds)]
        raise BadInput(f"{cause}; known: {', '.join(listed)}")

    def messages(
        self, topic: str, start: float | None = None, stop: float | None = None, every: int = 1
    ) -> Iterator[tuple[int, Any]]:
        """Yields each message with when it was recorded. The limits are seconds into the bag."""
        if every < 1:
            raise BadInput(f"every must be at least 1, not {every}")
        links = [link for link in self._reader.connections if link.topic == topic]
        count = 0
        for link, recorded, raw in self._reader.messages(connections=links):
            seconds = (recorded - self._reader.start_time) / 1e9
            if (start is None or start <= seconds) and (stop is None or seconds < stop):
                if count % every == 0:
                    yield recorded, self._reader.deserialize(raw, link.msgtype)
                count += 1

    def frames(self, beside: str) -> Frames:
        """Reads the transforms in the namespace that is nearest to a topic's."""
        frames = Frames()
        for name in ("tf", "tf_static"):
            topics = [
                topic
                for topic in self._kinds
                if topic.rpartition("/")[2] == name
                and beside.lstrip("/").startswith(topic.removesuffix(name).lstrip("/"))
            ]
            for topic in sorted(topics, key=len)[-1:]:
                for recorded, message in self.messages(topic):
                    for step in message.transforms:
                        frames.add(step, (stamp(step) or recorded) if name == "tf" else None)
        return frames
