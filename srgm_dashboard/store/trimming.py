"""Format 1 kept a workbook of counts whole, hidden sheets and all. Keep the usable cells of it."""

from typing import Any

from srgm_core.reading import ReadOptions, interpret
from srgm_core.reading.containers import workbooks
from srgm_dashboard.store.contents import digest_of
from srgm_dashboard.store.documents import Json, as_bytes


class Trimmer:
    """For the versions of one release, oldest first."""

    def __init__(self) -> None:
        self._decided: dict[tuple[str, bytes], bytes] = {}

    def kept(self, content: bytes, source: Json, data: Any) -> bytes:
        if not workbooks.is_workbook(content):
            return content
        key = digest_of(content), as_bytes(source["options"])
        if key not in self._decided:
            self._decided[key] = _cells(content, source, data) or content
        return self._decided[key]


def _cells(content: bytes, source: Json, data: Any) -> bytes | None:
    """None unless they read to the failures that were saved: else the user needs the rest."""
    try:
        options = ReadOptions.from_json(source["options"])
        cells = interpret(content, "", options).essentials
        read = interpret(cells, "", options).data
        failures = read.period_counts if read.times is None else read.times
        same = failures.tolist() == data.get("counts", data.get("times"))
    except (AttributeError, TypeError, ValueError):
        return None
    return cells if same else None
