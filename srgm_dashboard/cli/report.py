"""`srgm report FILE`: the report without a browser, and a gate for pipelines."""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from srgm_core import DataError, FailureData
from srgm_core.planning import checks
from srgm_core.reading import AmbiguityError, Reading, ReadOptions, interpret, load
from srgm_core.release import Target
from srgm_dashboard.cli import read_flags
from srgm_dashboard.present import formatting
from srgm_dashboard.present.meeting import sentences
from srgm_dashboard.release import Previous, Release, forecast_cache
from srgm_dashboard.report.formats import FORMATS, file_name

NOT_MET, BAD_INPUT = 1, 2
_THIS_FILE_ONLY = ("sheet", "version", "previous_version", "tested_from", "tested_until")


def main(argv: Sequence[str]) -> int:
    parser = _parser()
    arguments = parser.parse_args(argv)
    try:
        release = _release(arguments)
        if arguments.require_met and (release.looks_back or not release.target.is_set):
            parser.error("--require-met needs a target, and cannot judge a look back")
        _write(release, arguments)
    except DataError as error:
        print(f"srgm report: {error}", file=sys.stderr)
        return BAD_INPUT
    assessment = forecast_cache.assessment(release)
    verdict = f"{sentences.verdict_label(assessment)}. {sentences.sentence(assessment)}"
    lines = [
        formatting.origin(release),
        *formatting.further_notes(release),
        formatting.look_back(release),
        verdict,
    ]
    print("\n".join(filter(None, lines)), file=sys.stderr)
    return NOT_MET if arguments.require_met and assessment.verdict != "met" else 0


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
        help="- for standard output (default: NAME-report.html; JSON is printed)",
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
    add("--date", help="the planned release: YYYY-MM-DD, or a number such as its week")
    add(
        "--confidence",
        type=float,
        default=Target.confidence,
        help="0.5 to 0.99 (default: %(default)s)",
    )
    add("--require-met", action="store_true", help="exit with 1 unless the target is met today")
    read_flags.add_read_arguments(parser)
    return parser


def _release(arguments: argparse.Namespace) -> Release:
    options = read_flags.options_from_arguments(arguments)
    release = Release.of(_read(arguments.file, options))
    if arguments.previous:
        before = _read(arguments.previous, replace(options, **dict.fromkeys(_THIS_FILE_ONLY)))
        release = replace(release, previous=Previous(arguments.previous.stem, before.data))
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
    )
    name = arguments.name or release.name
    return replace(release, name=name, first=arguments.first, last=arguments.as_of, target=target)


def _read(path: Path, options: ReadOptions) -> Reading:
    content = load(path)
    try:
        return interpret(content, path.name, options)
    except AmbiguityError as error:
        question = error.question
        ways = [f"{read_flags.flag(question.option)} {value}" for value, _ in question.answers]
        raise DataError(f"{path.name}: {question.text} Add {' or '.join(ways)}.") from None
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
    extension = arguments.format or (suffix if suffix in FORMATS else "html")
    output = arguments.output or ("-" if extension == "json" else file_name(release, extension))
    content = FORMATS[extension].write(release)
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
