"""What is saved of a tracker's export: the columns that a reading uses, under their own headers."""

import csv
import io
from collections.abc import Callable
from functools import partial

import numpy as np

from srgm_core.reading.detection.exports import ExportPlan
from srgm_core.reading.detection.exports.columns.fields import SPARE_CELLS


def essentials(plan: ExportPlan) -> bytes:
    listed, rows, fields = plan.listed, plan.rows, plan.rows.fields
    table, places = listed.table, np.flatnonzero(~plan.pull_requests).tolist()
    bugs = plan.selection.types.mask | plan.selection.types.maybe
    still_open = np.flatnonzero(bugs & ~plan.states.closed & plan.states.known).tolist()

    def of_open(text: Callable[[int], str]) -> list[str]:
        cells = [""] * len(listed)
        for row in still_open:
            cells[places[row]] = text(row)
        return cells

    private = {column: of_open(rows.link) for column in fields.links[:1]}
    private |= {column: [] for column in fields.links[1:]}
    for column in (*fields.titles, *fields.owners):
        private[column] = of_open(partial(rows.line_of, (column,)))
    # The id tells that an issue has moved, so it is needed only where one stands twice.
    private |= {c: [] for c in fields.ids if not plan.repeats.any()}
    columns = [
        (table.headers[column] or table.names[column], cells)
        for column in sorted(fields.roles())
        if any(cells := private.get(column, listed.texts(column))) or column not in private
    ]
    for header, marked in ("pull_request", plan.pull_requests), (SPARE_CELLS, listed.shifted):
        if marked.any():
            columns.append((header, np.where(marked, "true", "").tolist()))
    headers, texts = zip(*columns, strict=True)
    # Blank rows keep the options that name a row true of what is saved.
    lines: list[tuple[str, ...]] = [()] * ((plan.options.header_row or 1) - 1)
    lines += [headers, *zip(*texts, strict=True)]
    for line in map(int, plan.options.skip_rows or ()):
        if line > (plan.options.header_row or 0):
            lines.insert(line - 1, ())
    buffer = io.StringIO()
    csv.writer(buffer).writerows(lines)
    return buffer.getvalue().encode("utf-8-sig", "replace")
