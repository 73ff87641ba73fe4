"""`srgm report`: the report without a browser, and a gate for pipelines."""

from argparse import Namespace
from collections.abc import Sequence
from datetime import date

from srgm_core import DataError
from srgm_dashboard.cli import from_file, from_saved, output, read_flags, report_flags
from srgm_dashboard.present import active_filters, formatting
from srgm_dashboard.release import Release
from srgm_dashboard.report.contents import Report
from srgm_dashboard.report.formats import FORMATS, file_name
from srgm_dashboard.store import Store, StoreError
from srgm_dashboard.trackers import TrackerError

NOT_MET = 1
_PRINTED = ("json", "markdown", "text", "junit")


def main(argv: Sequence[str]) -> int:
    parser = report_flags.parser()
    arguments = parser.parse_args(argv)
    if problem := report_flags.conflict(parser, arguments):
        parser.error(problem)
    try:
        subject = (from_file if arguments.saved is None else from_saved).subject(arguments)
        release = subject.release
        if arguments.require_met and (release.looks_back or not release.target.is_set):
            parser.error("--require-met needs a target, and cannot judge a look back")
        today = arguments.today or date.today()
        report = Report(
            release,
            subject.recorded,
            today=today,
            last_changed=subject.last_changed,
            warnings=subject.warnings,
            objections=[*subject.objections, *_too_old(subject, today, arguments.max_age)],
        )
        _write(report, arguments)
        output.say(*_summary(report, subject.assumed))
        if subject.save:
            output.say(subject.save())
    except (DataError, StoreError, TrackerError) as error:
        output.say(f"srgm report: {error}")
        return output.BAD_INPUT
    is_met = report.assessment.outcome == "met" or not arguments.require_met
    is_gate = arguments.require_met or arguments.max_age is not None
    return NOT_MET if not is_met or (is_gate and report.objections) else 0


def _too_old(subject: from_file.Subject, today: date, most: float | None) -> list[str]:
    if most is None:
        return []
    allowed, found = f"--max-age allows {formatting.counted(most, 'day')}", []
    for what, day in _days_known(subject.release, subject.last_changed).items():
        if day is None:
            found.append(f"The age of {what} is not known, since the file has no dates; {allowed}.")
        elif (days := (today - day).days) > most:
            ago = formatting.counted(days, "day")
            found.append(f"The last day of {what} is {day}, {ago} ago; {allowed}.")
    return found


def _days_known(release: Release, last_changed: date | None) -> dict[str, date | None]:
    """The last day of which each part of the data speaks."""
    data, target = release.data, release.target
    end = data.dates[-1] if data.dates else last_changed
    days = {"the data": end}
    # Testing may have ended while bugs are still closed, and typed counts may follow an export.
    if data.bugs is not None and target.open_limits:
        days["the data"] = data.bugs.known_until
    if target.has_tests and data.test_readings:
        time, latest = data.test_readings[-1]
        days["the test results"] = latest.day or data.date_at(time) or end
    return days


def _summary(report: Report, assumed: Sequence[str]) -> list[str]:
    release, filtered = report.release, active_filters.named(report.release)
    lines = [
        formatting.origin(release),
        *formatting.further_notes(release),
        report.piles_line,
        *assumed,
        filtered and f"Filter: {filtered}.",
        *report.warnings,
        report.open_today,
        f"{report.headline.label}. {report.reason}",
        *(
            f"{question.text} {read_flags.ways_to_answer(question)}"
            for question in report.assessment.questions
        ),
    ]
    return list(dict.fromkeys(filter(None, lines)))


def _write(report: Report, arguments: Namespace) -> None:
    extensions = {form.extension: name for name, form in FORMATS.items()}
    form = arguments.format or extensions.get(output.extension(arguments.output), "html")
    place = arguments.output or ("-" if form in _PRINTED else file_name(report.release, form))
    inputs = filter(None, [arguments.file, arguments.previous, arguments.tests, Store().path])
    output.deliver(place, FORMATS[form].write(report), inputs)
