"""Runs Java, with no shell, and leaves neither a process nor a file behind."""

import contextlib
import json
import math
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, ClassVar

from polycbf import _jvm, _wording
from polycbf._errors import BadInput, warn
from polycbf._progress import Progress

_HOSTED = "org.polycbf.cli.bridge.Hosted"
_ANSWERED = (0, 1, 3)
_BAD_INPUT = 2

# A Ctrl-C this many seconds after another is a second press, even in the next call of a loop.
_SECOND_PRESS = 3.0

_LineNames = Callable[[int], str | None]


def run(*args: str, main: str = _jvm.COMMANDS) -> dict[str, Any]:
    """Runs a main class, and returns the JSON object that it prints."""
    with workspace() as work:
        return work.run(*args, main=main)


@contextlib.contextmanager
def workspace() -> Iterator["Workspace"]:
    """Makes a scratch folder, of which no `BadInput` that leaves the block speaks."""
    with tempfile.TemporaryDirectory(prefix="polycbf-", ignore_cleanup_errors=True) as folder:
        work = Workspace(Path(folder).resolve())
        try:
            yield work
        except BadInput as mistake:
            # The way down to Java is of no use to someone who has a problem to mend.
            raise BadInput(work.reword(str(mistake))) from None


class Workspace:
    """The scratch files of one call, and the JVMs that read them."""

    _last_press: ClassVar[float] = -math.inf

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.interrupted = False
        self._names: dict[str, tuple[str, _LineNames]] = {}

    def path(self, name: str, label: str, lines: _LineNames = lambda _: None) -> Path:
        """Returns a new file's path. Messages call it `label`, and its lines as `lines` does."""
        file = self.folder / str(len(self._names)) / name
        file.parent.mkdir()
        self._names[str(file)] = (label, lines)
        return file

    def reword(self, text: str) -> str:
        """Puts what Java says in the terms of the Python call."""
        return _wording.for_python(self._relabel(text))

    def _relabel(self, text: str) -> str:
        for path, (label, lines) in self._names.items():
            before, *rest = re.split(re.escape(path) + r"(?:, line (\d+))?", text)
            text = before + "".join(
                (lines(int(line or 0)) or label) + after
                for line, after in zip(rest[::2], rest[1::2], strict=True)
            )
        return text.replace(str(self.folder) + os.sep, "")

    def run(
        self,
        *args: str,
        main: str = _jvm.COMMANDS,
        progress: bool | None = False,
        keeps_best: bool = False,
        java_options: Sequence[str] = (),
    ) -> dict[str, Any]:
        """Runs a main class, and returns the JSON object that it prints.

        With `keeps_best`, the first Ctrl-C asks for the answer so far, and sets `interrupted`.
        """
        job = args[0] if main == _jvm.COMMANDS else main
        display = Progress(progress, logs=job == "sweep")
        command = [
            *_jvm.command(job, terminal=display.shown),
            *java_options,
            "-Dpolycbf.hosted=true",
            f"-Djava.io.tmpdir={self.folder}",
            *(_HOSTED, str(os.getpid()), str(self.folder), main),
            *args,
            *(["--json"] if main == _jvm.COMMANDS else []),
        ]
        with tempfile.TemporaryFile(dir=self.folder) as output:
            with _started(command, output.fileno()) as java:
                try:
                    self._wait(java, display, keeps_best=keeps_best)
                finally:
                    display.draw("")
            output.seek(0)
            return self._answer(java.returncode, output.read(), display)

    def _wait(
        self, java: "subprocess.Popen[bytes]", display: Progress, *, keeps_best: bool
    ) -> None:
        try:
            _listen(java, display)
        except KeyboardInterrupt:
            last, Workspace._last_press = Workspace._last_press, time.monotonic()
            if not keeps_best or Workspace._last_press - last < _SECOND_PRESS:
                raise
            self.interrupted = True
            java.terminate()
            display.say("polycbf: stopping with the answer so far. Press Ctrl-C again to abort.")
            _listen(java, display)

    def _answer(self, code: int, output: bytes, display: Progress) -> dict[str, Any]:
        try:
            facts: dict[str, Any] = json.loads(output)
        except ValueError:
            facts = {}
        if code == _BAD_INPUT and "message" in facts:
            raise BadInput(facts["message"])
        if code not in _ANSWERED or (code != 0 and not facts):
            if self.interrupted:
                raise KeyboardInterrupt
            said = "\n".join([f"Java ended with exit code {code}", *display.lines[-20:]])
            raise RuntimeError(self.reword(facts.get("message", said)))
        for key in facts.keys() & {"text", "reason"}:
            facts[key] = self.reword(facts[key])
        if "warnings" in facts:
            facts["warnings"] = [self.reword(line) for line in facts["warnings"]]
        for sensor in facts.get("sensors", []) if "text" in facts else []:
            sensor["file"] = self._relabel(sensor["file"])
        if not self.interrupted:
            for line in [*map(self.reword, display.warnings()), *facts.get("warnings", [])]:
                warn(line)
        return facts


@contextlib.contextmanager
def _started(command: Sequence[str], output: int) -> Iterator["subprocess.Popen[bytes]"]:
    for word in command:
        if "\0" in word:
            raise BadInput(f"{word!r} has a null character")
    try:
        java = subprocess.Popen(
            [
                word if os.name == "nt" else word.encode(errors="surrogateescape")
                for word in command
            ],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            bufsize=0,
            env=_jvm.environment(),
            # Ctrl-C then reaches Python alone, as it does in a notebook.
            start_new_session=True,
        )
    except OSError as failure:
        raise RuntimeError(f"cannot start Java, {command[0]}: {failure.strerror}") from failure
    with java:
        try:
            yield java
        finally:
            try:
                java.terminate()
                with contextlib.suppress(subprocess.TimeoutExpired):
                    java.wait(0.5)
            finally:
                java.kill()
                java.wait()


def _listen(java: "subprocess.Popen[bytes]", display: Progress) -> None:
    while java.stderr and (chunk := java.stderr.read(1 << 16)):
        display.hear(chunk)
    java.wait()
