"""The meeting's five views. Only the chosen one is worked out."""

from collections.abc import Callable

from srgm_dashboard.release import Release
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.web import elements
from srgm_dashboard.web.history import changes
from srgm_dashboard.web.history import view as history
from srgm_dashboard.web.meeting import forecast_view
from srgm_dashboard.web.open_bugs import blocking_list
from srgm_dashboard.web.what_if import view as what_if

FORECAST = "Forecast"
_OTHERS = {
    "Blocking bugs": blocking_list.with_sentence,
    "What changed": changes.show,
    "What if": lambda release, _: what_if.show(release),
    "History": history.show,
}


def choose(release: Release) -> str:
    applies = {
        "Blocking bugs": release.data.bugs is not None,
        "What if": release.target.is_set and not release.shipped,
    }
    names = [FORECAST, *(name for name in _OTHERS if applies.get(name, True))]
    return elements.views("meeting", names)


def show(view: str, release: Release, recorded: list[Decision]) -> Callable[[], None] | None:
    """Returns what is left to draw once the rest of the page stands."""
    if view not in _OTHERS:
        return forecast_view.show(release)
    _OTHERS[view](release, recorded)
    return None
