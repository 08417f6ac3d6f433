import numpy as np
from numpy.typing import NDArray

class Kernel:
    def __init__(self, numbers: bytes, statuses: tuple[object, ...], /) -> None: ...
    def _apply_rows(
        self,
        states: NDArray[np.float64],
        nominals: NDArray[np.float64],
        memories: NDArray[np.float64] | None,
        /,
    ) -> tuple[NDArray[np.float64], NDArray[np.uint8]]: ...
    def _margins(self, states: NDArray[np.float64], /) -> NDArray[np.float64]: ...
    def _memory_width(self) -> int: ...
