"""What a reader assumed, repaired or left out: a sentence for people, and a code for programs."""

from typing import NamedTuple


class Note(NamedTuple):
    """One remark on how the data was read. Decide by `code` and `facts`, never by `text`."""

    code: str
    text: str
    facts: tuple[tuple[str, str], ...] = ()

    def fact(self, name: str) -> str | None:
        return dict(self.facts).get(name)


def note(code: str, text: str, **facts: object) -> Note:
    """Return a note, with its facts as text so that it can be stored and compared."""
    return Note(code, text, tuple((name, str(value)) for name, value in facts.items()))


STATED_TOTAL = "stated_total"
"""The file says that it has more bugs than it holds. Facts: `stated`, `rows`."""
EXPORT_CAP = "export_cap"
"""The file has exactly as many rows as trackers export at most. Facts: `rows`."""
MORE_BUGS = "more_bugs"
"""Another sheet or table of the file lists bugs too. Facts: `place`."""
SHIFTED_ROWS = "shifted_rows"
"""What was saved of the file has cells under the wrong headers; only the file itself helps."""
ALL_IN_FUTURE = "all_in_future"
"""No period of the table has begun, so its counts prove nothing."""
DAMAGED = "damaged"
"""A part of what was saved cannot be read, so the rest may be out of date."""
UNFINISHED = "unfinished"
"""The last period counts only up to a day within it."""

WITHHOLDING = frozenset({STATED_TOTAL, EXPORT_CAP, MORE_BUGS, SHIFTED_ROWS, ALL_IN_FUTURE, DAMAGED})
"""The codes of the notes that keep a verdict from being green for as long as they stand."""
