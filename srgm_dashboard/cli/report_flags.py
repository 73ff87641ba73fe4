"""The flags of `srgm report`, and which of them go together."""

import argparse
import math
from datetime import date
from pathlib import Path

from srgm_core.release import Target
from srgm_dashboard.cli import read_flags
from srgm_dashboard.report.formats import FORMATS

_SAVED_WITH_A_RELEASE = (
    *("name", "previous", "first", "target", "target_mtbf", "ceiling", "ceiling_periods"),
    *("max_open", "max_unverified", "min_run", "min_passed", "waive", "date", "confidence"),
    *("country", "no_year_end"),
)


def parser() -> argparse.ArgumentParser:
    flags = argparse.ArgumentParser(
        prog="srgm report",
        description="Write the release report for a file of failure data, or for a saved release.",
        epilog="Exit status: 0 written; 1 the gate fails; 2 bad input; 3 srgm itself failed.",
        allow_abbrev=False,
    )
    add = flags.add_argument
    add(
        "file",
        type=Path,
        nargs="?",
        metavar="FILE",
        help="counts or an export; with --saved, newer data",
    )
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
    add("--tests", type=Path, metavar="FILE", help="test results: an export, or JUnit XML")
    add("--link", metavar="PATTERN", help="a bug's address, such as https://example.com/{key}")
    add("--today", type=_day, metavar="YYYY-MM-DD", help="judge as on this day, to repeat a run")
    add = flags.add_argument_group("a saved release").add_argument
    add("--saved", metavar="NAME", help="judge it as the meeting does; SRGM_DATA_DIR says where")
    add("--refresh", action="store_true", help="fetch newer data from its tracker")
    add("--no-token", action="store_true", help="fetch only what the tracker shows to anyone")
    add("--save", action="store_true", help="keep the newer data, unless the dashboard would ask")
    target = flags.add_argument_group("the target")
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
    add("--max-unverified", type=int, metavar="N", help="the most fixes that are not yet verified")
    add("--min-run", type=float, metavar="PERCENT", help="the least share of planned tests run")
    add("--min-passed", type=float, metavar="PERCENT", help="the least share of those that pass")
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
    add = flags.add_argument_group("the gate").add_argument
    add("--max-age", type=_days, metavar="DAYS", help="exit with 1 if the data is older")
    add("--require-met", action="store_true", help="exit with 1 unless the target is met today")
    add = flags.add_argument_group("the calendar").add_argument
    add("--country", metavar="CODE", help="allow for its public holidays, such as DE")
    add("--no-year-end", action="store_true", help="testing does not slow down around New Year")
    read_flags.add_read_arguments(flags)
    return flags


def conflict(flags: argparse.ArgumentParser, given: argparse.Namespace) -> str | None:
    """Why these flags cannot be given together, if they cannot."""
    if given.no_token and not given.refresh:
        return "--no-token needs --refresh"
    if given.saved is None:
        if given.refresh or given.save:
            return "--refresh and --save need --saved NAME"
        return None if given.file else "give a FILE, or --saved NAME"
    for name in _SAVED_WITH_A_RELEASE:
        if getattr(given, name) != flags.get_default(name):
            flag = name.replace("_", "-")
            return f"--{flag} cannot change a saved release. Change that in the dashboard"
    if given.file and given.refresh:
        return "give a FILE or --refresh, not both"
    has_newer = given.file or given.refresh
    if given.save and not (has_newer or given.tests):
        return "--save needs newer data: a FILE, --refresh or --tests"
    usable = ("read_titles", "read_complete") if given.tests else ("read_titles",)
    read = (name for name, value in vars(given).items() if value is not None and name not in usable)
    if not has_newer and any(name.startswith("read_") for name in read):
        return "flags for reading need a FILE or --refresh"
    return None


def _days(text: str) -> float:
    try:
        days = float(text)
    except ValueError:
        days = math.nan
    if not 0 <= days < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a number of days, zero or more")
    return days


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text} is not a date such as 2026-08-30") from None
