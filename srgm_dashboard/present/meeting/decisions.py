"""Former names, until their users take those of `present.history`."""

from srgm_dashboard.present.history import changes
from srgm_dashboard.present.history.bugs import last_meeting as last_to_compare
from srgm_dashboard.present.history.decisions import chart, table
from srgm_dashboard.present.history.screen import of as screen_of
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release
from srgm_dashboard.release.decision import Decision

__all__ = ["chart", "comparison", "last_to_compare", "news", "screen_of", "table"]


def news(release: Release, last: Decision) -> str:
    return changes.news(release, [last]) or ""


def comparison(release: Release, last: Decision) -> Table:
    return changes.table(release, [last]) or Table([], [])
