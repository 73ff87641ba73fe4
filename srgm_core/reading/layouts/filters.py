"""Which issues of an export count as failures."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from srgm_core.data.validation import DataError
from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.layouts.findings import Findings, counted, some
from srgm_core.reading.layouts.issue_rows import Mask, Rows, Values
from srgm_core.reading.result import Filter


@dataclass(frozen=True)
class Step:
    option: str
    column: str
    values: Values
    mask: Mask
    keeps: Callable[[str], bool]


class Selection:
    """The masks of the filters, worked out once for this release and the previous one."""

    def __init__(self, rows: Rows, found: Findings) -> None:
        self._rows, self._found = rows, found
        fields = rows.fields
        self.steps: dict[str, Step] = {}
        self.severities = self._severities()
        self.components = rows.values((), fields.components)
        self.of_type = self._types()
        levels = self.severities.names
        serious = [name for name in levels if not words.WISH.equal(name)]
        usual = serious if 0 < len(serious) < len(levels) else None
        levelled = fields.severities or (fields.labels if any(levels) else [])
        self.counted = (
            self.of_type
            & self._exclude()
            & self._keep("severities", levelled, self.severities, usual)
            & self._keep("components", fields.components, self.components, None)
        )

    def _severities(self) -> Values:
        """From their column, or else from labels such as "severity: high"."""
        fields = self._rows.fields
        if fields.severities or self._found.options.severity_column is not None:
            return self._rows.values(fields.severities[:1])
        own = self._rows.values((), fields.labels)
        by_severity = [sorted(row, key=lambda n: n[:1].lower() != "s") for row in own.distinct]
        names = [next(filter(None, map(words.level_in_label, row)), "") for row in by_severity]
        return Values([(name,) for name in names], own.codes)

    def _types(self) -> Mask:
        """A row is a bug if its type or one of its labels says so."""
        rows, fields, options = self._rows, self._rows.fields, self._found.options
        wanted = {name.casefold() for name in options.types or ()}
        others = [
            column
            for column in fields.unexplained
            if wanted & {name.casefold() for name in rows.values([column]).names}
        ]
        labels = [] if options.type_column else fields.labels
        types = rows.values(fields.types).names
        bugs = [name for name in types if words.is_bug_type(name)]
        if fields.type_guessed and bugs:
            # Under a header such as "Cause", what is not called a bug may still be one.
            bugs = [name for name in types if name in bugs or not words.is_other_type(name)]
        bugs += filter(words.is_bug_label, rows.values((), labels).names)
        columns = fields.types + others + labels
        if columns and not bugs and options.types is None:
            self._found.notes.append(
                "No issue is marked as a bug, so issues of every type were counted."
            )
        kinds = rows.values(fields.types + others, labels)
        return self._keep("types", columns, kinds, list(dict.fromkeys(bugs)) or None)

    def _keep(
        self, option: str, columns: list[int], values: Values, usual: list[str] | None
    ) -> Mask:
        chosen = self._found.settle(option, None if usual is None else tuple(usual))
        if chosen and not columns:
            raise DataError(f"The export has no column for {option}. Remove that filter.")
        wanted = {name.casefold() for name in chosen or ()}
        if wanted and not wanted & {name.casefold() for name in values.names}:
            raise DataError(
                f"No issue has {quoted(chosen[0])} under {self._rows.table.names[columns[0]]}. "
                f"Choose from: {some([name for name in values.names if name], 12)}."
            )

        def keeps(name: str) -> bool:
            return not wanted or name.casefold() in wanted

        return self._step(option, columns, values, values.having(keeps), keeps)

    def _exclude(self) -> Mask:
        rows, fields = self._rows, self._rows.fields
        single = fields.resolutions + fields.status + fields.unexplained
        usual = (
            *filter(words.is_no_bug_outcome, rows.values(single).names),
            *filter(words.is_no_bug_label, rows.values((), fields.labels).names),
        )
        chosen = self._found.settle("excluded_resolutions", tuple(dict.fromkeys(usual)))
        unwanted = {name.casefold() for name in chosen}
        values = rows.values(single, fields.labels)
        return self._step(
            "excluded_resolutions",
            single + fields.labels,
            values,
            ~values.having(lambda name: name.casefold() in unwanted),
            lambda name: name.casefold() not in unwanted,
        )

    def _step(
        self,
        option: str,
        columns: Sequence[int],
        values: Values,
        mask: Mask,
        keeps: Callable[[str], bool],
    ) -> Mask:
        if columns:
            used = [column for column in columns if any(self._rows.texts(column))] or columns
            self.steps[option] = Step(option, self._rows.table.names[used[0]], values, mask, keeps)
        return mask

    def report(self, among: Mask) -> tuple[Filter, ...]:
        """Say how many of these rows each filter left out, in turn."""
        filters, remaining = [], among
        for step in self.steps.values():
            dropped = remaining & ~step.mask
            if size := int(dropped.sum()):
                names = some(self._mark(step, dropped), 3)
                self._found.leave_out(f"{counted(size, 'row')} left out by {step.column} ({names})")
            tally = step.values.tally(among)
            kept = tuple(name for name, _ in tally if step.keeps(name))
            filters.append(Filter(step.option, step.column, tally, kept, size))
            remaining = remaining & step.mask
        return tuple(filters)

    def _mark(self, step: Step, dropped: Mask) -> list[str]:
        """Give each row its reason in the preview; return those, the most frequent first."""
        table, rows = self._rows.table, np.flatnonzero(dropped).tolist()
        reasons = step.values.each(lambda row: next((n for n in row if not step.keeps(n)), ""))
        for row in rows:
            why = reasons[row] or f"{step.column} is blank"
            self._found.skip(table.lines[row], table.rows[row], why)
        return [name or "blank" for name, _ in Counter(reasons[rows]).most_common()]
