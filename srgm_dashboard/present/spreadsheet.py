"""Tables as downloads, in which users' text cannot become a formula."""

import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def csv_bytes(table: pd.DataFrame) -> bytes:
    """UTF-8 with the mark that Excel needs."""
    safe = table.map(as_text).rename(columns=as_text)
    return safe.to_csv(index=False).encode("utf-8-sig")


def as_text(cell: object) -> object:
    if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS):
        return f"'{cell}"
    return cell
