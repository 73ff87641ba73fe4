"""The test plan's progress, typed as three numbers or given as a file of results."""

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
from srgm_dashboard.web.data import period_form

_FIELDS = {"planned": "Tests planned", "run": "Run so far", "passed": "Passed so far"}


def is_wanted(release: Release) -> bool:
    """Nobody sees any of this without a test criterion or test figures."""
    return release.target.has_tests or bool(release.whole.tests)


def inputs(release: Release) -> None:
    values = _planned(release), None, None
    for key, label, value in zip(_keys(release), _FIELDS.values(), values, strict=True):
        period_form.count_input(label, key, value=value)


def typed(release: Release) -> TestReading | None:
    """The three numbers, once their form is sent. None if they were left as they were."""
    plan, run, passed = map(period_form.typed_count, _keys(release))
    if run is None and passed is None and plan in (None, _planned(release)):
        return None
    if run is None:
        raise DataError("Type the number of tests run so far too.")
    return TestReading(plan, run, passed)


def at_end(reading: TestReading, data: FailureData) -> TestProgress:
    day = data.dates[-1] if data.dates else None
    return TestProgress((replace(reading, time=data.origin + data.end, day=day),))


def for_today(release: Release) -> None:
    """An export has no weekly form, so the figures get one of their own."""
    with st.form("tests", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        inputs(release)
        add = state.callback(_add_today, release, place="tests")
        st.form_submit_button("Add today's figures", on_click=add)
    elements.refusal("tests")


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
                "Remove the latest figures",
                on_click=state.callback(_keep, release.tests.readings[:-1]),
            )
            st.button("Remove all test figures", on_click=state.callback(_keep, ()))


def _keys(release: Release) -> list[str]:
    return [f"tests_{name}_{release.whole.fingerprint}" for name in _FIELDS]


def _planned(release: Release) -> int | None:
    known = release.whole.tests
    return known.latest.planned if known else None


def _add_today(release: Release) -> None:
    if (reading := typed(release)) is None:
        raise DataError("Type the number of tests run so far.")
    progress = TestProgress((replace(reading, day=date.today()),))
    state.edit(lambda old: updating.with_tests(old, progress))


def _keep(readings: tuple[TestReading, ...]) -> None:
    state.update(tests=TestProgress(readings) if readings else None)
