import pytest

import srgm_core as srgm
from srgm_core import DataError, Target
from srgm_core.reading import ReadOptions
from srgm_core.release import bug_changes, bug_link, prior_filter
from srgm_core.release.links import checked_pattern
from tests.core.release.exports import ago, reading, row

CLOSED = {"Status": "Closed", "Resolution": "Fixed", "Resolved": ago(0)}


def test_the_blocking_list_has_the_worst_and_oldest_first():
    rows = (
        row("B-1", 9, Priority="Major"),
        row("B-2", 2),
        row("B-3", 5),
        row("B-4", 4, Priority=""),
        row("B-5", 30),
    )
    target = Target(max_open={"Blocker": 0, "Major": 10})
    found = srgm.judge(reading(*rows), target, waived=["B-5"]).blocking
    assert [(bug.key, bug.over_limit, bug.why) for bug in found] == [
        ("B-3", True, ""),
        ("B-4", True, "it has no severity"),
        ("B-2", True, ""),
        ("B-1", False, ""),
    ]


def test_changes_by_bug():
    before = reading(
        row("CLOSED"), row("BACK", **CLOSED), row("UP", Priority="Major"), row("DOWN"),
        row("WAIVED"), row("LOST"), row("LOST-2", Priority="Minor"), row("SAME"),
    )  # fmt: skip
    now = reading(
        row("CLOSED", **CLOSED), row("BACK"), row("UP"), row("DOWN", Priority="Minor"),
        row("WAIVED"), row("NEW"), row("BRIEF", **CLOSED), row("SAME", Priority="blocker"),
    )  # fmt: skip
    changes = bug_changes(before.data, now.data.waiving(["WAIVED"]))
    assert {kind: [bug.key for bug in bugs] for kind, bugs in changes._asdict().items()} == {
        "new": ["NEW"],
        "closed": ["CLOSED"],
        "reopened": ["BACK"],
        "raised": ["UP"],
        "lowered": ["DOWN"],
        "waived": ["WAIVED"],
        "gone": ["LOST", "LOST-2"],
        "vanished": ["LOST"],
        "came_and_went": ["BRIEF"],
    }
    assert changes.raised == (("UP", "Blocker", "Major"),)
    assert not any(bug_changes(None, now.data))


@pytest.mark.parametrize(
    ("pattern", "key", "link"),
    [
        ("https://t.example/{key}", "APP-1", "https://t.example/APP-1"),
        ("http://t.example/?id={key}", "#12", "http://t.example/?id=12"),
        ("https://t.example/{key}", 'a/"b" <c>', "https://t.example/a%2F%22b%22%20%3Cc%3E"),
        ("https://t.example/{key}", "", None),
        ("javascript:alert({key})", "1", None),
        ("{key}", "https://t.example", None),
    ],
)
def test_links(pattern, key, link):
    assert bug_link(pattern, key) == link


@pytest.mark.parametrize("pattern", ["t.example/{key}", "https://t.example", "https://{key}/x"])
def test_a_pattern_that_makes_no_safe_link_is_refused(pattern):
    with pytest.raises(DataError, match="pattern for links"):
        checked_pattern(pattern)


@pytest.mark.parametrize(
    "filters", [{"components": ("ui",)}, {"components": ("UI",), "severities": ("Major", "Minor")}]
)
def test_the_previous_release_is_filtered_as_this_one_is(filters):
    rows = [row(f"B-{n}", Priority="Major", Component="Core, UI") for n in range(3)]
    options = ReadOptions(**filters)
    own = reading(*rows, options=options).data
    assert prior_filter.filtered(reading(*rows).data, options).data.total == own.total
