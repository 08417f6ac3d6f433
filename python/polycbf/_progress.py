"""Shows what Java says while it works, in a terminal or a notebook."""

import codecs
import sys

_WIPE = "\r\x1b[K"
_PREFIX = "polycbf: "


class Progress:
    """Sorts Java's standard error into a line that is redrawn, and messages."""

    def __init__(self, wanted: bool | None, *, logs: bool = False) -> None:
        """`wanted` is None for "if someone is watching". With `logs`, messages are progress too."""
        notebook = "ipykernel" in sys.modules
        # A notebook paints standard error red.
        self._stream = sys.stdout if notebook else sys.stderr
        self.shown = self._stream is not None and (
            (notebook or self._stream.isatty()) if wanted is None else wanted
        )
        self._logs = logs
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._unfinished = ""
        self._width = 0
        self.lines: list[str] = []

    def hear(self, chunk: bytes) -> None:
        *lines, rest = (self._unfinished + self._decoder.decode(chunk)).split("\n")
        for line in lines:
            self.lines.append(line.rpartition(_WIPE)[2].rstrip())
            if self._logs and self.shown:
                self.say(self.lines[-1].removeprefix(_PREFIX))
        _, wiped, bar = rest.rpartition(_WIPE)
        self._unfinished = wiped + bar
        if wiped:
            self.draw(bar)

    def warnings(self) -> list[str]:
        said = [] if self._logs else self.lines
        return [line.removeprefix(_PREFIX) for line in said if line.startswith(_PREFIX)]

    def say(self, line: str) -> None:
        self.draw("")
        self._write(line + "\n")

    def draw(self, bar: str) -> None:
        """Covers the last bar with blanks, since notebooks know no code that wipes a line."""
        if bar or self._width:
            self._write("\r" + bar.ljust(self._width) + ("" if bar else "\r"))
        self._width = len(bar)

    def _write(self, text: str) -> None:
        if self._stream is not None:
            self._stream.write(text)
            self._stream.flush()
