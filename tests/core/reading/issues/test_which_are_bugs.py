import json
from datetime import date, timedelta

import pytest

from srgm_core import DataError
from srgm_core.reading import ReadOptions, interpret, remembering

MONDAY = date(2026, 3, 2)


def table(header, *kinds, weeks=4):
    """One row of each kind in every week, after a key and a day."""
    rows = [
        f"A-{len(kinds) * week + n},{MONDAY + timedelta(7 * week + 4)},{kind}"
        for week in range(weeks)
        for n, kind in enumerate(kinds)
    ]
    return "\n".join([header, *rows]).encode()


def github(*kinds):
    issues = [{"number": n, "createdAt": "2026-03-06", **kind} for n, kind in enumerate(kinds)]
    return json.dumps(issues).encode()


def read(content, **options):
    return interpret(content, "", ReadOptions(**options))


@pytest.mark.parametrize(
    ("header", "bug", "other", "closed", "rejected"),
    [
        ("#,Angelegt,Tracker,Status", "Fehler", "Feature", "Erledigt", "Abgewiesen"),
        ("#,Creato,Tracker,Stato", "Segnalazione", "Funzione", "Chiuso", "Rifiutato"),
        ("#,Skapad,Ärendetyp,Status", "Bugg", "Funktionalitet", "Stängd", "Avslagen"),
        ("#,Létrehozva,Típus,Státusz", "Hiba", "Fejlesztés", "Lezárt", "Elutasított"),
        ("#,Oluşturulma,İş tipi,Durum", "Hata", "Özellik", "Kapatıldı", "Reddedildi"),
        ("#,Создано,Трекер,Статус", "Ошибка", "Улучшение", "Закрыта", "Отклонена"),
        ("#,作成日,トラッカー,ステータス", "バグ", "機能", "終了", "却下"),
        ("#,创建于,跟踪,状态", "错误", "功能", "已关闭", "已拒绝"),
        ("#,등록,유형,상태", "결함", "새기능", "완료", "거절"),
    ],
)
def test_common_languages_need_no_question(header, bug, other, closed, rejected):
    reading = read(table(header, f"{bug},{closed}", f"{other},{closed}", f"{bug},{rejected}"))
    assert (reading.data.total, reading.questions) == (4, ())
    assert reading.states.kept == (closed,)


UNKNOWN = table("Key,Created,Tegund,Lausn", "Villa,Lagað", "Villa,Afrit", "Verk,Lagað")


def test_columns_in_an_unknown_language_are_asked_about_with_their_counts():
    reading = read(UNKNOWN)
    types, outcomes = reading.questions
    assert reading.data.total == 12
    assert types.text.startswith("Which of these are bugs? Tegund: Villa (8), Verk (4).")
    assert outcomes.values == (("Lagað", 8), ("Afrit", 4))


def test_the_saved_part_of_the_file_takes_the_answers():
    reading, options = read(UNKNOWN), ReadOptions()
    for question, chosen in zip(reading.questions, (["Villa"], ["Lagað"]), strict=True):
        options = question.answered(options, question.choosing(chosen))
    answered = interpret(reading.essentials, "", options)
    assert (answered.data.total, answered.questions) == (4, ())


def test_confirming_what_was_assumed_changes_no_count():
    reading = read(UNKNOWN)
    for question in reading.questions:
        options = question.answered(ReadOptions(), question.choosing(question.assumed))
        again = interpret(UNKNOWN, "", options)
        assert (again.data.total, len(again.questions)) == (12, 1)


def test_a_sorted_column_is_asked_about_however_late_its_second_value():
    content = table("Key,Created,Tegund", *["Villa"] * 2500, "Verk", weeks=1)
    assert read(content).questions[0].values == (("Villa", 2500), ("Verk", 1))


def test_people_are_neither_asked_about_nor_saved():
    reading = read(table("Key,Created,Umsjón", "Ann Example", "Bob Example"))
    assert not reading.questions
    assert b"Example" not in reading.essentials


def test_an_unknown_type_beside_bugs_is_asked_about():
    reading = read(table("Key,Created,Type", "Bug", "Story", "Incident"))
    assert reading.data.total == 4
    assert (("Bug", "Incident"), "Also Incident") in reading.questions[0].answers


def test_kinds_of_defect_are_all_defects():
    assert read(table("Key,Created,Type", "Logic error", "Layout", "Data")).data.total == 12


def test_a_feature_among_kinds_of_defect_is_none():
    assert read(table("Key,Created,Type", "UI", "Documentation", "Feature")).data.total == 8


def test_a_category_tells_the_bugs_where_the_type_does_not():
    assert read(table("Key,Created,Type,Category", "Task,Bug", "Task,Feature")).data.total == 4


@pytest.mark.parametrize(
    "label", ["bug", "type: bug", "kind/bug", "C-bug", "🐛 Bug", ":bug: bug", "bug::functional"]
)
def test_labels_that_mark_a_bug(label):
    assert read(github({"labels": [label]}, {"labels": ["docs"]})).data.total == 1


@pytest.mark.parametrize("label", ["area: error handling", "debug", "not a bug", "area/error"])
def test_labels_that_do_not(label):
    assert read(github({"labels": [label]}, {"labels": ["bug"]})).data.total == 1


def test_type_or_label_row_by_row_and_never_a_pull_request():
    content = github(
        {"issueType": {"name": "Bug"}, "labels": []},
        {"issueType": None, "labels": [{"name": "bug"}, {"name": "crash-on-invalid"}]},
        {"issueType": {"name": "Feature"}, "labels": []},
        {"labels": [{"name": "bug"}], "pull_request": {"url": "x"}},
        {"labels": [{"name": "bug"}], "html_url": "https://example.org/a/b/pull/5"},
    )
    reading = read(content)
    assert reading.data.total == 2
    assert read(reading.essentials, types=()).data.total == 3


@pytest.mark.parametrize(
    ("state", "counts"),
    [
        ("Closed - Duplicate", False),
        ("Works as designed", False),
        ("Removed", False),
        ("Fix Rejected", True),
        ("Rejected by QA", True),
        ("Possible duplicate", True),
        ("Won't Fix", True),
    ],
)
def test_which_states_reject_the_report(state, counts):
    assert read(table("Key,Created,Status", "Done", state)).data.total == 4 + 4 * counts


@pytest.mark.parametrize(
    ("header", "kept", "dropped", "option"),
    [("Type", "Bug", "Task", "types"), ("Resolution", "Fixed", "Invalid", "excluded_resolutions")],
)
def test_a_default_filter_that_makes_the_trend_is_asked_about(header, kept, dropped, option):
    rows = [
        f"A-{n},{MONDAY + timedelta(n)},{kept if n < 40 or n % 20 == 0 else dropped}"
        for n in range(101)
    ]
    [question] = read("\n".join([f"Key,Created,{header}", *rows]).encode()).questions
    assert (question.option, question.answers[-1][0]) == (option, ())
    assert not read(table(f"Key,Created,{header}", kept, dropped, weeks=50)).questions


@pytest.mark.parametrize(("size", "warned"), [(1000, True), (1001, False), (10_000, True)])
def test_an_export_of_a_round_size_may_be_cut(size, warned):
    assert bool(read(table("Key,Created,Status", *["Done"] * size, weeks=1)).warnings) == warned


def test_a_list_with_no_header_is_not_added_up():
    rows = [f"{n},2026-03-{n + 1:02}T1{n}:00:00Z,Crash number {n},0,{n % 3}" for n in range(1, 9)]
    assert read("\n".join(rows).encode()).data.total == 8


def test_a_templates_hints_are_skipped_but_a_mistyped_date_is_not():
    rows = table("ID,Created,Title,Status", "x,Open").decode().splitlines()
    hinted = read("\n".join([rows[0], ",<day>,<title>,<state>", *rows[1:]]).encode())
    assert (hinted.data.total, hinted.preview.rows[0].left_out) == (4, "a template's hints")
    with pytest.raises(DataError, match="Row 2"):
        read("\n".join([rows[0], "A-9,soon,Crash,Open", *rows[1:]]).encode())


def test_the_preview_gives_roles_and_reasons():
    preview = read(table("Key,Created,Title,Type", "x,Bug", "y,Story", weeks=9)).preview
    assert dict(zip(preview.columns, preview.roles, strict=True)) == {
        "Created": "Day found",
        "Key": "Key",
        "Type": "Type",
        "Title": "",
    }
    assert [(row.line, row.left_out) for row in preview.rows[:2]] == [(2, ""), (3, "Story")]
    assert (preview.size, preview.left_out) == (18, 9)


def test_answers_carry_over_only_to_a_file_with_the_same_columns():
    options = ReadOptions(types=("Villa",), tested_from=MONDAY, tested_until=date(2026, 4, 5))
    assert remembering.for_next_release(options, UNKNOWN, UNKNOWN) == ReadOptions(types=("Villa",))
    other = table("Key,Created,Type", "Bug", "Story")
    assert remembering.for_next_release(ReadOptions(types=()), UNKNOWN, other) == ReadOptions()
    assert remembering.for_newer_file(options).to_json().keys() == {"types", "tested_from"}


def test_a_category_beside_a_type_is_the_component():
    reading = read(table("#,Created,Tracker,Status,Category", "Bug,New,Cart", "Bug,Closed,Tills"))
    assert (reading.questions, reading.data.bugs.components[:2]) == ((), ("Cart", "Tills"))


def test_a_category_without_a_type_is_asked_about():
    [question] = read(table("Id,Created,Status,Category", "new,Cart", "closed,Tills")).questions
    assert (question.option, question.values) == ("types", (("Cart", 4), ("Tills", 4)))
