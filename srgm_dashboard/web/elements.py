"""The pieces that pages are built from. Each takes plain text, and shows it as plain text."""

import re
from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import Literal

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from srgm_dashboard.present import formatting, spreadsheet
from srgm_dashboard.present.charts import theme
from srgm_dashboard.present.meeting import cautions
from srgm_dashboard.present.tables import Sheet
from srgm_dashboard.release import Release, samples
from srgm_dashboard.server.downloads import File, Offer
from srgm_dashboard.web import navigation, state

Tone = Literal["info", "good", "warning", "error"]
_LIKE_A_BUTTON = (
    "display:block;box-sizing:border-box;padding:0.4rem 0.75rem;border:1px solid #c9d1db;"
    "border-radius:0.5rem;background:white;color:inherit;font-size:0.875rem;text-align:center;"
    "text-decoration:none;white-space:nowrap"
)


def title(text: str, release: Release | None = None) -> None:
    """The page's heading; with a release, also which data this is, and the look-back warning."""
    heading(text, release)
    if release:
        look_back(release)


def heading(text: str, release: Release | None, alert: str | None = None) -> None:
    about = ""
    if release:
        scope = cautions.scope(release) if release.has_data else "no data yet"
        about = f"<b>{escape(release.name)}</b><i> · </i>{escape(scope)}"
        about += f" <mark>{escape(alert)}</mark>" if alert else ""
    st.html(f'<div class="page-title"><h1>{escape(text)}</h1><span>{about}</span></div>')


def look_back(release: Release) -> None:
    if warning := formatting.look_back(release):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            notice(warning, "warning")
            st.button("Back to today", on_click=state.updating(last=None))


def start(page: str, sample_id: str = samples.DEFAULT) -> Release:
    """Head a page that analyses the open release. With none open, offer one and stop."""
    release = state.current()
    title(navigation.TITLES[page], release)
    if release is None:
        needs("This page needs failure data.", sample_id)
        st.stop()
    return release


def offer_sample(sample_id: str) -> None:
    st.button(
        f"Try the sample: {samples.SAMPLES[sample_id].title}",
        on_click=state.open_sample,
        args=[sample_id],
        key=f"offer_{sample_id}",
    )


def link(page: str, text: str) -> None:
    st.page_link(navigation.script(page), label=f"{text} →")


def answer(text: str) -> None:
    st.html(f'<p class="answer">{escape(text)}</p>')


def plain(text: str) -> None:
    st.html(f'<p class="plain">{escape(text)}</p>')


def note(text: str) -> None:
    st.html(f'<p class="note">{escape(text)}</p>')


def notice(text: str, tone: Tone = "info") -> None:
    role = "alert" if tone == "error" else "status"
    st.html(f'<div class="notice {tone}" role="{role}">{escape(text)}</div>')


def warning_row(text: str) -> DeltaGenerator:
    """A warning, with room beside it for the buttons that settle it."""
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with row:
        notice(text, "warning")
    return row


def refusal(place: str, consequence: str = "") -> None:
    """Say once why a `state.callback` of this place was refused, if one was."""
    held, name = state.tab().held, f"refusal_{place}"
    if text := held.get(name):
        notice(f"{text} {consequence}".strip(), "error")
        held.pop(name, None)


def figures(items: Iterable[tuple[str, str, str]]) -> None:
    """A row of headline figures, each a label, a value and a line under it."""
    cells = "".join(
        f"<div><dt>{escape(name)}</dt><dd>{escape(value)}<small>{escape(more)}</small></dd></div>"
        for name, value, more in items
    )
    st.html(f'<dl class="figures">{cells}</dl>')


def facts(headings: Sequence[str], rows: Iterable[Sequence[str]], compact: bool = False) -> None:
    """A short table of words and rounded numbers, in large type. `compact` is for many columns."""
    head = "".join(f'<th scope="col">{escape(text)}</th>' for text in headings)
    body = "".join(
        "<tr>" + "".join(f"<td>{escape(text)}</td>" for text in row) + "</tr>" for row in rows
    )
    kind = "facts compact" if compact else "facts"
    st.html(f'<table class="{kind}"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>')


def chart(figure: go.Figure, name: str, stretch: bool = False) -> None:
    """`name` says what it shows, for screen readers and for the PNG's file name."""
    if stretch:
        figure.update_layout(height=None)
    st.plotly_chart(
        figure,
        theme=None,
        config=theme.config(name),
        key=f"chart_{name}",
        alt=name,
        height="stretch" if stretch else "content",
    )


def sheet(
    table: Sheet, columns: Sequence[str] | None = None, whole: Callable[[], Sheet] | None = None
) -> None:
    """A sortable table. Its download has every digit and column, also those only `whole` has."""
    st.dataframe(
        table.rounded(),
        hide_index=True,
        column_order=columns,
        column_config={name: {"help": label(text)} for name, text in table.meanings.items()},
        placeholder="–",
        alt=table.title,
    )
    download(
        "Download the table",
        lambda: spreadsheet.csv_bytes((whole() if whole else table).frame),
        f"{formatting.slug(table.title)}.csv",
        "text/csv",
        key=f"download_{table.title}",
    )


def download(
    text: str, make: Callable[[], bytes], name: str, mime: str, key: str, width: int | None = None
) -> None:
    """A button for a file. `make` runs on a click, outside the script, so has no session."""
    file, offers = File(name, mime, make), st.session_state.setdefault("offered_files", {})
    offer = offers[key] = offers.get(key) or Offer(file)
    offer.file = file
    link = f'<a role="button" href="{escape(offer.url)}" download style="{_LIKE_A_BUTTON}">'
    st.html(f"{link}{escape(text)}</a>", width=width or "content")


def views(name: str, options: Sequence[str]) -> str:
    """A row of views, of which the page works out only the chosen one."""
    chosen = st.segmented_control(
        "View",
        options,
        default=options[0],
        required=True,
        label_visibility="collapsed",
        **state.local(f"{name}_view"),
    )
    return chosen or options[0]


def paragraphs(texts: Iterable[str]) -> None:
    for text in texts:
        plain(text)


def method(texts: Iterable[str], formula: str | None = None) -> None:
    with st.expander("Method"):
        if formula:
            st.latex(formula)
        paragraphs(texts)


def toolbar(key: str | None = None) -> DeltaGenerator:
    """The row between the answer and the chart: views, then options."""
    return st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute", key=key
    )


def toast(text: str) -> None:
    st.toast(label(text), duration="long")


def needs(text: str, sample_id: str) -> None:
    """Say what the data lacks, and offer a sample that has it."""
    answer(text)
    with st.container(horizontal=True, vertical_alignment="center"):
        offer_sample(sample_id)
        link("data", "Load your own data")


def label(text: str) -> str:
    """Text for a widget's label, option or help, all of which Streamlit reads as Markdown."""
    # Links, emoji and icons are found even in escaped text; a word joiner breaks them unseen.
    joined = re.sub(
        r"(:(?! )|@|www|-(?=[->])|[<>](?=[=-]))", "\\1\u2060", text, flags=re.IGNORECASE
    )
    # Screen readers hear the backslashes, so punctuation that cannot start Markdown gets none.
    special = r"([#$&*<>\[-`|~]|:(?! )|^[-+=]|(?<=\d)[.)](?= |$))"
    return re.sub(special, r"\\\1", " ".join(joined.split()))
