from dataclasses import replace

from srgm_core import Target
from tests.dashboard.present.meeting.test_banner import export


def test_limits_are_offered_on_the_severities_in_use_and_on_the_serious_ones(dashboard):
    page = dashboard("meeting", export(target=Target(1))).click("Edit criteria")
    offered = " ".join(page.widget("selectbox", "Add a criterion").options)
    assert all(name in offered for name in ("Blockers", "Criticals", "Majors", "Minors"))
    assert not any(name in offered for name in ("Normal", "Enhancement"))


def test_a_table_of_criteria_asks_for_the_date_until_there_is_one(dashboard):
    def is_asked(release):
        return "Planned release" in [
            each.label for each in dashboard("meeting", release).app.date_input
        ]

    release = export("Blocker,Open")
    assert is_asked(release)
    assert not is_asked(replace(release, target=replace(release.target, planned_time=20)))
