"""The form in which a reading's cells are saved: sheets, row numbers and number cells intact."""

import json

from srgm_core.data.notes import note
from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells.grid import Book, Grid, Row

_OPENING = b'{"srgm_cells":1,'


def is_kept(content: bytes) -> bool:
    return content.startswith(_OPENING)


def dump(book: Book) -> bytes:
    sheets = [
        {
            "name": name,
            "separator": grid.separator,
            **({"missing": grid.missing} if grid.missing else {}),
            **({"whole": True} if grid.is_whole else {}),
            "weight": book.weights.get(name),
            "rows": [_short(row) for row in grid.rows],
        }
        for name, grid in book.grids.items()
    ]
    saved = {"srgm_cells": 1, "names": book.names, "sheets": sheets}
    return json.dumps(saved, separators=(",", ":"), ensure_ascii=False).encode("utf-8", "replace")


def _short(row: Row) -> list[object]:
    """A blank row is written as [], and a whole number without its ".0"."""
    if not any(cell != "" for cell in row):
        return []
    return [int(c) if isinstance(c, float) and c.is_integer() and abs(c) < 1e15 else c for c in row]


def load(content: bytes) -> Book:
    limits.check_filled(content.count(b",") // 2 + content.count(b"[") + content.count(b"{"))
    try:
        saved = json.loads(content)
        names = tuple(map(str, saved["names"]))
        limits.check_sheets(len(saved["sheets"]))
        grids, weights = {}, {}
        for sheet in saved["sheets"]:
            name = str(sheet["name"])
            limits.check_grid(len(sheet["rows"]), max(map(len, sheet["rows"]), default=0))
            rows = [[c if isinstance(c, str) else float(c) for c in row] for row in sheet["rows"]]
            missing = tuple(
                note(str(code), str(said), **dict(facts))
                for code, said, facts in sheet.get("missing", ())
            )
            grids[name] = Grid(rows, name, str(sheet["separator"]), missing, "whole" in sheet)
            if sheet["weight"] is not None:
                weights[name] = float(sheet["weight"])
    except DataError:
        raise
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        raise DataError("The saved cells are damaged. Upload the original file again.") from None
    limits.check_filled(sum(grid.size for grid in grids.values()))
    return Book(names, grids, weights=weights)
