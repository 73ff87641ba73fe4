"""The first rows of a file as a table, with each column's role and each row's fate."""

import pandas as pd

from srgm_core.reading import Preview
from srgm_dashboard.present import formatting

FATE = ("", "Counted")


def is_plain(preview: Preview) -> bool:
    """A column of counts, perhaps beside their periods: the chart shows all there is."""
    return len(preview.columns) <= 2 and not preview.left_out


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
    some = "The first of " if len(preview.rows) < preview.size else ""
    text = f"{some}{formatting.counted(preview.size, noun)}, as read"
    if not preview.left_out:
        return f"{text}."
    shown = sum(bool(row.left_out) for row in preview.rows)
    which = "the" if shown == preview.left_out else f"{shown} of the"
    return f"{text}, with {which} {preview.left_out:,} left out."
