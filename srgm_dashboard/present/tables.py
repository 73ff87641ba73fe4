"""The two kinds of table that pages and reports show."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

_DIGITS = 4
_LARGEST, _MOST_DECIMALS = 1e12, 4


class Table(NamedTuple):
    """Words and rounded numbers, to be read out."""

    headings: list[str]
    rows: list[list[str]]

    def without_blank_columns(self) -> "Table":
        kept = [at for at in range(len(self.headings)) if any(row[at] for row in self.rows)]
        rows = [[row[at] for at in kept] for row in self.rows]
        return Table([self.headings[at] for at in kept], rows)


@dataclass(frozen=True, eq=False)
class Sheet:
    """Numbers, to be sorted and downloaded. A cell with no finite number is blank."""

    title: str
    frame: pd.DataFrame
    meanings: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        finite = self.frame.copy()
        for name in finite.select_dtypes("float"):
            finite[name] = finite[name].where(finite[name].abs() < _LARGEST)
        object.__setattr__(self, "frame", finite)

    def rounded(self) -> pd.DataFrame:
        shown = self.frame.copy()
        for name in shown.select_dtypes("float"):
            typical = shown[name].abs().dropna()
            size = typical.quantile(0.75) if typical.any() else 1.0
            decimals = _DIGITS - 1 - int(np.floor(np.log10(size or typical.max())))
            shown[name] = shown[name].round(int(np.clip(decimals, 0, _MOST_DECIMALS))) + 0.0
        return shown
