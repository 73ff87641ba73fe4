from datetime import date, timedelta

from srgm_core.reading import interpret
from srgm_dashboard.release import Release


def export(days):
    """A bug a day, from a Monday on."""
    rows = [f"A-{at},{date(2026, 2, 2) + timedelta(days=at)}" for at in range(days)]
    return "\n".join(["Issue key,Created", *rows])


def test_the_rest_of_an_unfinished_week_is_not_credited_to_the_next(dashboard):
    release = Release.of(interpret(export(7 * 10 + 3).encode(), "bugs.csv"))
    page = dashboard("meeting", release).upload("bugs.csv", export(7 * 11 + 3))
    assert page.release.full.counts[-1] == 3
    assert "Added 7 failures, up to 22 Apr." in page.text
