"""How every saved release stands: as text, Markdown or JSON, on one page or on one slide."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from datetime import date

from srgm_dashboard import __version__
from srgm_dashboard.present.history import standing
from srgm_dashboard.present.history.standing import Standing
from srgm_dashboard.report import as_text, formats, printable, templates

TITLE = "All releases"
_NONE = "No release is saved."
_SLIDE_SIZES = (15, 14, 13, 12, 11, 10, 9)
_JSON_KEYS = (
    *("id", "product", "name", "outcome", "label", "reason", "chance"),
    *("blocking", "blocking_change", "decision", "date", "scope", "stale"),
)


def text(standings: Sequence[Standing], today: date) -> bytes:
    lines = [_heading(today)] if standings else [_NONE]
    for product, own in standing.by_product(standings).items():
        lines += ["", product or "No product"]
        for each in own:
            name, label, why, *figures = each.cells
            named = zip(standing.HEADINGS[3:], figures, strict=True)
            more = [f"{heading}: {cell}." for heading, cell in named if cell]
            lines.append(" ".join([f"- {name}: {label}.", why, *more]))
    return ("\n".join(map(printable.line, lines)) + "\n").encode()


def markdown(standings: Sequence[Standing], today: date) -> bytes:
    headings, rows = standing.table(standings)
    cells = [headings, ["---"] * len(headings), *([*map(as_text.escaped, row)] for row in rows)]
    table = "\n".join(f"| {' | '.join(row)} |" for row in cells)
    return f"**{_heading(today)}**\n\n{table if rows else _NONE}\n".encode()


def as_json(standings: Sequence[Standing], today: date) -> bytes:
    releases = [
        {key: None if (value := asdict(each)[key]) == "" else value for key in _JSON_KEYS}
        for each in _in_order(standings)
    ]
    document = {"version": __version__, "date": today.isoformat(), "releases": releases}
    return (json.dumps(document, indent=2) + "\n").encode()


def page(standings: Sequence[Standing], today: date) -> bytes:
    products = standing.by_product(standings)
    return templates.rendered(
        "status.html", title=_heading(today), headings=standing.HEADINGS, products=products
    )


def slide(standings: Sequence[Standing], today: date) -> bytes:
    """The type shrinks until all fit. Only what 9 points cannot hold goes to a second slide."""
    from srgm_dashboard.report.slides import deck
    from srgm_dashboard.report.slides.topic import Cell, Topic

    slides, table = deck.new(TITLE), standing.table(standings)
    topic = Topic(slides, TITLE, f"As of {today.day} {today:%b %Y}. Those at risk come first.")
    tones = [[Cell(), Cell(), Cell(tone=each.tone)] for each in _in_order(standings)]
    size = next((size for size in _SLIDE_SIZES if topic.fits(table, size)), _SLIDE_SIZES[-1])
    topic.table(table, tones, size)
    return deck.saved(slides)


def _in_order(standings: Sequence[Standing]) -> list[Standing]:
    return [each for own in standing.by_product(standings).values() for each in own]


def _heading(today: date) -> str:
    return f"{TITLE}, {today.day} {today:%b %Y}"


FORMATS = {
    "text": formats.FORMATS["text"]._replace(label="Plain text", write=text),
    "markdown": formats.FORMATS["markdown"]._replace(label="Markdown", write=markdown),
    "json": formats.FORMATS["json"]._replace(label="JSON", write=as_json),
    "html": formats.FORMATS["html"]._replace(label="A page to print", write=page),
    "pptx": formats.FORMATS["pptx"]._replace(label="One slide", write=slide),
}
