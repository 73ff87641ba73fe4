"""`srgm report FILE`: the report without a browser, and a gate for pipelines."""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from srgm_core import DataError, FailureData
from srgm_core.data import checks
from srgm_core.reading import AmbiguityError, Reading, ReadOptions, interpret, load
from srgm_core.reading.remembering import for_other_release
from srgm_core.release import Target
from srgm_core.working_calendar import Calendar
from srgm_dashboard.cli import read_flags
from srgm_dashboard.present import active_filters, formatting
from srgm_dashboard.present.meeting import cautions, verdict
from srgm_dashboard.present.open_bugs import sentences as open_bugs
from srgm_dashboard.release import Previous, Release, doubts, forecast_cache, waiving
from srgm_dashboard.report.formats import FORMATS, file_name

NOT_MET, BAD_INPUT = 1, 2
_PRINTED = ("json", "markdown", "text")


def main(argv: Sequence[str]) -> int:
    parser = _parser()
    arguments = parser.parse_args(argv)
    try:
        release, assumed = _release(arguments)
        if arguments.require_met and (release.looks_back or not release.target.is_set):
            parser.error("--require-met needs a target, and cannot judge a look back")
        _write(release, arguments)
    except DataError as error:
        print(f"srgm report: {error}", file=sys.stderr)
        return BAD_INPUT
    headline = verdict.of(release)
    backlog, filtered = forecast_cache.forecast(release).backlog, active_filters.named(release)
    lines = [
        formatting.origin(release),
        *formatting.further_notes(release),
        *assumed,
        filtered and f"Filter: {filtered}.",
        *cautions.all_of(release, date.today()),
        open_bugs.today_line(backlog.ledger) if backlog else None,
        " ".join(filter(None, [f"{headline.label}.", headline.sentence, verdict.advice(release)])),
        *(
            f"{doubt.question.text} {read_flags.ways_to_answer(doubt.question)}"
            for doubt in doubts.decisive(release)
        ),
    ]
    print("\n".join(dict.fromkeys(filter(None, lines))), file=sys.stderr)
    return NOT_MET if arguments.require_met and headline.verdict != "met" else 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="srgm report",
        description="Write the release report for a file of failure data.",
        epilog="Exit status: 0 written; 1 with --require-met, the target is not met; 2 bad input.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("file", type=Path, metavar="FILE")
    add(
        "-o",
        "--output",
        metavar="PATH",
        help="- for standard output (default: NAME-report.html; JSON and text are printed)",
    )
    add("--format", choices=list(FORMATS), help="default: by the output's extension, else html")
    add("--name", help="the release's name (default: the file's)")
    add(
        "--previous",
        type=Path,
        metavar="FILE",
        help="the previous release, read with the same flags",
    )
    add("--first", type=int, default=1, metavar="N", help="start with the file's Nth period")
    add("--as-of", type=int, metavar="N", help="look back from the file's Nth period")
    target = parser.add_argument_group("the target")
    rate = target.add_mutually_exclusive_group().add_argument
    rate(
        "--target",
        type=float,
        metavar="RATE",
        help="failures per unit of the data's time, such as a week",
    )
    rate(
        "--target-mtbf", type=float, metavar="TIME", help="mean time between failures, in that unit"
    )
    add = target.add_argument
    add("--ceiling", type=int, metavar="N", help="the most failures in the next periods")
    add(
        "--ceiling-periods",
        type=int,
        default=Target.ceiling_periods,
        metavar="N",
        help="default: %(default)s",
    )
    add(
        "--max-open",
        action="append",
        default=[],
        metavar="[SEVERITY=]N",
        help='the most open bugs, such as Blocker=0 or "Critical and worse=0"; may be repeated',
    )
    add(
        "--waive",
        action="append",
        default=[],
        metavar="KEY=REASON",
        help="a bug that may stay open; may be repeated",
    )
    add("--date", help="the planned release: YYYY-MM-DD, or a number such as its week")
    add(
        "--confidence",
        type=float,
        default=Target.confidence,
        help="0.5 to 0.99 (default: %(default)s)",
    )
    add("--require-met", action="store_true", help="exit with 1 unless the target is met today")
    add = parser.add_argument_group("the calendar").add_argument
    add("--country", metavar="CODE", help="allow for its public holidays, such as DE")
    add("--no-year-end", action="store_true", help="testing does not slow down around New Year")
    read_flags.add_read_arguments(parser)
    return parser


def _release(arguments: argparse.Namespace) -> tuple[Release, list[str]]:
    """With what was assumed in reading the previous release."""
    options = read_flags.options_from_arguments(arguments)
    release = Release.of(_read(arguments.file, options))
    assumed = []
    if arguments.previous:
        before = _read(arguments.previous, for_other_release(options))
        release = replace(release, previous=Previous(arguments.previous.stem, before.data))
        notes = [note for note in before.data.notes if note.rstrip(".") not in before.summary]
        assumed = [f"Previous release: {text}" for text in (before.summary, *notes)]
    last = release.full.periods if arguments.as_of is None else arguments.as_of
    if not 1 <= arguments.first <= last <= release.full.periods:
        raise DataError(
            f"--first and --as-of must lie in order within 1 to {release.full.periods}."
        )
    rate, mtbf = arguments.target, arguments.target_mtbf
    target = Target(
        rate=rate if mtbf is None else 1 / checks.positive(mtbf, "--target-mtbf"),
        ceiling=arguments.ceiling,
        ceiling_periods=arguments.ceiling_periods,
        planned_time=None if arguments.date is None else _planned(arguments.date, release.full),
        confidence=arguments.confidence,
        as_mtbf=None if mtbf is None else True,
        max_open=_limits(arguments.max_open),
    )
    release = replace(
        release,
        name=arguments.name or release.name,
        first=arguments.first,
        last=arguments.as_of,
        target=target,
        calendar=Calendar(
            not arguments.no_year_end, arguments.country and arguments.country.upper()
        ),
    )
    for waiver in arguments.waive:
        key, _, reason = waiver.partition("=")
        release = waiving.waived(release, key, reason)
    return release, assumed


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


def _read(path: Path, options: ReadOptions) -> Reading:
    content = load(path)
    try:
        return interpret(content, path.name, options)
    except AmbiguityError as error:
        question = error.question
        ways = read_flags.ways_to_answer(question)
        raise DataError(f"{path.name}: {question.text} {ways}") from None
    except DataError as error:
        raise DataError(f"{path.name}: {error}") from None


def _planned(written: str, data: FailureData) -> float:
    try:
        return float(written)
    except ValueError:
        pass
    try:
        day = date.fromisoformat(written)
    except ValueError:
        raise DataError(f"--date is {written!r}. Give a date as 2026-08-30, or a number.") from None
    return data.origin + data.time_at(day)


def _write(release: Release, arguments: argparse.Namespace) -> None:
    suffix = Path(arguments.output or "").suffix.lower().lstrip(".")
    by_suffix = {form.extension: name for name, form in FORMATS.items()}
    form = arguments.format or by_suffix.get(suffix, "html")
    output = arguments.output or ("-" if form in _PRINTED else file_name(release, form))
    content = FORMATS[form].write(release)
    if output == "-":
        sys.stdout.buffer.write(content)
        return
    path = Path(output)
    inputs = filter(None, [arguments.file, arguments.previous])
    if path.exists() and any(map(path.samefile, inputs)):
        raise DataError(f"{path} is an input, and would be lost. Choose another --output.")
    try:
        path.write_bytes(content)
    except OSError as error:
        raise DataError(f"{path} cannot be written: {error.strerror}.") from None
    print(f"Wrote {path}", file=sys.stderr)
