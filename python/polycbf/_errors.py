"""How the package complains."""

import inspect
import os
import warnings
from pathlib import Path


class BadInput(ValueError):
    """A problem, a file or an option cannot be used. The message says where, and why."""

    __module__ = "polycbf"


def warn_of_backup(file: object, backup: object) -> None:
    warn(f"The proved result that was in {file} is kept as {backup}")


def warn(message: str) -> None:
    """Warns at the user's own line, however deep in the package the caller is."""
    package = f"{Path(__file__).parent}{os.sep}"
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_code.co_filename.startswith(package):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)
