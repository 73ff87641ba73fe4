"""Tables as downloads, in which users' text cannot become a formula."""

import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def csv_bytes(table: pd.DataFrame) -> bytes:
    """UTF-8 with the mark that Excel needs."""
    safe = table.map(_never_a_formula).rename(columns=_never_a_formula)
    return safe.to_csv(index=False).encode("utf-8-sig")


def _never_a_formula(cell: object) -> object:
    if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS):
        return f"'{cell}"
    return cell
