"""The first rows of a file as a table, with each column's role and each row's fate."""

import pandas as pd

from srgm_core.reading import Preview
from srgm_dashboard.present import formatting

FATE = ("", "Counted")


def frame(preview: Preview) -> pd.DataFrame:
    """Each column has its role above its name."""
    headings = [
        (role or "Not used", name)
        for role, name in zip(preview.roles, preview.columns, strict=True)
    ]
    return pd.DataFrame(
        [
            [str(row.line), f"No: {row.left_out}" if row.left_out else "Yes", *row.cells]
            for row in preview.rows
        ],
        columns=pd.MultiIndex.from_tuples([("", preview.line_noun), FATE, *headings]),
    )


def caption(preview: Preview) -> str:
    noun = preview.line_noun.lower()
    counted = formatting.counted(preview.size, noun)
    if len(preview.rows) == preview.size:
        return f"{counted}, of which {preview.left_out or 'none'} left out."
    if not preview.left_out:
        return f"The first {len(preview.rows)} of {counted}. No row is left out."
    return f"Of {counted}, {preview.left_out:,} left out. Scroll down for the first of those."
