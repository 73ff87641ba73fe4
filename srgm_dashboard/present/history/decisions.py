"""The recorded decisions, as a table and as a chart."""

from collections.abc import Sequence

import plotly.graph_objects as go

from srgm_core import DataError
from srgm_core.release import Target
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.charts import theme
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release.decision import CHOICES, PLANNED, TODAY, Decision, Screen

CHANCES = {PLANNED: "chance on the planned date", TODAY: "chance today"}


def day(decision: Decision) -> str:
    local = decision.at.astimezone()
    return f"{local.day} {local:%b}"


def choice(decision: Decision) -> str:
    return CHOICES[decision.choice] + " (in a look back)" * decision.screen.look_back


def target_of(screen: Screen) -> Target | None:
    try:
        return Target(**screen.target)
    except (DataError, TypeError):
        return None


def percent(screen: Screen, time: str) -> str:
    """Its chance for `TODAY` or the `PLANNED` date; blank if it has none."""
    chance = screen.chances.get(time)
    return "" if chance is None else rounding.percent(chance, target_of(screen) or Target())


def table(decisions: Sequence[Decision]) -> Table:
    """The latest first."""
    rows = [
        [
            f"{day(each)} {each.at.astimezone():%Y, %H:%M}",
            choice(each),
            _verdict(each.screen),
            each.screen.scope,
            " ".join(filter(None, [each.note, sketch(each.screen)])),
        ]
        for each in reversed(decisions)
    ]
    return Table(["Recorded", "Decision", "Verdict and chance", "Data", "Note"], rows)


def sketch(screen: Screen) -> str:
    return (
        f"What if: {'; '.join(each.rstrip('.') for each in screen.sketch)}."
        if screen.sketch
        else ""
    )


def as_recorded(decision: Decision) -> Table:
    """All that a decision kept, besides its verdict and criteria."""
    screen = decision.screen
    rows = {
        **screen.figures,
        "Blocking bugs": ", ".join(filter(None, screen.blocking or ())),
        "Tests": screen.tests,
        **{f"Sign-off: {item}": by or "missing" for item, by in screen.sign_offs.items()},
        **{formatting.sentence(name): text for name, text in screen.terms.items()},
        "What if": "; ".join(screen.sketch),
        "Version of the data": str(decision.data_version),
        "Program version": screen.product_version,
    }
    return Table(["Figure", "As recorded"], [[name, text] for name, text in rows.items() if text])


def chart(decisions: Sequence[Decision], height: int = 250) -> go.Figure | None:
    """The chance from meeting to meeting; None if no meeting had one.

    A line joins only chances for the same time. Today's is drawn where a meeting had no other.
    """
    held = [each for each in decisions if not each.screen.look_back]
    times = [next((time for time in CHANCES if time in each.screen.chances), None) for each in held]
    if not any(times):
        return None
    figure, places = theme.figure("", "Chance, %", height), list(range(len(held)))
    for number, (time, name) in enumerate(CHANCES.items()):
        if time not in times:
            continue
        shown = [each if own == time else None for each, own in zip(held, times, strict=True)]
        figure.add_scatter(
            x=places,
            y=[each and 100 * each.screen.chances[time] for each in shown],
            text=[each and f"{percent(each.screen, time)}, {choice(each)}" for each in shown],
            name=formatting.sentence(name),
            textposition=[_label_side(each, time) for each in shown],
            mode="lines+markers+text",
            line={**theme.nth_line(number), "width": 3},
            marker_size=10,
            hoverinfo="text",
            cliponaxis=False,
        )
    ticks = [f"{day(each)}<br>{theme.text(each.screen.period)}" for each in held]
    figure.update_layout(
        xaxis={"tickvals": places, "ticktext": ticks, "range": [-0.5, len(places) - 0.5]},
        yaxis={"range": [0, 105], "dtick": 25},
        showlegend=True,
    )
    return figure


def _label_side(decision: Decision | None, time: str) -> str:
    return "bottom center" if decision and decision.screen.chances[time] > 0.5 else "top center"


def _verdict(screen: Screen) -> str:
    time = next((time for time in CHANCES if time in screen.chances), None)
    if time is None:
        return screen.label
    # Under "Target met" the room heard today's chance, so another one must say what it is.
    when = " today" if time == TODAY else " on the planned date" * (screen.verdict == "met")
    return f"{screen.label}, {percent(screen, time)}{when}"
