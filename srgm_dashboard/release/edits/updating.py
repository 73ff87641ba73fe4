"""A release and a newer file: the updated release, and whether the user must agree to it first."""

from dataclasses import replace
from typing import Literal, NamedTuple

from srgm_core.data import TestProgress, TestReading
from srgm_core.reading import Question, Reading, ReadOptions, remembering
from srgm_core.reading.options import ANSWERS
from srgm_dashboard.release.edits import merging, overlap, restoring
from srgm_dashboard.release.value import Release, TrackerQuery

Kind = Literal["nothing_new", "adds", "differs", "another"]
"""What the file does: "differs" changes the past or clears something, and "another" looks like
the data of another release."""
# Where every test had passed, dropping a few hides nothing.
_ORDINARY_PRUNING = 0.9


class Update(NamedTuple):
    release: Release
    """With the file in use."""
    reading: Reading
    kind: Kind

    @property
    def must_ask(self) -> bool:
        return self.kind in ("differs", "another")


def file_options(release: Release) -> ReadOptions:
    """How to read a newer file: as the last one, without what was said of that one alone."""
    if (source := release.source) is None:
        return ReadOptions()
    return remembering.for_newer_file(source.options, earlier=source.read())


def refresh_options(release: Release) -> ReadOptions:
    """How to read a newer fetch.

    A fetch states its own day, so a day that the user gave as well is the end of testing. That
    stays, or the time since would count as testing without failures.
    """
    options, source = file_options(release), release.source
    if source is None or source.options.tested_until is None:
        return options
    own = source.read(replace(source.options, tested_until=None))
    states_its_day = own is not None and own.used.tested_until is not None
    return replace(options, tested_until=source.options.tested_until) if states_its_day else options


def overlaid(saved: ReadOptions, given: ReadOptions) -> ReadOptions:
    """An answer about one value adds to the saved answers. Any other option replaces its own."""
    old, new = saved.to_json(), given.to_json()
    added = {name: [*old.get(name, ()), *new[name]] for name in ANSWERS if name in new}
    return ReadOptions.from_json(old | new | added)


def following(own: ReadOptions, then: ReadOptions, now: ReadOptions, fetched: bool) -> ReadOptions:
    """A waiting file's `own` options, with what the user has changed in the release's meanwhile."""
    options = merging.with_changed_options(own, then.for_newer_file(), now.for_newer_file())
    if fetched and then.tested_until != now.tested_until:
        return replace(options, tested_until=now.tested_until)
    return options


def with_reading(release: Release, reading: Reading, tracker: TrackerQuery | None = None) -> Update:
    """Put a newer file in use. `tracker` is where it was fetched from."""
    release = replace(release, tracker=tracker or release.tracker)
    if _is_known(release, reading):
        return Update(release, reading, "nothing_new")
    updated = release.read_again(reading)
    harmless = overlap.only_adds(release.full, reading.data)
    harmless = harmless and not restoring.cleared(release, updated)
    updated = replace(updated, tests=_typed_beyond(updated))
    if harmless or not release.has_data:
        return Update(updated, reading, "adds")
    another = overlap.looks_like_another(release.full, reading.data)
    return Update(updated, reading, "another" if another else "differs")


def with_tests(release: Release, newer: TestProgress) -> Release:
    """Add a file of test results, or figures that were typed.

    A file has only each test's latest result, so what earlier files said of their days stays.
    """
    if release.tests is None:
        return replace(release, tests=newer, sample=None)
    days = [each.day for each in release.tests.readings if each.day]

    def is_new(reading: TestReading) -> bool:
        known = days and reading.day and min(days) <= reading.day <= max(days)
        return reading is newer.latest or not known

    return replace(
        release, tests=release.tests.updated(filter(is_new, newer.readings)), sample=None
    )


def smaller_plan(release: Release, newer: TestProgress, name: str) -> Question | None:
    """What to ask before results that list fewer tests than the last ones are used.

    A smoke run, or an export without its untested rows, would otherwise meet every test criterion.
    """
    known, updated = release.whole.tests, with_tests(release, newer).whole.tests
    if known is None or updated is None:
        return None
    old, new = known.latest, updated.latest
    before, now = old.planned or old.run, new.planned or new.run
    if now >= before * (_ORDINARY_PRUNING if old.passed == before else 1):
        return None
    text = f"{name} lists {now:,} tests, and the last results had {before:,}. Is it the whole plan?"
    return Question(text, "complete", (("yes", "Yes, the plan is smaller now"),))


def _typed_beyond(release: Release) -> TestProgress | None:
    """Figures typed for a period give way to the file's own columns once those reach it."""
    data, typed = release.full, release.tests
    if typed is None or data.tests is None:
        return typed
    reached = data.test_readings[-1][0]
    later = [each for time, each in data.with_tests(typed).test_readings if time > reached]
    return TestProgress(tuple(later)) if later else None


def _is_known(release: Release, reading: Reading) -> bool:
    """Whether it is the file in use, or differs only in what is not read, such as its hour."""
    source = release.source
    last = source.read() if source and not release.sample else None
    if source is None or last is None or last.data != release.full:
        return False
    if reading.options not in (source.options, file_options(release), refresh_options(release)):
        return False
    return reading.essentials == source.content or _findings(reading) == _findings(last)


def _findings(reading: Reading) -> tuple[object, ...]:
    rows = reading.piles, reading.filters, reading.states, reading.versions
    return reading.data, reading.previous, reading.questions, *rows
