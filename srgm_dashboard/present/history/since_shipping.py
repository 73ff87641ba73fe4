"""Was it right? What has come since a release shipped, against the range given on the day."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.charts import theme
from srgm_dashboard.present.history import decisions, shipping
from srgm_dashboard.present.meeting.verdict import Headline
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, decision
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.release.shipped import Expected, found_until

_PERIODS_QUOTED, _PERIODS_BEYOND = 12, 3
_MOST_WAIVERS_NAMED = 4


class Since(NamedTuple):
    """Up to the end of the data, or as far as the day's forecast reached."""

    found: int
    expected: Expected

    @property
    def side(self) -> str:
        if self.found > self.expected.high:
            return "above"
        return "below" if self.found < self.expected.low else "within"


def check(release: Release) -> Since | None:
    """None before any time has passed, and where other bugs are counted than on the day."""
    shipped, data, time = release.shipped, release.so_far, release.shipped_at
    if not (shipped and shipped.expected and time) or shipped.counted != shipping.filters(release):
        return None
    start, passed = time - data.origin, shipped.span(data, data.end)
    if passed <= 0:
        return None
    span = min(passed, shipped.expected[-1].after)
    end = start + (data.end - start) * span / passed
    return Since(found_until(data, end) - found_until(data, start), shipped.expected_after(span))


def headline(release: Release) -> Headline:
    """What takes the verdict's place in a report."""
    lead = formatting.sentence(f"{shipping.when_shipped(release)}. {answer(release)}")
    return Headline("Shipped", "info", (lead,))


def answer(release: Release) -> str:
    shipped, since = release.shipped, check(release)
    assert shipped is not None
    if since:
        span = _span(release, since.expected.after).removeprefix("1 ")
        come = f"{formatting.exactly(since.found, 'bug')} {'has' if since.found == 1 else 'have'}"
        come = come if since.found else "No bug has"
        return (
            f"{come} come in the {span} since, {since.side} our range of {_range(since.expected)}."
        )
    if release.shipped_at is None:
        return "That time is not in today's data, so nothing can be compared with the forecast."
    if shipped.counted != shipping.filters(release):
        return "The filter has changed since, so today's counts and the forecast do not compare."
    if not shipped.expected:
        return "There was too little data for a forecast."
    ahead = shipped.expected[: _quoted(release)][-1]
    bugs, span = formatting.exactly(round(ahead.middle), "bug"), _span(release, ahead.after)
    return f"We expect about {bugs} in the {span} after it ({_range(ahead)})."


def found_before(release: Release) -> str | None:
    """The share of all bugs so far that were found before shipping."""
    data, time = release.so_far, release.shipped_at
    if time is None or not data.total or data.end <= time - data.origin:
        return None
    before = found_until(data, time - data.origin)
    share = "100%" if before == data.total else f"{100 * before // data.total}%"
    return f"{share} ({before:,} of {data.total:,})"


def detail(release: Release) -> str:
    shipped, share = release.shipped, found_before(release)
    assert shipped is not None
    said = [
        share and f"{share} of its bugs so far were found before shipping.",
        shipped.outcome
        and f"Verdict that day{', in hindsight' * shipped.in_hindsight}: {shipped.label}.",
        not share and shipped.expected and "Add newer data to see whether we were right.",
    ]
    return " ".join(text for text in said if text)


def chart(release: Release) -> go.Figure | None:
    """The running total since shipping, on the day's range."""
    shipped, data, time = release.shipped, release.so_far, release.shipped_at
    if not (shipped and shipped.expected and time) or shipped.counted != shipping.filters(release):
        return None
    start = time - data.origin
    passed = sum(each.after <= shipped.span(data, data.end) for each in shipped.expected)
    shown = shipped.expected[: max(passed + _PERIODS_BEYOND, _quoted(release))]
    after, low, middle, high = np.array([(0, 0, 0, 0), *shown]).T
    times = start + after
    if shipped.day and data.start_date:
        times = data.times_at(shipped.day.toordinal() + after)
    figure, xs = theme.over_time(data, "Bugs since shipping", 300), theme.x(data, times)
    theme.add_band(figure, xs, low, high, "90% range on the day")
    theme.add_line(figure, xs, middle, "Expected", color=theme.BLUE, dash="dash")
    seen = [start, *data.ends[(data.ends > start + 1e-9) & (data.ends <= times[-1] + 1e-9)]]
    if len(seen) > 1:
        come = [found_until(data, each) - found_until(data, start) for each in seen]
        theme.add_line(figure, theme.x(data, seen), come, "What came", color=theme.INK)
    figure.update_layout(yaxis_rangemode="tozero")
    return figure


def product_table(releases: Sequence[tuple[Release, Sequence[Decision]]]) -> Table:
    """Of a product's shipped releases, each with its decisions."""
    headings = ["Release", "Shipped", "Verdict then", "Decision", "Waived"]
    headings += ["Bugs since (our range)", "Found before"]
    rows = [_row(release, decision.latest(recorded)) for release, recorded in releases]
    return Table(headings, rows).without_blank_columns()


def record_line(releases: Sequence[Release]) -> str | None:
    """How often our ranges held for this team."""
    checked = [(each, since) for each in releases if (since := check(each))]
    if not checked:
        return None
    sides = [since.side for _, since in checked]
    line = (
        f"Our 90% range for the bugs after shipping has held for {sides.count('within')} of "
        f"{formatting.counted(len(sides), 'release')}"
    )
    missed = [
        f"{sides.count(side)} came in {side} it" for side in ("above", "below") if side in sides
    ]
    line += f"; {formatting.listed(missed)}." if missed else "."
    if later := sum(bool(each.shipped and each.shipped.in_hindsight) for each, _ in checked):
        line += (
            f" {later} of those ranges {'was' if later == 1 else 'were'} worked out in hindsight."
        )
    return line


def _row(release: Release, last: Decision | None) -> list[str]:
    shipped, since = release.shipped, check(release)
    assert shipped is not None
    come = "not compared"
    if since:
        span = _span(release, since.expected.after)
        come = f"{since.found:,} in {span} ({_range(since.expected)}): {since.side}"
    return [
        release.name,
        shipping.when_shipped(release).removeprefix("on "),
        shipped.label,
        decisions.in_short(last) if last else "",
        formatting.listed(shipped.waived, _MOST_WAIVERS_NAMED),
        come,
        found_before(release) or "",
    ]


def _quoted(release: Release) -> int:
    """Twelve periods, or twelve weeks of daily counts."""
    return _PERIODS_QUOTED * (7 if release.full.unit == "day" else 1)


def _range(expected: Expected) -> str:
    return f"{rounding.count(expected.low)} to {rounding.count(expected.high)}"


def _span(release: Release, span: float) -> str:
    if not (release.shipped and release.shipped.day):
        return formatting.counted(span, release.full.unit)
    if span >= 14:
        return formatting.counted(round(span / 7), "week")
    return formatting.counted(round(span), "day")
