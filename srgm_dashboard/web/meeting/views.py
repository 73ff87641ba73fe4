"""The meeting's five views. Only the chosen one is worked out."""

from collections.abc import Callable

from srgm_dashboard.present import formatting
from srgm_dashboard.present.history import changes
from srgm_dashboard.present.open_bugs import blocking
from srgm_dashboard.present.open_bugs import changes as bug_changes
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.web import elements
from srgm_dashboard.web.meeting import forecast_view, history, what_if
from srgm_dashboard.web.open_bugs import blocking_list

FORECAST = "Forecast"


def choose(release: Release) -> str:
    applies = {
        FORECAST: True,
        "Blocking bugs": release.data.bugs is not None,
        "What changed": True,
        "What if": release.target.is_set and not release.shipped,
        "History": True,
    }
    return elements.views("meeting", [name for name in applies if applies[name]])


def show(view: str, release: Release, recorded: list[Decision]) -> Callable[[], None] | None:
    """Returns what is left to draw once the rest of the page stands."""
    if view == "Blocking bugs":
        elements.plain(blocking.sentence(forecast_cache.assessment(release)))
        blocking_list.show(release, recorded)
    elif view == "What changed":
        _what_changed(release, recorded)
    elif view == "What if":
        what_if.show(release)
    elif view == "History":
        history.show(release, recorded)
    else:
        return forecast_view.show(release)
    return None


def _what_changed(release: Release, recorded: list[Decision]) -> None:
    noun = formatting.period_noun(release.data)
    news, figures = changes.news(release, recorded), changes.table(release, recorded)
    if news is None or figures is None:
        elements.plain(f"There is no earlier {noun} to compare with.")
        return
    elements.plain(news)
    if (by_bug := bug_changes.table(release, recorded)).rows:
        elements.facts(*by_bug)
    elements.facts(*figures)
    if changes.compared_with(release, recorded) is None:
        elements.note(
            f"The earlier {noun} is worked out again, with today's data and criteria. "
            "Record a decision to compare with what a meeting really saw."
        )
