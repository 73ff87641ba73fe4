"""Recorded decisions: what goes into one, how they are listed, and what changed since."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import datetime

import plotly.graph_objects as go

from srgm_core import DataError
from srgm_core.release import Target
from srgm_dashboard import __version__
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.charts import theme
from srgm_dashboard.present.meeting import cautions, figures, tables, terms, verdict
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import CHOICES, Decision, Screen

_OF_TARGET = {"criteria", "confidence", "planned date"}
# A newer export moves the first, and `terms` names the others.
_NOT_CORRECTIONS = ("tested_until", "severities", "components")


def screen_of(release: Release) -> Screen:
    data, assessment = release.so_far, forecast_cache.assessment(release)
    headline, chance = verdict.of(release), verdict.chance(assessment)
    table = figures.criteria(release)
    return Screen(
        product_version=__version__,
        period=formatting.period_name(data, data.periods),
        scope=cautions.scope(release),
        verdict=headline.verdict,
        label=headline.label,
        sentence=headline.sentence,
        chance=chance,
        chance_shown="" if chance is None else rounding.percent(chance, release.target),
        figures=dict(tables.headline(release)),
        criteria_table=[table.headings, *table.rows] if table.rows else [],
        warnings=cautions.all_of(release, datetime.now().date()),
        terms=terms.described(release),
        target=asdict(release.target),
        data=replace(data, notes=()).fingerprint,
        data_start=f"{data.start_date or ''} {data.unit}",
        data_end=str(data.dates[-1] if data.dates else data.origin + data.end),
        reading=release.source.options.to_json() if release.source else {},
    )


def day(decision: Decision) -> str:
    local = decision.at.astimezone()
    return f"{local.day} {local:%b}"


def last_to_compare(release: Release, recorded: Sequence[Decision]) -> Decision | None:
    """A look back is compared with its own period before, not with a later meeting."""
    return recorded[-1] if recorded and not release.looks_back else None


def news(release: Release, last: Decision) -> str:
    """How the answer moved since `last`, and whether data or choices moved it."""
    then, now = last.screen, screen_of(release)
    changed, new_data = _changed(then, now), _has_new_data(then, now)
    opening = f"Since the decision of {day(last)} ({CHOICES[last.choice].lower()})"
    if not (changed or new_data or then.figures != now.figures):
        return f"{opening}, nothing has changed."
    causes = ["new data"] * new_data + [f"a change of {formatting.listed(changed)}"] * bool(changed)
    if then.product_version != now.product_version:
        causes.append(f"version {now.product_version} of this program")
    text = f"{opening}, {_movement(then, now)}"
    text = f"{text}, with {' and '.join(causes)}." if causes else f"{text}."
    if new_data and changed and (alone := _on_old_terms(release, then, now)):
        return f"{text} New data alone would have made it {alone}."
    return text


def comparison(release: Release, last: Decision) -> Table:
    then, now = last.screen, screen_of(release)
    rows = [
        [name, then.figures.get(name, ""), now.figures.get(name, "")]
        for name in now.figures | then.figures
    ]
    rows += [
        [formatting.sentence(name), then.terms[name] or "none", now.terms[name] or "none"]
        for name in _changed(then, now)
        if name in now.terms
    ]
    return Table(["Figure", f"Recorded on {day(last)}, {then.period}", f"Now, {now.period}"], rows)


def table(decisions: Sequence[Decision]) -> Table:
    """The latest first."""
    rows = [
        [
            formatting.time_of_day(each.at),
            CHOICES[each.choice],
            " ".join(filter(None, [each.screen.label, each.screen.chance_shown])),
            f"{each.screen.scope} (version {each.data_version})",
            each.note,
        ]
        for each in reversed(decisions)
    ]
    return Table(["Recorded", "Decision", "Verdict", "Data", "Note"], rows)


def chart(decisions: Sequence[Decision], height: int = 250) -> go.Figure | None:
    """The chance from meeting to meeting; None if no meeting had one."""
    screens = [each.screen for each in decisions]
    if all(screen.chance is None for screen in screens):
        return None
    figure, places = theme.figure("", "Chance, %", height), list(range(len(screens)))
    figure.add_scatter(
        x=places,
        y=[None if screen.chance is None else 100 * screen.chance for screen in screens],
        text=[theme.text(f"{d.screen.chance_shown}, {CHOICES[d.choice]}") for d in decisions],
        textposition="top center",
        mode="lines+markers+text",
        line={"color": theme.BLUE, "width": 3},
        marker_size=10,
        hoverinfo="text",
        cliponaxis=False,
    )
    ticks = [f"{day(each)}<br>{theme.text(each.screen.period)}" for each in decisions]
    figure.update_layout(
        xaxis={"tickvals": places, "ticktext": ticks, "range": [-0.5, len(places) - 0.5]},
        yaxis={"range": [0, 105], "dtick": 25},
        showlegend=False,
    )
    return figure


def _changed(then: Screen, now: Screen) -> list[str]:
    names = [name for name, text in now.terms.items() if then.terms.get(name, text) != text]
    old, new = (
        {name: value for name, value in side.reading.items() if name not in _NOT_CORRECTIONS}
        for side in (then, now)
    )
    return names if old == new else [*names, "how the file is read"]


def _has_new_data(then: Screen, now: Screen) -> bool:
    """A filter or a correction changes the counts too, without any news."""
    if then.data_end != now.data_end:
        return True
    return then.data != now.data and not {"filter", "how the file is read"} & {*_changed(then, now)}


def _movement(then: Screen, now: Screen) -> str:
    if then.chance_shown and now.chance_shown:
        if then.chance_shown == now.chance_shown:
            return f"the chance stayed at {now.chance_shown}"
        return f"the chance went from {then.chance_shown} to {now.chance_shown}"
    if then.label == now.label:
        return f"the verdict is still “{now.label}”"
    return f"the verdict went from “{then.label}” to “{now.label}”"


def _on_old_terms(release: Release, then: Screen, now: Screen) -> str | None:
    """Today's chance by the recorded criteria and date, where only those have changed."""
    same_axis = then.data_start == now.data_start
    if not (then.chance_shown and same_axis and {*_changed(then, now)} <= _OF_TARGET):
        return None
    try:
        target = Target(**then.target)
    except (DataError, TypeError):
        return None
    chance = verdict.chance(forecast_cache.assessment(replace(release, target=target)))
    return None if chance is None else rounding.percent(chance, target)
