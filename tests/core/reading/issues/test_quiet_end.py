import pytest

from srgm_core.reading import ReadOptions, interpret


def export(fetched):
    rows = [f"A-{day},2025-03-{day:02},{fetched}" for day in range(3, 20)]
    return "\n".join(["Key,Created,Fetched at", *rows]).encode()


@pytest.mark.parametrize(
    ("fetched", "until", "warned"),
    [("2026-03-01", None, True), ("2025-04-30", None, False), ("2026-03-01", "2025-12-01", False)],
)
def test_an_old_release_fetched_today_is_not_quiet_testing_in_silence(fetched, until, warned):
    reading = interpret(export(fetched), "issues.csv", ReadOptions(tested_until=until))
    assert any("testing that found nothing" in text for text in reading.warnings) == warned
