"""The base of the plans that hold arrays, which a frozen dataclass alone leaves writable."""

import numpy as np

from srgm_core.data.arrays import frozen


class ReadOnlyArrays:
    def __post_init__(self) -> None:
        for value in vars(self).values():
            for own in value.values() if isinstance(value, dict) else [value]:
                if isinstance(own, np.ndarray):
                    frozen(own)
