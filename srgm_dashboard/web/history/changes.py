"""The meeting's What changed."""

from srgm_dashboard.present import formatting
from srgm_dashboard.present.history import changes
from srgm_dashboard.present.open_bugs import changes as bugs
from srgm_dashboard.release import Release
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.web import elements


def show(release: Release, recorded: list[Decision]) -> None:
    noun = formatting.period_noun(release.data)
    news, figures = changes.news(release, recorded), changes.table(release, recorded)
    if news is None or figures is None:
        elements.plain(f"There is no earlier {noun} to compare with.")
        return
    elements.plain(news)
    if (by_bug := bugs.table(release, recorded)).rows:
        elements.facts(*by_bug)
    elements.facts(*figures)
    if changes.compared_with(release, recorded) is None:
        elements.note(
            f"The earlier {noun} is worked out again, with today's data and criteria. "
            "Record a decision to compare with what a meeting really saw."
        )
