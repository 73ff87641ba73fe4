"""The test plan's progress, typed as three numbers or given as a file of results."""

from collections.abc import Callable
from dataclasses import astuple, replace
from datetime import date

import pandas as pd
import streamlit as st

from srgm_core import DataError, FailureData
from srgm_core.data import TestProgress, TestReading
from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release
from srgm_dashboard.release.edits import updating
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import period_form, uploads

_FIELDS = {"planned": "Tests planned", "run": "Run so far", "passed": "Passed so far"}
_PROBLEM = "tests_problem"


def is_wanted(release: Release) -> bool:
    """Nobody sees any of this without a test criterion or test figures."""
    target = release.target
    return target.min_run is not None or target.min_passed is not None or bool(release.whole.tests)


def inputs(release: Release) -> Callable[[], TestReading | None]:
    """Draw the three numbers. The result gives what was typed, once the form is sent."""
    known = release.whole.tests
    planned = known.latest.planned if known else None
    keys = [f"tests_{name}_{release.whole.fingerprint}" for name in _FIELDS]
    for key, label, value in zip(keys, _FIELDS.values(), (planned, None, None), strict=True):
        period_form.count_input(label, key, value=value)

    def typed() -> TestReading | None:
        plan, run, passed = map(period_form.typed_count, keys)
        if run is None and passed is None and plan in (None, planned):
            return None
        if run is None:
            raise DataError("Type the number of tests run so far too.")
        return TestReading(plan, run, passed)

    return typed


def at_end(reading: TestReading, data: FailureData) -> TestProgress:
    day = data.dates[-1] if data.dates else None
    return TestProgress((replace(reading, time=data.origin + data.end, day=day),))


def for_today(release: Release) -> None:
    """An export has no weekly form, so the figures get one of their own."""
    with st.form("tests", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.form_submit_button("Add today's figures", on_click=_add_today, args=[inputs(release)])
    if problem := state.tab().held.pop(_PROBLEM, None):
        elements.notice(problem, "error")


def uploader() -> None:
    uploads.uploader("Test results", "tests", "button")


def history(release: Release) -> None:
    """Every reading, the latest first, and a way to be rid of wrong ones."""
    data = release.whole
    rows = [
        (each.day or formatting.number(data.origin + time), *astuple(each)[:6])
        for time, each in reversed(data.test_readings)
    ]
    names = ["Planned", "Run", "Passed", "Failed", "Blocked", "Status unknown"]
    when = "Day" if data.tests and data.tests.latest.day else formatting.sentence(data.unit)
    table = pd.DataFrame(rows, columns=[when, *names])
    table = table.astype({when: str} | dict.fromkeys(names, "Int64"))
    st.dataframe(table, hide_index=True, placeholder="–", alt="The test figures, latest first")
    if release.tests:
        with st.container(horizontal=True):
            st.button(
                "Remove the latest figures", on_click=_keep, args=[release.tests.readings[:-1]]
            )
            st.button("Remove all test figures", on_click=_keep, args=[()])


def _add_today(typed: Callable[[], TestReading | None]) -> None:
    try:
        if (reading := typed()) is None:
            raise DataError("Type the number of tests run so far.")
    except DataError as error:
        state.tab().held[_PROBLEM] = str(error)
        return
    progress = TestProgress((replace(reading, day=date.today()),))
    state.edit(lambda old: updating.with_tests(old, progress))


def _keep(readings: tuple[TestReading, ...]) -> None:
    state.update(tests=TestProgress(readings) if readings else None)
