"""A fetch in the place of an uploaded file."""

import re
from urllib.parse import unquote

from srgm_core.reading import ReadOptions
from srgm_dashboard.release import TrackerQuery
from srgm_dashboard.trackers.fetching import Fetched

_ABOUT_THE_FILE = (
    "sheet",
    "block",
    "encoding",
    "separator",
    "quoting",
    "layout",
    "direction",
    "row_order",
    "date_order",
    "dates_mark",
    "decimal_mark",
    "gaps",
    "effort_layout",
    "tests_layout",
    "unit",
    "observed_until",
    "last_row",
    "complete",
    "header_row",
    "skip_rows",
    "dates_swapped",
    "closed_layout",
)
_PROJECT = re.compile(r"""project(?:_id|])?\s*=\s*(?:["']([^"']+)|([\w-]+))""", re.IGNORECASE)


def file_name(tie: TrackerQuery) -> str:
    """Named after the project, since a new release is named after its file."""
    path = tie.query.partition("?")[0]
    if named := _PROJECT.search(tie.query):
        path = named[1] or named[2]
    elif not re.fullmatch(r"[\w./+-]+", path):
        path = unquote(tie.url)
    return f"{path.strip('/').rpartition('/')[2]}.csv"


def options_for(options: ReadOptions, fetched: Fetched) -> ReadOptions:
    """An upload's filters carry over. Its sheet, its encoding and its own columns do not."""
    headers = {"", *fetched.table.columns}

    def fits(option: str, value: str | list[str]) -> bool:
        if option.endswith(("_column", "_columns")):
            return headers.issuperset([value] if isinstance(value, str) else value)
        return option not in _ABOUT_THE_FILE

    kept = {option: value for option, value in options.to_json().items() if fits(option, value)}
    return ReadOptions.from_json(kept)
