import pytest

import srgm_core as srgm
from srgm_core import DataError, FailureData
from srgm_core.backlog import ledger_of
from srgm_dashboard.release.edits import typed_data

EXPORT = b"""Issue key,Issue Type,Priority,Created,Resolved
A-1,Bug,Low,2026-03-02,2026-03-04
A-2,Story,Low,2026-03-03,
A-3,Bug,High,2026-03-09,
A-4,Bug,Low,2026-03-10,
"""
TOTALS = FailureData.from_counts([5, 4], open_counts={"": [3, 5]}, notes=["A note."])
BY_SEVERITY = FailureData.from_counts(
    [5, 4], severities={"High": [1, 1], "Low": [4, 3]}, open_counts={"High": [1, 0], "Low": [6, 2]}
)


def typed(data, kind, edits):
    return typed_data.from_rows(typed_data.with_edits(typed_data.rows_of(data, kind), edits), data)


def lists(table):
    return {name: values.tolist() for name, values in table.items()}


def test_typing_over_an_unfinished_week_keeps_its_severities_bugs_and_notes():
    export = srgm.read(EXPORT, name="export.csv")
    data = typed_data.with_period(export, 5)
    assert lists(data.severities) == {"Low": [1, 1], "High": [0, 1], "Not set": [0, 3]}
    assert data.bugs is export.bugs
    assert any("Story" in note for note in data.notes)
    assert [note for note in export.notes if note not in data.notes] == [
        note for note in export.notes if "is unfinished" in note
    ]
    assert (ledger_of(data).outdated, ledger_of(data).typed) == (True, 3)


def test_fewer_than_the_export_has_are_refused():
    with pytest.raises(DataError, match="already has 2 in that week"):
        typed_data.with_period(srgm.read(EXPORT, name="export.csv"), 1)


@pytest.mark.parametrize(("kind", "number"), [("Open", 6), ("Closed", 1)])
def test_the_form_takes_open_or_closed(kind, number):
    data = typed_data.with_period(TOTALS, 2, backlog={"": number}, kind=kind)
    assert (lists(data.open_counts), data.notes) == ({"": [3, 5, 6]}, ("A note.",))


def test_the_form_takes_each_severity():
    closed = {"High": 1, "Low": 3}
    data = typed_data.with_period(BY_SEVERITY, {"High": 2, "Low": 1}, backlog=closed, kind="Closed")
    assert lists(data.open_counts) == {"High": [1, 0, 1], "Low": [6, 2, 0]}


@pytest.mark.parametrize(
    ("kind", "number", "message"),
    [
        ("Closed", 8, "8 closed bugs are more than the 7"),
        ("Open", 12, "12 open bugs are more than the 11"),
        ("Open", None, "the number of open bugs is missing"),
        ("Closed", None, "the number of closed bugs is missing"),
    ],
)
def test_the_form_refuses_what_cannot_be(kind, number, message):
    with pytest.raises(DataError, match=f"Period 3: {message}"):
        typed_data.with_period(TOTALS, 2, backlog={"": number}, kind=kind)


@pytest.mark.parametrize("kind", [None, "Open", "Closed"])
@pytest.mark.parametrize(
    "data",
    [
        TOTALS,
        BY_SEVERITY,
        FailureData.from_counts([5, 0], open_counts={"": [1, 3]}),
        FailureData.from_counts([5, 4], open_counts={"Blocker": [1, 2]}),
        FailureData.from_counts([5, 4], [1, 2], covariates={"E": [1, 2], "F": [3, 4]}),
        srgm.read(EXPORT, name="export.csv"),
    ],
)
def test_an_untouched_grid_changes_nothing(data, kind):
    assert typed(data, kind, {}) == data


def test_the_grid_adds_closings_to_counts_and_names_a_bad_row():
    counts = FailureData.from_counts([5, 4])
    data = typed(counts, "Closed", {"edited_rows": {0: {"Closed": 2}, 1: {"Closed": 6}}})
    assert lists(data.open_counts) == {"": [3, 1]}
    with pytest.raises(DataError, match="Period 2: 8 closed bugs are more than the 7"):
        typed(counts, "Closed", {"edited_rows": {0: {"Closed": 2}, 1: {"Closed": 8}}})


def test_a_typed_period_extends_the_activities():
    data = FailureData.from_counts([5], [1], covariates={"E": [1], "F": [3]})
    added = typed_data.with_period(data, 2, 7, activities={"F": 4})
    assert lists(added.covariates) == {"E": [1, 7], "F": [3, 4]}
