"""Tabs that edit one release, and are stopped at any line while they save."""

import random
import sys
from dataclasses import replace
from datetime import date, timedelta

import pytest

from srgm_core import FailureData
from srgm_core.release import Target
from srgm_dashboard.release import Release, Waiver
from srgm_dashboard.release.edits import merging
from srgm_dashboard.store import ViewerError, database, transfer
from srgm_dashboard.store.draft import Draft

START = Release("4.2", FailureData.from_counts([9, 7, 5]))
RATE = ("target", "rate")
STOPPED_IN = ("draft.py", "releases.py", "database.py")


class Stop(BaseException):
    """As Streamlit's own, no `except Exception` catches it."""


def stopped(action, line):
    """Whether `action` reached its `line`-th line in the store, where it was stopped."""

    def trace(frame, event, _):
        nonlocal line
        if not frame.f_code.co_filename.endswith(STOPPED_IN):
            return None
        line -= event == "line"
        if line == 0:
            raise Stop
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        action()
    except Stop:
        return True
    finally:
        sys.settrace(before)
    return False


def target(**changes):
    return lambda release: replace(release, target=replace(release.target, **changes))


def week(count):
    return lambda release: release.edited(FailureData.from_counts([*release.full.counts, count]))


def tabs(store, release=START):
    stored = store.create(release)
    return Draft(release, stored), Draft(release, stored)


def saved(store, draft):
    draft.synchronise(store)
    return store.load(draft.id).release


@pytest.mark.slow
@pytest.mark.parametrize("is_new", [True, False])
def test_a_tab_stopped_at_any_line_never_clashes_with_itself(store, is_new):
    line, draft = 0, Draft(START)
    while True:
        line += 1
        draft = Draft(START) if is_new else draft
        draft.edit(target(rate=line))
        was_stopped = stopped(lambda: draft.synchronise(store), line)  # noqa: B023
        draft.edit(target(rate=line + 0.5))
        assert saved(store, draft).target.rate == line + 0.5
        assert (draft.state.refused, draft.state.news) == ((), ())
        assert len(store.versions(draft.id)) == 1
        if not was_stopped:
            break
    assert line > 40
    assert len(store.entries()) == (line if is_new else 1)


@pytest.mark.parametrize("seed", range(4))
def test_no_edit_is_lost_among_two_tabs_and_interruptions(store, seed):
    """One tab adds weeks, the other sets the ceiling, and both set the rate."""
    chance, drafts = random.Random(seed), tabs(store)
    counts, ceiling, wanted, arrived, clashes = [9, 7, 5], None, [None, None], set(), 0
    for step in range(1, 160):
        who = chance.randrange(2)
        draft, act = drafts[who], chance.choice(["own", "rate", "save", "stop", "stop", "answer"])
        if act == "own" and who == 0:
            counts.append(step)
            draft.edit(week(step))
        elif act == "own":
            draft.edit(target(ceiling=(ceiling := step)))
        elif act == "rate":
            wanted[who] = step
            draft.edit(target(rate=step))
        elif act == "answer" and draft.state.refused:
            keep = chance.random() < 0.5
            draft.settle(keep)
            wanted[who] = wanted[who] if keep else None
        elif act == "stop":
            stopped(lambda: draft.synchronise(store), chance.randrange(1, 250))  # noqa: B023
        elif act == "save":
            now, refused = saved(store, draft), dict(draft.state.refused)
            assert now == draft.state.release
            assert now.target.ceiling == ceiling if who else now.full.counts.tolist() == counts
            assert set(refused) <= {RATE}
            if refused:
                clashes += 1
                assert refused[RATE].target.rate == wanted[who] not in arrived
            else:
                assert wanted[who] in {None, now.target.rate, *arrived}
        arrived.add(store.load(draft.id).release.target.rate)
    end = [saved(store, draft) for draft in drafts][-1]
    assert (end.full.counts.tolist(), end.target.ceiling) == (counts, ceiling)
    assert clashes


def test_a_clash_on_one_field_stops_no_other_edit(store):
    one, other = tabs(store)
    one.edit(target(rate=1))
    one.synchronise(store)
    other.edit(target(rate=2, confidence=0.8))
    other.synchronise(store)
    other.edit(week(4))
    now = saved(store, other)
    assert (now.target, now.full.total) == (Target(1, confidence=0.8), 25)
    other.settle(keep_mine=True)
    assert saved(store, other) == replace(now, target=Target(2, confidence=0.8))


def test_waivers_and_inputs_merge_one_by_one(store):
    start = replace(START, waivers=(Waiver("A-1", "old"),), inputs=(("a", "1"),))
    one, other = tabs(store, start)
    one.edit(lambda old: replace(old, waivers=(), inputs=(("a", "2"),)))
    added = {"waivers": (*start.waivers, Waiver("A-2", "new")), "inputs": (("a", "1"), ("b", "3"))}
    other.edit(lambda old: replace(old, **added))
    one.synchronise(store)
    now = saved(store, other)
    assert (now.waivers, dict(now.inputs)) == ((Waiver("A-2", "new"),), {"a": "2", "b": "3"})


def dated(first, counts):
    days = [first + timedelta(7 * number + 6) for number in range(len(counts))]
    return FailureData.from_counts(counts, start_date=first, dates=days)


def test_a_date_stays_the_same_day_when_another_tab_moves_the_start(store):
    one, other = tabs(store, Release("4.2", dated(date(2026, 3, 9), [9, 7, 5])))
    one.edit(lambda old: old.edited(dated(date(2026, 3, 2), [1, 9, 7, 5])))
    one.synchronise(store)
    other.edit(target(planned_time=6.0))
    now = saved(store, other)
    assert now.full.date_at(now.target.planned_time) == date(2026, 4, 19)


def test_data_that_lost_a_clash_clears_nothing(store):
    start = Release("4.2", dated(date(2026, 3, 9), [9, 7]), target=Target(2, planned_time=6.0))
    one, other = tabs(store, start)
    one.edit(lambda old: old.edited(dated(date(2026, 3, 9), [9, 7, 5])))
    one.synchronise(store)
    other.edit(lambda old: old.edited(FailureData.from_counts([1, 2, 3, 4], unit="day")))
    assert saved(store, other).target == start.target
    assert [part for part, _ in other.state.refused] == [merging.DATA]


def test_a_viewer_writes_nothing_but_sees_what_others_save(store, monkeypatch):
    editor, viewer = tabs(store)
    editor.edit(week(4))
    editor.synchronise(store)
    file, stored = transfer.exported(store, [editor.id]).content, store.load(editor.id)
    monkeypatch.setattr(database, "_write_checks", {lambda: False})
    before = store.path.read_bytes()
    viewer.edit(target(rate=2))
    viewer.synchronise(store)
    Draft(START).synchronise(store)
    assert (viewer.state.release.target.rate, viewer.state.release.full.total) == (2, 25)
    for write in (
        lambda: store.create(START),
        lambda: store.save(stored, START),
        lambda: store.delete(stored.id),
        lambda: store.add_record(stored.id, {}),
        lambda: transfer.import_file(store, file),
    ):
        with pytest.raises(ViewerError, match="viewer"):
            write()
    assert store.path.read_bytes() == before
