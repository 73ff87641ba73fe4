"""Array types shared across the package."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(values: _Array) -> _Array:
    """Make an array read-only, so that a frozen result really is."""
    values.setflags(write=False)
    return values
