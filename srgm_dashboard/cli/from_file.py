"""The release that `srgm report` makes of a file and its flags."""

from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from srgm_core import DataError, FailureData
from srgm_core.data import checks
from srgm_core.reading import AmbiguityError, Reading, ReadOptions, interpret, interpret_tests, load
from srgm_core.release import Target, links
from srgm_core.release.target import checked_planned_time
from srgm_core.working_calendar import Calendar
from srgm_dashboard.cli import read_flags
from srgm_dashboard.release import Previous, Release
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.release.edits import updating, waiving


class Subject(NamedTuple):
    """What a report is about. `Report` explains the members that it shares."""

    release: Release
    recorded: Sequence[Decision] = ()
    last_changed: date | None = None
    warnings: Sequence[str] = ()
    objections: Sequence[str] = ()
    assumed: Sequence[str] = ()
    """What was assumed in reading the files beside the release's own."""
    save: Callable[[], str] | None = None
    """Keeps the newer data, and says so. It is called once the report is written."""


def subject(arguments: Namespace) -> Subject:
    options, today = read_flags.options_from_arguments(arguments), arguments.today
    release = Release.of(read(arguments.file, options, today))
    release, assumed = with_tests(release, arguments)
    if arguments.previous:
        before = read(arguments.previous, options.for_other_release(), today)
        release = replace(release, previous=Previous(arguments.previous.stem, before.data))
        notes = [note for note in before.data.notes if note.rstrip(".") not in before.summary]
        assumed += [f"Previous release: {text}" for text in (before.summary, *notes)]
    country = arguments.country and arguments.country.upper()
    release = replace(
        release,
        name=arguments.name or release.name,
        first=arguments.first,
        target=_target(arguments, release.full),
        calendar=Calendar(not arguments.no_year_end, country),
    )
    release = as_shown(release, arguments)
    for waiver in arguments.waive:
        key, _, reason = waiver.partition("=")
        release = waiving.waived(release, key, reason)
    return Subject(release, assumed=assumed)


def as_shown(release: Release, arguments: Namespace) -> Release:
    """With the flags that only change this report, and so are never saved."""
    last = release.full.periods if arguments.as_of is None else arguments.as_of
    if not 1 <= release.first <= last <= release.full.periods:
        raise DataError(
            f"--first and --as-of must lie in order within 1 to {release.full.periods}."
        )
    pattern = links.checked_pattern(arguments.link) if arguments.link else release.link_pattern
    return replace(release, last=arguments.as_of, link_pattern=pattern)


def read(path: Path, options: ReadOptions, today: date | None) -> Reading:
    content = load(path)
    with naming(path.name):
        return interpret(content, path.name, options, today)


def with_tests(release: Release, arguments: Namespace) -> tuple[Release, list[str]]:
    """With how the results were read."""
    if (path := arguments.tests) is None:
        return release, []
    content = load(path)
    with naming(path.name):
        results = interpret_tests(content, path.name, today=arguments.today)
        # A smoke run must not take the place of the saved plan, and meet every test criterion.
        asked = updating.smaller_plan(release, results.progress, path.name)
        if asked and arguments.read_complete != "yes":
            raise AmbiguityError(asked)
    said = [f"{path.name}: {results.summary}", *(each.text for each in results.notes)]
    return updating.with_tests(release, results.progress), said


@contextmanager
def naming(file: str) -> Iterator[None]:
    """Errors name the file, and a question names the flags that answer it."""
    try:
        yield
    except AmbiguityError as error:
        ways = read_flags.ways_to_answer(error.question)
        raise DataError(f"{file}: {error.question.text} {ways}") from None
    except DataError as error:
        raise DataError(f"{file}: {error}") from None


def _target(arguments: Namespace, data: FailureData) -> Target:
    rate, mtbf = arguments.target, arguments.target_mtbf
    return Target(
        rate=rate if mtbf is None else 1 / checks.positive(mtbf, "--target-mtbf"),
        ceiling=arguments.ceiling,
        ceiling_periods=arguments.ceiling_periods,
        planned_time=None if arguments.date is None else _planned(arguments.date, data),
        confidence=arguments.confidence,
        as_mtbf=None if mtbf is None else True,
        max_open=_limits(arguments.max_open),
        min_run=arguments.min_run,
        min_passed=arguments.min_passed,
        max_unverified=arguments.max_unverified,
    )


def _limits(written: Sequence[str]) -> dict[str, int]:
    limits: dict[str, int] = {}
    for each in written:
        name, _, most = (part.strip() for part in each.rpartition("="))
        if not most.isdecimal():
            raise DataError(f"--max-open is {each!r}. Give a whole number, such as Major=10 or 25.")
        if name in limits:
            raise DataError(f"--max-open limits {name or 'all severities'} twice. Keep one.")
        limits[name] = int(most)
    return limits


def _planned(written: str, data: FailureData) -> float:
    try:
        time = float(written)
    except ValueError:
        try:
            day = date.fromisoformat(written)
        except ValueError:
            advice = "Give a date as 2026-08-30, or a number."
            raise DataError(f"--date is {written!r}. {advice}") from None
        time = data.origin + data.time_at(day)
    return checked_planned_time(data, time)
