"""Whatever field a stored value gains, it is saved, exported and merged."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from datetime import UTC, date, datetime
from types import NoneType, UnionType
from typing import Literal, Union, get_args, get_origin, get_type_hints

import pytest

from srgm_core import DataError, FailureData
from srgm_core.data import TestProgress, TestReading
from srgm_core.data.bugs import STILL_OPEN, Bugs, Doubt
from srgm_core.data.notes import note
from srgm_core.reading import ReadOptions
from srgm_core.reading.options import CHOICES
from srgm_core.release import Target
from srgm_core.working_calendar import Calendar
from srgm_dashboard.release import Previous, Release, Settings, Source, TrackerQuery
from srgm_dashboard.release.edits import merging
from srgm_dashboard.release.shipped import Shipped
from srgm_dashboard.release.value import LOOKED_UP
from srgm_dashboard.store import DamagedError, Store, transfer

DAY = date(2026, 3, 2).toordinal()
BUGS = Bugs.of(
    [DAY, DAY + 8], [DAY + 1, STILL_OPEN], date(2026, 3, 20), ["Major", ""], ["ü", "b"], ["1", "2"]
).waiving(["2"])
BUGS = replace(
    BUGS,
    filtered=("Minor",),
    unsure=1,
    states=("Fixed", "Rework"),
    links=("", "https://tracker.example/2"),
    titles=("", "It crashes"),
    owners=("", "The payments team"),
    all_components=(("ü", "b"), ("b",)),
    unverified=(0,),
    doubts=(Doubt(1, "state", "Rework", "state_as"),),
    carried=(1,),
)
TESTS = TestProgress((TestReading(100, 40, 30, 8, 1, 2, 4.0, date(2026, 3, 8)),))
DATA = FailureData.from_counts(
    [1, 1],
    [1.5, 2],
    ends=[7, 14],
    unit="day",
    origin=3,
    start_date=date(2026, 3, 2),
    dates=[date(2026, 3, 8), date(2026, 3, 15)],
    effort_unit="hour",
    coverage=[0.1, 0.2],
    severities={"Minor": [0, 1], "Major": [1, 0]},
    notes=[note("left_out", "A note.", rows=2)],
    tests=TESTS,
    shipped_at=10,
    bugs=BUGS,
    open_counts={"": [0, 1]},
    covariates={"reviews": [0.5, 1]},
)
TIMES = FailureData.from_times([3, 33, 40.5], 61).between(2, 12)
BASE = Release(
    "1.0",
    FailureData.from_counts([5, 4, 3]),
    Source("a.csv", b"a", ReadOptions(), "Read."),
    previous=Previous("0.9", TIMES),
    tracker=TrackerQuery("jira", "https://tracker.example", "project = A"),
    shipped=Shipped(time=2),
)
PLACES = {
    Release: (),
    Source: ("source",),
    ReadOptions: ("source", "options"),
    Previous: ("previous",),
    Target: ("target",),
    Settings: ("settings",),
    Calendar: ("calendar",),
    TrackerQuery: ("tracker",),
    Shipped: ("shipped",),
}
BY_NAME = {"model": "weibull", "effort_curve": "logistic", "country": "DE"} | {
    name: choices[0] for name, choices in CHOICES.items()
}
BY_NAME |= {
    "state_as": ("Rework=open",),
    "severity_as": ("Highest=Blocker",),
    "counted": ("type:Defect=yes",),
    "bug_as": ("A-1=closed",),
    "skip_rows": ("2",),
}
BY_KIND = {
    str: ["Größe"],
    int: [2],
    float: [0.75],
    bool: [True, False],
    bytes: [b"\xff\x00"],
    date: [date(2026, 1, 2)],
    datetime: [datetime(2026, 1, 2, 3, 4, tzinfo=UTC)],
    TestProgress: [TESTS],
    FailureData: [DATA],
    ReadOptions: [ReadOptions(unit="day")],
}


def examples(kind):
    origin, arguments = get_origin(kind), get_args(kind)
    if kind in BY_KIND:
        return BY_KIND[kind]
    if origin is Literal:
        return list(arguments)
    if origin in (Union, UnionType):
        return [each for one in arguments if one is not NoneType for each in examples(one)]
    if origin is None:
        hints = get_type_hints(kind)
        values = {name: BY_NAME.get(name) or examples(hint)[0] for name, hint in hints.items()}
        if "start" in values:
            values["start"] = 0.5
        return [kind(**values)]
    if issubclass(origin, Mapping):
        return [{"Major": examples(arguments[1])[0]}]
    if origin is tuple and arguments[-1] is not ...:
        return [tuple(examples(one)[0] for one in arguments)]
    return [(frozenset if origin is frozenset else tuple)(examples(arguments[0])[:1])]


def changed(value, path):
    """With another value in the field at the end of `path`."""
    name, *rest = path
    if rest:
        return replace(value, **{name: changed(getattr(value, name), rest)})
    for example in (
        [BY_NAME[name]] if name in BY_NAME else examples(get_type_hints(type(value))[name])
    ):
        try:
            if (other := replace(value, **{name: example})) != value:
                return other
        except DataError:
            continue
    pytest.fail(f"Give {type(value).__name__}.{name} an example in BY_NAME")


PATHS = [(*place, member.name) for kind, place in PLACES.items() for member in fields(kind)]
PATHS = [path for path in PATHS if path[0] not in LOOKED_UP]
every_field = pytest.mark.parametrize("path", PATHS, ids=".".join)


@every_field
def test_a_field_is_saved_and_exported(store, tmp_path, path):
    release, other = changed(BASE, path), Store(tmp_path / "other.sqlite")
    stored = store.save(store.create(BASE), release)
    assert store.load(stored.id) == stored
    transfer.import_file(other, transfer.exported(store, [stored.id]).content)
    assert other.load(stored.id).release == replace(release, sample=None)


@every_field
def test_a_field_is_merged(path):
    mine = changed(BASE, path)
    elsewhere = {"product": "Billing"} if path == ("name",) else {"name": "2.0"}
    theirs = replace(BASE, **elsewhere)
    assert merging.changed(BASE, mine)
    assert merging.clashes(BASE, mine, theirs) == []
    assert merging.merged(BASE, mine, theirs) == replace(mine, **elsewhere)
    assert merging.merged(BASE, theirs, mine) == replace(mine, **elsewhere)


def test_every_nested_value_is_tried():
    kinds = {one for hint in get_type_hints(Release).values() for one in (hint, *get_args(hint))}
    assert {kind for kind in kinds if is_dataclass(kind)} <= {*PLACES, FailureData, TestProgress}


@pytest.mark.parametrize("value", [DATA, BUGS], ids=["data", "bugs"])
def test_the_example_data_leaves_no_field_empty(value):
    """Otherwise the tests above would not see that field being lost."""
    held = {member.name: getattr(value, member.name) for member in fields(value)}
    empty = [
        name for name, v in held.items() if v is None or (hasattr(v, "__len__") and not len(v))
    ]
    assert empty in ([], ["times"])


@pytest.mark.parametrize(
    "damage",
    [{"keys": ("1",)}, {"titles": ("One",)}, {"carried": (2,)}, {"closed": BUGS.found - 1}],
)
def test_bugs_that_do_not_add_up_are_damage(store, damage):
    stored = store.create(Release("1.0", replace(DATA, bugs=replace(BUGS, **damage))))
    with pytest.raises(DamagedError, match="do not add up"):
        store.load(stored.id)
