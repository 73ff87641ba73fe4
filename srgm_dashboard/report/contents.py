"""What a report says, whatever its form. The words are the pages' own."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from srgm_dashboard.present import formatting
from srgm_dashboard.present.history import changes, decisions, since_shipping
from srgm_dashboard.present.meeting import (
    after_release,
    against_previous,
    cautions,
    figures,
    progress,
    sentences,
    verdict,
)
from srgm_dashboard.present.open_bugs import blocking
from srgm_dashboard.present.open_bugs import changes as moved_bugs
from srgm_dashboard.present.open_bugs import sentences as open_sentences
from srgm_dashboard.present.open_bugs import tables as open_tables
from srgm_dashboard.present.tables import Sheet, Table
from srgm_dashboard.present.what_if import words as what_if
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision


class Blocking(NamedTuple):
    sentence: str
    table: Table
    """Its first column holds the keys, where the bugs have any."""
    links: list[str | None]


class Ways(NamedTuple):
    """The smallest changes that would be enough."""

    line: str
    table: Table


class OpenBugs(NamedTuple):
    lines: list[str]
    """How many are open, found against closed, and the track record."""
    by_severity: Table
    tables: dict[str, Table]
    sheets: list[Sheet]


class Report:
    """The meeting's screen. The methods give the further parts that only longer reports have.

    `last_changed` is when the saved data last changed, which is all that dates undated counts.
    `objections` say why a pipeline's gate fails, whatever the verdict.
    """

    def __init__(
        self,
        release: Release,
        recorded: Sequence[Decision] = (),
        *,
        today: date | None = None,
        last_changed: date | None = None,
        warnings: Sequence[str] = (),
        objections: Sequence[str] = (),
    ) -> None:
        self.release, self.recorded, self.objections = release, recorded, objections
        self.assessment = assessment = forecast_cache.assessment(release)
        self.title = " / ".join(filter(None, [release.product, release.name]))
        self.context = formatting.sentence(cautions.scope(release))
        on_screen = cautions.all_of(release, today or date.today(), last_changed, recorded)
        self.warnings = [*objections, *warnings, *on_screen]

        has_shipped = release.shipped is not None and not release.looks_back
        self.headline = since_shipping.headline(release) if has_shipped else verdict.of(release)
        self.advice = since_shipping.detail(release) if has_shipped else verdict.advice(release)
        self.reason = formatting.joined(self.headline.sentence, self.advice)
        self.figures = figures.shown(release)
        has_table = figures.has_table(release) and not has_shipped
        self.criteria = figures.criteria(release) if has_table else None

        backlog = assessment.forecast.backlog
        self.open_today = open_sentences.today_line(backlog.ledger) if backlog else None
        self.unlimited = "" if release.target.open_limits else " No criterion limits them."
        self.blocking = _blocking(release, recorded)
        self.news = changes.news(release, recorded)
        self.tests = progress.lines(release)
        self.after_release = after_release.lines(release)
        self.ahead = [*self.tests, *self.after_release]
        self.closing = sentences.closing_line(release)
        self.remarks = [
            *([against_previous.sentence(release)] if against_previous.applies(release) else []),
            *sentences.assumptions(release),
            *open_sentences.notes(assessment),
        ]

        # The piles are those of the export as it is today, so a look back has none.
        reading = release.source and not release.looks_back and release.source.read()
        self.piles = reading.piles if reading else None
        self.piles_line = f"{self.piles.summary}." if self.piles else None

    def comparison(self) -> Table | None:
        return changes.table(self.release, self.recorded)

    def moves(self, most: int | None = moved_bugs.MOST_NAMED) -> Table | None:
        """What happened to single bugs, with up to `most` named for each kind of change."""
        table = moved_bugs.table(self.release, self.recorded, most)
        return table if table.rows else None

    def ways(self) -> Ways | None:
        table = None if self.release.shipped else what_if.ways_table(self.assessment)
        return table and Ways(what_if.opening(self.assessment), table)

    def records(self) -> dict[str, Table]:
        """What people have decided, by title."""
        sign_offs = [
            [item, tick.by, formatting.time_of_day(tick.at), tick.note]
            if tick
            else [item, "missing", "", ""]
            for item, tick in self.release.ticks.items()
        ]
        every = {
            "Waived bugs": open_tables.waivers(self.release.data.bugs, self.release.waivers),
            "Sign-offs": Table(["Item", "Signed by", "When", "Note"], sign_offs),
            "Decisions": decisions.table(self.recorded),
        }
        return {title: table for title, table in every.items() if table.rows}

    def open_bugs(self) -> OpenBugs | None:
        """None for data that does not say which bugs are closed."""
        if (backlog := self.assessment.forecast.backlog) is None:
            return None
        ledger, bugs = backlog.ledger, self.release.data.bugs
        named, sheets = {}, [open_tables.history(ledger)]
        if bugs is not None:
            named["Ages of open bugs"] = open_tables.ages(ledger, bugs)
            named["Time to close"] = open_tables.time_to_close(ledger, bugs)
            sheets += [open_tables.open_list(ledger, bugs)]
            sheets += filter(None, [open_tables.components(ledger, bugs)])
        return OpenBugs(
            lines=[
                open_sentences.today_line(ledger),
                open_sentences.flow_line(ledger),
                open_sentences.record_line(forecast_cache.open_track_record(self.release)),
            ],
            by_severity=open_tables.by_severity(self.assessment),
            tables={name: table for name, table in named.items() if table.rows},
            sheets=sheets,
        )


def _blocking(release: Release, recorded: Sequence[Decision]) -> Blocking | None:
    assessment = forecast_cache.assessment(release)
    if not assessment.blocking:
        return None
    table = blocking.table(assessment, moved_bugs.new_keys(release, recorded))
    return Blocking(blocking.sentence(assessment), table, [bug.link for bug in assessment.blocking])
