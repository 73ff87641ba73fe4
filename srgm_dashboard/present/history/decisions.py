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


def in_short(decision: Decision) -> str:
    """Such as "Wait, 19 Jul"."""
    return f"{choice(decision)}, {day(decision)}"


def target_of(screen: Screen) -> Target | None:
    try:
        return Target(**screen.target)
    except (DataError, TypeError):
        return None


def shared_time(*screens: Screen) -> str | None:
    """The time for which all of them have a chance: the planned date, or else today."""
    return next((time for time in CHANCES if all(time in each.chances for each in screens)), None)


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
            _note(each),
        ]
        for each in reversed(decisions)
    ]
    return Table(["Recorded", "Decision", "Verdict and chance", "Data", "Note"], rows)


def _note(decision: Decision) -> str:
    sketch = "; ".join(each.rstrip(".") for each in decision.screen.sketch)
    return formatting.joined(decision.note, sketch and f"What if: {sketch}.")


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
    times = [shared_time(each.screen) for each in held]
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
    ticks = [f"{day(each)}<br>{theme.escaped(each.screen.period)}" for each in held]
    figure.update_layout(
        xaxis={"tickvals": places, "ticktext": ticks, "range": [-0.5, len(places) - 0.5]},
        yaxis={"range": [0, 105], "dtick": 25},
        showlegend=True,
    )
    return figure


def _label_side(decision: Decision | None, time: str) -> str:
    return "bottom center" if decision and decision.screen.chances[time] > 0.5 else "top center"


def _verdict(screen: Screen) -> str:
    time = shared_time(screen)
    if time is None:
        return screen.label
    # Under "Target met" the room heard today's chance, so another one must say what it is.
    when = " today" if time == TODAY else " on the planned date" * (screen.verdict == "met")
    return f"{screen.label}, {percent(screen, time)}{when}"
