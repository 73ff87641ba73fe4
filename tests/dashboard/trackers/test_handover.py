from datetime import UTC, datetime

import pandas as pd

from srgm_core.reading import ReadOptions
from srgm_dashboard.trackers import handover
from srgm_dashboard.trackers.fetching import Fetched


def test_a_fetch_takes_over_what_was_said_of_the_team_and_nothing_of_the_files_shape():
    fetched = Fetched(pd.DataFrame(columns=["Key", "Version"]), datetime(2026, 6, 3, tzinfo=UTC))
    lasting = {"weekends": "yes", "version_columns": ["Version"]}
    options = ReadOptions(
        **lasting,
        header_row=3,
        skip_rows=[4],
        key_column="Ours",
        dates_swapped="yes",
        closed_layout="cumulative",
    )
    assert handover.options_for(options, fetched) == ReadOptions(**lasting)
