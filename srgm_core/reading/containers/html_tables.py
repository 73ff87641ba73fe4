"""HTML to a grid. Several trackers' "Excel" exports are HTML; Excel 2003 XML is much the same."""

import html
import re
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import pairwise

from srgm_core.reading import limits
from srgm_core.reading.cells.grid import Grid
from srgm_core.reading.containers import records

# The standard library's parser takes a minute for a file at the size limit.
_TAG = re.compile(r"<(/?)(?:ss:)?(table|tr|row|td|th|cell)\b([^<>]*)>", re.IGNORECASE)
_UNSEEN = re.compile(r"<!--|<(script|style|comment)\b", re.IGNORECASE)
_BREAK = re.compile(r"<(?:br|/p|/div|/li|/h\d|/?t[dhr])\b[^<>]*>", re.IGNORECASE)
_OTHER_TAG = re.compile(r"<[a-zA-Z/!?][^<>]*>")
_SPAN = re.compile(r"(colspan|rowspan|index|mergeacross)\s*=\s*[\"']?(\d{1,5})", re.IGNORECASE)
_WIDEST_SPAN = 100
_LONGEST_CELL = 10_000
_CARD = re.compile(r"\[([A-Z][A-Z\d_]*-\d+)\]")
_CARD_DATE = re.compile(r"(\S{2,20}):\s*(\d{1,4}[-/.]\w{1,9}\.?[-/.]\d{2,4})")
_LONGEST_FIELD = 80
_SHOWN = re.compile(r"Displaying (?:issues 1 to )?(\d{1,9}) of (\d{1,9}) (?:matching )?issues")
_HEAD = 50_000


def is_html(content: str) -> bool:
    return bool(content.lstrip().startswith("<") and re.search(r"(?i)<(ss:)?table\b", content))


@dataclass
class _Tables:
    rows: list[list[str]] = field(default_factory=list)
    covered: dict[int, int] = field(default_factory=dict)
    """For a column, the last row that a cell above reaches down to."""
    widest: int = 0
    """Of the current table's rows."""
    cells: int = 0

    def open_table(self) -> None:
        self.rows += [[]] * bool(self.rows)
        self.covered, self.widest = {}, 0

    def add_cell(self, attributes: str, inside: str) -> None:
        spans = {name.lower(): int(size) for name, size in _SPAN.findall(attributes)}
        row = self.rows[-1] = self.rows[-1] or []
        before = len(row)
        row += [""] * (spans.get("index", 0) - 1 - len(row))
        while self.covered.get(len(row), 0) >= len(self.rows):
            row.append("")
        if "rowspan" in spans:
            self.covered[len(row)] = len(self.rows) + spans["rowspan"] - 1
        merged = min(spans.get("colspan", 1) - 1 + spans.get("mergeacross", 0), _WIDEST_SPAN)
        row += [_plain(inside), *[""] * merged]
        self.widest, self.cells = max(self.widest, len(row)), self.cells + len(row) - before
        limits.check_grid(len(self.rows), self.widest)
        limits.check_filled(self.cells)


def from_html(content: str) -> Grid:
    limits.check_tags(content.count("<") + content.count("&") // 2)
    content = _visible(content)
    tables, cell, nested = _Tables(), None, 0
    for tag in _TAG.finditer(content):
        name, closing = tag[2].lower(), bool(tag[1])
        # A table in a description belongs to its cell; one in a page's frame does not.
        if name == "table" and (nested or (cell and not closing and tables.widest > 2)):
            nested += -1 if closing else 1
            continue
        if nested:
            continue
        if cell:
            tables.add_cell(cell[3], content[cell.end() : tag.start()])
        cell = tag if not closing and name in ("td", "th", "cell") and tables.rows else None
        if not closing and name == "table":
            tables.open_table()
        elif not closing and name in ("tr", "row"):
            tables.rows.append([])
            limits.check_grid(len(tables.rows), 0)
    if cell:
        tables.add_cell(cell[3], content[cell.end() :])
    grid = _from_cards(tables.rows) or Grid(tables.rows)
    # Jira says above the table how many of the matching issues it shows.
    shown = _SHOWN.search(_OTHER_TAG.sub("", content[:_HEAD]))
    return replace(grid, missing=records.missing(int(shown[1]), int(shown[2]))) if shown else grid


def _visible(content: str) -> str:
    """Without comments, scripts and styles."""
    pieces, position = [], 0
    while opening := _UNSEEN.search(content, position):
        pieces.append(content[position : opening.start()])
        end = re.compile(f"</{opening[1]}>" if opening[1] else "-->", re.IGNORECASE)
        closing = end.search(content, opening.end())
        position = closing.end() if closing else len(content)
    return "".join([*pieces, content[position:]])


def _plain(inside: str) -> str:
    inside = inside[:_LONGEST_CELL]
    if "<" in inside:
        inside = _OTHER_TAG.sub("", _BREAK.sub(" ", inside))
    return " ".join(html.unescape(re.sub(r"&#\d{9,}", "", inside)).split())


def _from_cards(rows: list[list[str]]) -> Grid | None:
    """Jira's printable details: a heading "[KEY-1] ... Created: ...", then labelled fields."""
    cards: list[dict[str, str]] = []
    for row in rows:
        cells = [cell for cell in row if cell]
        if len(cells) == 1 and (key := _CARD.match(cells[0])):
            if days := _CARD_DATE.findall(cells[0][-400:]):
                cards.append({"Issue key": key[1], **dict(days)})
        elif cards:
            for label, value in pairwise(row):
                if label.endswith(":") and max(len(label), len(value)) <= _LONGEST_FIELD:
                    cards[-1].setdefault(label[:-1], "" if value == "None" else value)
    if not cards:
        return None
    uses = Counter(name for card in cards for name in card)
    names = [name for name, count in uses.items() if count > len(cards) / 2 or name == "Resolved"]
    limits.check_grid(len(cards), len(names))
    return Grid([names, *([card.get(name, "") for name in names] for card in cards)])
