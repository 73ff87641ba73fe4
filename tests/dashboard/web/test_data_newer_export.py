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


def test_an_open_blocker_that_the_file_lacks_is_named_before_the_file_is_used(dashboard):
    head, *rows = export(70).splitlines()
    whole = [f"{head},Priority,Status", *(f"{row},Major,Closed" for row in rows)]
    blocker = "B-1,2026-03-02,Blocker,Open"
    release = Release.of(interpret("\n".join([*whole, blocker]).encode(), "bugs.csv"))
    page = dashboard("meeting", release).upload("bugs.csv", "\n".join(whole))
    assert page.release == release
    assert "B-1 (Blocker) was open. Now it is missing from the export" in page.text
