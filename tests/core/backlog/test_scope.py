import pytest

from srgm_core.backlog import worst_first
from srgm_core.backlog.scope import Levels
from srgm_core.data.severities import unused_levels


def levels(*names, filtered=()):
    return Levels(worst_first(names), unused_levels([*names, *filtered]), filtered)


@pytest.mark.parametrize(
    "ordered",
    [
        ["Blocker", "Critical", "Major", "normal", "Minor", "Trivial", "Odd", "Not set"],
        ["Highest", "High", "Medium", "Low", "Lowest"],
        ["P0", "P1", "P2"],
        ["1 - Critical", "2 - High", "3 - Medium"],
        ["Kritisch", "Hoch", "Mittel", "Niedrig"],
    ],
)
def test_severities_are_put_worst_first(ordered):
    assert list(worst_first(reversed(ordered))) == ordered


@pytest.mark.parametrize(
    ("name", "covered"),
    [
        ("blockers", ["Blocker"]),
        ("Critical", ["Critical"]),
        ("Critical and worse", ["Blocker", "Critical"]),
        ("major+", ["Blocker", "Critical", "Major"]),
        ("Blocker + minor", ["Blocker", "Minor"]),
        ("", ["Blocker", "Critical", "Major", "Minor", "Not set"]),
    ],
)
def test_a_limit_covers_what_it_names(name, covered):
    scope = levels("Minor", "Major", "Not set", "Critical", "Blocker").scope(name)
    assert (list(scope.severities), scope.problem) == (covered, None)


def test_a_word_finds_its_numbered_level():
    assert levels("1 - Critical", "2 - High").scope("critical").severities == ("1 - Critical",)


@pytest.mark.parametrize(("seen", "name"), [(["Major", "Minor"], "Blocker"), (["P2", "P3"], "p1")])
def test_a_level_of_the_same_scale_may_have_no_bug_yet(seen, name):
    scope = levels(*seen).scope(name)
    assert (scope.severities, scope.unused, scope.problem) == ((), True, None)


@pytest.mark.parametrize(
    ("known", "name", "problem"),
    [
        (levels("Blocker", "Major"), "Blokker", "Did you mean “Blocker”"),
        (levels("Highest", "High"), "Blocker", "It has Highest, High"),
        (levels("Showstopper", "Major"), "Blocker", "no severity “Blocker”"),
        (levels("P1", "P2"), "Critical and worse", "no severity “Critical”"),
        (levels("Not set"), "Blocker", "no severities"),
        (levels("Major", "Nasty"), "Major and worse", "where “Nasty” ranks"),
        (levels("Major", filtered=("Blocker",)), "Blocker", "filter"),
        (levels("Major", filtered=("Blocker",)), "Major and worse", "filter"),
    ],
)
def test_any_other_name_is_a_problem(known, name, problem):
    assert problem in known.scope(name).problem
