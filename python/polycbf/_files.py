"""Reading and writing the user's own files."""

import contextlib
import os
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path

from polycbf._errors import BadInput
from polycbf._values import FileName


def absolute(file: FileName, key: str = "path") -> Path:
    """No absolute path can be taken for an option."""
    if not isinstance(file, str | os.PathLike):
        raise BadInput(f"{key}: expected a file's name, not a value of type {type(file).__name__}")
    return Path(file).absolute()


def content(file: Path) -> bytes | None:
    """Returns what an ordinary file holds, if it can be read."""
    try:
        return file.read_bytes() if file.is_file() else None
    except OSError:
        return None


@contextlib.contextmanager
def writing(file: Path) -> Iterator[None]:
    """Reports a failure to write as the commands do."""
    try:
        yield
    except OSError as failure:
        raise BadInput(f"{file}: cannot write it: {failure.strerror}") from None


def write(file: Path, data: bytes) -> None:
    """Writes a file whole or not at all. A link is followed, and permissions are kept."""
    target = Path(os.path.realpath(file))
    draft = target.with_name(f".polycbf-{uuid.uuid4().hex}")
    with writing(file):
        if not target.parent.is_dir():
            raise BadInput(f"cannot write in {target.parent}: there is no such folder")
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise BadInput(f"{file}: cannot write it: it is read-only, or is not a file")
        try:
            with draft.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
