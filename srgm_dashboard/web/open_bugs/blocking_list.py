"""The list of blocking bugs, with Waive in each row. The meeting and Open bugs both show it."""

from collections.abc import Collection, Sequence
from html import escape
from pathlib import Path

import streamlit as st

from srgm_core import DataError
from srgm_core.release.blocking import BlockingBug
from srgm_core.release.links import checked_pattern
from srgm_dashboard.present.open_bugs import blocking
from srgm_dashboard.present.open_bugs.changes import new_keys
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.release.edits import waiving
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import product_wide
from srgm_dashboard.web.open_bugs import open_limits

_STYLE = Path(__file__).with_name("blocking_list.css")
_ROWS_AT_A_TIME = 30
_ROWS, _WAIVING, _BAD_PATTERN = "blocking_rows", "blocking_waiving", "blocking_bad_pattern"


def key_markup(bug: BlockingBug) -> str:
    if bug.link is None:
        return escape(bug.key)
    return (
        f'<a href="{escape(bug.link)}" target="_blank" rel="noopener noreferrer">'
        f"{escape(bug.key)}</a>"
    )


def show(release: Release, recorded: list[Decision]) -> None:
    assessment = forecast_cache.assessment(release)
    bugs, backlog = assessment.blocking, assessment.forecast.backlog
    if backlog and not release.target.open_limits:
        open_limits.usual_button(backlog.ledger)
    if bugs:
        st.html(_STYLE)
        grouping = _options(release, bugs)
        groups = blocking.grouped(bugs, grouping) if grouping else {"": list(range(len(bugs)))}
        with st.container(gap=None, key="blocking_rows"):
            _rows(bugs, groups, new_keys(release, recorded))
    if waived := blocking.waived_line(release):
        elements.note(waived)


def _options(release: Release, bugs: Sequence[BlockingBug]) -> blocking.Grouping | None:
    with st.container(horizontal=True, vertical_alignment="center", key="blocking_options"):
        grouping = None
        if fields := blocking.groupings(bugs):
            grouping = st.selectbox(
                "Group by",
                fields,
                index=None,
                format_func=lambda field: f"By {field}",
                placeholder="Group by",
                label_visibility="collapsed",
                width=180,
                **state.local("blocking_group_view"),
            )
        if any(bug.key for bug in bugs):
            _link_pattern(release)
        st.checkbox(
            "Keep titles and owners",
            help="For this product's open bugs only. Untick it to remove them from every version.",
            **state.bound("keep_titles", release.keeps_titles, product_wide.keep_titles),
        )
        if release.keeps_titles and not any(bug.title or bug.owner for bug in bugs):
            elements.note("They appear when you upload an export that has them.")
    return grouping


def _link_pattern(release: Release) -> None:
    held = state.tab().held

    def store(typed: str) -> None:
        try:
            pattern = checked_pattern(typed)
        except DataError as error:
            held[_BAD_PATTERN] = typed, str(error)
        else:
            held.pop(_BAD_PATTERN, None)
            product_wide.set_link_pattern(pattern)

    typed, problem = held.get(_BAD_PATTERN, (release.link_pattern, None))
    with st.popover("Link the keys", key="link_keys"):
        st.text_input(
            "Address of a bug, with {key} for its key",
            placeholder="https://bugs.example.com/browse/{key}",
            width=420,
            **state.bound("link_pattern", typed, store),
        )
        if problem:
            elements.notice(problem, "error")


def _rows(bugs: Sequence[BlockingBug], groups: dict[str, list[int]], new: Collection[str]) -> None:
    held, columns = state.tab().held, blocking.columns(bugs)
    room = most = held.get(_ROWS, _ROWS_AT_A_TIME)
    head = "".join(_cell(heading, heading, "") for heading in columns)
    st.html(f'<div class="bug head">{head}</div>')
    for title, places in groups.items():
        if title and room > 0:
            st.html(f'<p class="bug-group">{escape(title)}</p>')
        for place in places[: max(room, 0)]:
            cells = {heading: texts[place] for heading, texts in columns.items()}
            _row(bugs[place], place, cells, new)
        room -= len(places)
    if len(bugs) > most:
        st.button(
            f"Show more ({len(bugs) - most:,} left)",
            on_click=held.update,
            args=[{_ROWS: most + _ROWS_AT_A_TIME}],
        )


def _row(bug: BlockingBug, place: int, cells: dict[str, str], new: Collection[str]) -> None:
    held = state.tab().held
    markup = "".join(
        _cell(heading, key_markup(bug) if heading == "Key" else escape(text), text)
        for heading, text in cells.items()
    )
    marks = "".join(f"<mark>{escape(text)}</mark>" for text in blocking.remarks(bug, new))
    with st.container(horizontal=True, wrap=False, gap=None, key=f"bug_row_{place}"):
        st.html(f'<div class="bug">{markup}{marks and f"<p>{marks}</p>"}</div>')
        if bug.key:
            # The key names the bug, so that a click cannot land on another after the list moved.
            st.button(
                "Waive",
                key=f"waive_{place}_{bug.key}",
                type="tertiary",
                on_click=held.update,
                args=[{_WAIVING: bug.key}],
            )
    if bug.key and held.get(_WAIVING) == bug.key:
        _reason_form(bug.key, f"waive_reason_{place}_{bug.key}")


def _cell(heading: str, markup: str, whole: str) -> str:
    return f'<span class="{heading.lower()}" title="{escape(whole)}">{markup}</span>'


def _reason_form(key: str, name: str) -> None:
    held = state.tab().held

    def waive() -> None:
        state.edit(lambda release: waiving.with_waivers(release, [key], state.peek(name)))
        held.pop(_WAIVING, None)

    with st.form(f"{name}_form"), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(elements.label(f"Why may {key} stay open?"), key=name, max_chars=300)
        st.form_submit_button(
            "Waive it", on_click=state.callback(waive, place=name), type="primary"
        )
        st.form_submit_button("Cancel", on_click=held.pop, args=[_WAIVING, None])
    elements.refusal(name)
