"""Optional libraries, which are imported only when they are needed."""

import importlib
from types import ModuleType


def require(module: str, purpose: str) -> ModuleType:
    """Imports a module, or says what to install. `purpose` is as in "Reading a ROS bag"."""
    package = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as missing:
        if (missing.name or package).partition(".")[0] != package:
            raise
        message = f"{purpose} needs {package}. Install it with: pip install {package}"
        raise ModuleNotFoundError(message, name=package) from None
