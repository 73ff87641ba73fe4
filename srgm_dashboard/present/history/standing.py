"""How each saved release stands, in a line: the meeting's own figures, without opening it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from srgm_core.release import Assessment
from srgm_dashboard.present import rounding
from srgm_dashboard.present.history import decisions, screen, shipping, since_shipping
from srgm_dashboard.present.meeting import cautions, terms, verdict
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, decision, forecast_cache
from srgm_dashboard.release.decision import Decision

SHIPPED, UNREADABLE = "shipped", "unreadable"
HEADINGS = ("Release", "Verdict", "Why", "Blocking", "Last decision", "Date")
_BY_URGENCY = (
    *(UNREADABLE, "not_met", "at_risk", "confirm_first", "cannot_tell", "too_early"),
    *("on_track", "met", None, SHIPPED),
)


@dataclass(frozen=True)
class Standing:
    """It is cached as JSON, so it holds only plain values."""

    id: str
    product: str
    name: str
    outcome: str | None
    """The assessment's, or `SHIPPED`, or `UNREADABLE`."""
    label: str
    tone: str
    reason: str
    chance: float | None = None
    chance_shown: str = ""
    blocking: int | None = None
    """None without limits on single bugs."""
    blocking_change: int | None = None
    """Since the last decision, or else in the latest period."""
    decision: str = ""
    date: str = ""
    """The planned one, or the day on which it shipped."""
    scope: str = ""
    stale: str = ""
    """A sentence, if the data is old."""

    @property
    def urgency(self) -> tuple[int, float]:
        """Sorts those at risk first, and among them the least likely."""
        known = self.outcome if self.outcome in _BY_URGENCY else UNREADABLE
        return _BY_URGENCY.index(known), self.chance or 0

    @property
    def blocking_shown(self) -> str:
        if self.blocking is None:
            return ""
        change = names.signed(self.blocking_change)
        return f"{self.blocking:,}{change and f' ({change})'}"

    @property
    def cells(self) -> list[str]:
        """Under `HEADINGS`."""
        why = f"{self.reason} {self.stale}".strip()
        return [self.name, self.label, why, self.blocking_shown, self.decision, self.date]


def of(release_id: str, release: Release, recorded: Sequence[Decision]) -> Standing:
    last = decision.latest(recorded)
    found = Standing(
        release_id,
        release.product,
        release.name,
        None,
        verdict.LABELS[None],
        "info",
        "",
        decision=decisions.in_short(last) if last else "",
    )
    if not release.has_data:
        return replace(found, label="Not started", reason="No failures have been entered yet.")
    found = replace(found, date=terms.planned(release) or "", scope=cautions.scope(release))
    if release.shipped:
        day = shipping.when_shipped(release).removeprefix("on ")
        reason = since_shipping.answer(release)
        return replace(found, outcome=SHIPPED, label="Shipped", reason=reason, date=day)
    if not release.target.is_set:
        return replace(found, reason="Open it and set a criterion to get a verdict.")
    assessment = forecast_cache.assessment(release)
    headline, chance = verdict.headline(assessment), assessment.quoted_chance
    if screen.has_blocking(release):
        count, before = len(assessment.blocking), _blocking_before(assessment, last)
        change = None if before is None else count - before
        found = replace(found, blocking=count, blocking_change=change)
    return replace(
        found,
        outcome=assessment.outcome,
        label=headline.label,
        tone=headline.tone,
        reason=headline.sentence,
        chance=chance,
        chance_shown="" if chance is None else rounding.percent(chance, release.target),
    )


def by_product(standings: Sequence[Standing]) -> dict[str, list[Standing]]:
    """The most urgent first, both the products and the releases in each. "" is no product."""
    products: dict[str, list[Standing]] = {}
    for each in sorted(standings, key=lambda each: each.urgency):
        products.setdefault(each.product, []).append(each)
    return products


def table(standings: Sequence[Standing]) -> Table:
    rows = [[each.product, *each.cells] for own in by_product(standings).values() for each in own]
    return Table(["Product", *HEADINGS], rows)


def _blocking_before(assessment: Assessment, last: Decision | None) -> int | None:
    if last and last.screen.blocking is not None:
        return len(last.screen.blocking)
    # From the bugs alone: judging the earlier period too would double the cost of a row.
    data = assessment.data
    if data.periods < 2 or not (data.bugs and data.dates and data.bugs.has_closing_dates):
        return None
    then = data.bugs.as_of(data.dates[-2])
    covered = {name for each in assessment.criteria if each.scope for name in each.scope.severities}
    counted = zip(then.severities, (then.is_open & ~then.is_waived).tolist(), strict=True)
    days = (data.bugs.known_until - data.dates[-2]).days
    unranked = (bug for bug in assessment.blocking if bug.severity not in covered)
    return sum(is_open and name in covered for name, is_open in counted) + sum(
        bug.age_days >= days for bug in unranked
    )
