from datetime import date

import pytest

from srgm_core.reading.cells import dates


@pytest.mark.parametrize(
    "written",
    [
        "16.1.2026 15.04.05",
        "16.1.2026 klo 15.04",
        "2026-01-16 15.04.05.123",
        "Freitag, 16.01.26",
        "16/一月/26 03:04 下午",
        "16/1月/26 3:04 午後",
        "16/1월/26 3:04 오후",
        "2026. 1. 16. 오후 3:04",
        "2026/1/16 下午 03:04:05",
        "2026年1月16日15:04",
        "16 Ιανουαρίου 2026",
        "15:04 16/01/2026",
        "16JAN2026:15:04:05",
        "20260116T150405Z",
        "20260116150405",
        "/Date(1768575845000)/",
        "January 16, 2026 at 9:15 AM",
        "16 January 2026 9am",
        "16/01/2026 à 15h04",
        "Fri, 16 Jan 2026 09:00:00 +0000",
        "Fri Jan 16 2026 12:00:00 GMT+0100 (Mitteleuropäische Normalzeit)",
    ],
)
def test_each_spelling_of_a_date(written):
    assert dates.parse_column([written], str)[0] == [date(2026, 1, 16)]
