"""Which issues count as failures, and which open ones no rule or choice rules out."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from srgm_core.data import severities as order
from srgm_core.data.bugs import Mask
from srgm_core.data.severities import spelling
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.detection.exports import severity
from srgm_core.reading.detection.exports.columns.fields import Columns
from srgm_core.reading.detection.exports.rows import Rows, Texts, Unsure, Values
from srgm_core.reading.detection.exports.states import States
from srgm_core.reading.detection.read_only import ReadOnlyArrays
from srgm_core.reading.findings import NOTHING, Findings, noted, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import FILTER_FIELDS
from srgm_core.reading.wording import some


@dataclass(frozen=True)
class Step(ReadOnlyArrays):
    """One filter. Its `column` is blank if the export has none for it."""

    option: str
    column: str
    values: Values
    chosen: tuple[str, ...] | None
    """The option's value, as given or detected."""
    kept: frozenset[str]
    mask: Mask
    maybe: Mask
    """Rows that it does not count, but cannot rule out while they may be open."""
    unsure: tuple[Unsure, ...] = ()


class Selection(NamedTuple):
    types: Step
    outcomes: Step
    severities: Step
    components: Step

    @property
    def counted(self) -> Mask:
        return np.logical_and.reduce([step.mask for step in self])

    @property
    def possible(self) -> Mask:
        """The counted rows, and those that no filter rules out."""
        return np.logical_and.reduce([step.mask | step.maybe for step in self])


def select(rows: Rows, states: States, options: ReadOptions) -> tuple[Selection, Findings]:
    types, of_types = _types(rows, options)
    levels, columns, of_levels = severity.of_each_row(rows, types.mask, options)
    selection = Selection(
        types,
        _outcomes(rows, states, options),
        _severities(rows, columns, levels, options),
        _components(rows, options),
    )
    chosen = {step.option: step.chosen for step in selection}
    return selection, of_types + of_levels + settled(options, **chosen)


def _types(rows: Rows, options: ReadOptions) -> tuple[Step, Findings]:
    """A row is a bug if its type or one of its labels says so."""
    fields, found = rows.fields, NOTHING
    wanted = set(map(spelling, options.types or ()))
    others = tuple(
        c for c in fields.unexplained if wanted & set(map(spelling, rows.values((c,)).names))
    )
    labels = () if options.type_column else fields.labels
    types = rows.values(fields.types).names
    bugs = [name for name in types if words.is_bug_type(name)]
    if fields.type_guessed and bugs:
        # Under a header such as "Cause", what is not called a bug may still be one.
        bugs = [name for name in types if name in bugs or not words.is_other_type(name)]
    bugs += filter(words.is_bug_label, rows.values((), labels).names)
    if not (bugs or fields.type_guessed) and any(map(words.WISH.equal, types)):
        # Types such as UI, Audio and Feature sort the bugs, and set apart what is none.
        bugs = [name for name in types if not words.WISH.equal(name)]
    columns = fields.types + others + labels
    if columns and not bugs and options.types is None:
        text = "No issue is marked as a bug, so issues of every type were counted."
        found = noted("every_type", text)
    kinds = rows.values(fields.types + others, labels)
    step = _keeping(rows, "types", columns, kinds, tuple(dict.fromkeys(bugs)) or None, options)
    if step.mask.all():
        return step, found
    ruled, named = options.answers("counted", "type"), set(rows.values(fields.types + others).names)
    asked = kinds.each(lambda row: _type_in_doubt(row, named, bool(labels), ruled))
    if ruled.get("") == "yes":
        step = replace(step, mask=step.mask | (asked == ""))
    return _doubting(step, asked, "type"), found


def _type_in_doubt(
    names: tuple[str, ...], types: Collection[str], labelled: bool, ruled: Mapping[str, str]
) -> str | None:
    """The type or label to ask about: blank if the row has none, None if it surely is no bug."""
    # GitLab calls nearly everything an Issue, and says in a label that it is a bug.
    own = [n for n in names if n and n in types and not (labelled and n.lower() == "issue")]
    labels = [name for name in names if name not in types]
    known_other = any(map(words.is_surely_other_type, own))
    hinting = [
        label
        for label in labels
        if words.is_bug_label(label)
        or (words.PERHAPS_BUG.within(label) and not (known_other or words.is_no_bug_label(label)))
    ]
    telling = [name for name in own if not words.is_surely_other_type(name)] + hinting
    if not (own or hinting or any(map(words.is_other_type_label, labels))):
        telling = [""]
    return next((name for name in telling if ruled.get(spelling(name)) != "no"), None)


def _outcomes(rows: Rows, states: States, options: ReadOptions) -> Step:
    """A bug that is open again is not ruled out by the resolution or the label that it kept."""
    fields = rows.fields
    single = (fields.resolutions + fields.status + fields.unexplained) or fields.status_category
    usual = (
        *filter(words.is_no_bug_outcome, rows.values(single).names),
        *filter(words.is_no_bug_label, rows.values((), fields.labels).names),
    )
    given = options.excluded_resolutions
    chosen = tuple(dict.fromkeys(usual)) if given is None else given
    unwanted = set(map(spelling, chosen))
    values = rows.values(single, fields.labels)
    excluded = values.having(lambda name: spelling(name) in unwanted)
    if given is None:
        excluded |= rows.values(fields.status_category).having(words.NOT_A_BUG.equal)
    # A state or a label such as Deferred, which the user has named, is no leftover.
    outcomes = {*usual, *rows.values(fields.resolutions if fields.status else ()).names}
    by_choice = values.having(lambda name: spelling(name) in unwanted and name not in outcomes)
    leftover = excluded & ~by_choice & ~states.ended & states.known
    return Step(
        "excluded_resolutions",
        _header(rows, single + fields.labels),
        values,
        chosen,
        frozenset(name for name in values.names if spelling(name) not in unwanted),
        ~excluded | (leftover & ~states.is_unsure),
        leftover,
    )


def _severities(rows: Rows, columns: Columns, values: Values, options: ReadOptions) -> Step:
    """A severity that the user has not seen is counted if it ranks inside the choice."""
    real = tuple(name for name in values.names if not words.WISH.equal(name))
    usual = real if 0 < len(real) < len(values.names) else None
    if not (chosen := options.severities):
        return _keeping(rows, "severities", columns, values, usual, options)
    ruled = options.answers("counted", "severity")
    recorded = all(spelling(name) in ruled for name in chosen)
    refused = [name for name, answer in ruled.items() if answer == "no"]
    least, worst_refused = max(_ranks(chosen), default=None), min(_ranks(refused), default=np.inf)

    def is_inside(name: str) -> bool:
        if not recorded or spelling(name) in ruled:
            return False
        rank = order.rank(name)
        within = rank is not None and least is not None and rank <= least < worst_refused
        return within or not (refused or words.WISH.equal(name))

    def in_doubt(name: str) -> bool:
        rank = order.rank(name)
        milder = rank is not None and least is not None and rank > least
        comparable = any(order.is_numbered(name) == order.is_numbered(own) for own in chosen)
        return spelling(name) not in ruled and (recorded or not (milder and comparable))

    step = _keeping(rows, "severities", columns, values, usual, options, is_inside)
    asked = values.each(lambda row: row[0] if in_doubt(row[0]) else None)
    return _doubting(step, asked, "new_severity")


def _ranks(names: Collection[str]) -> list[float]:
    return [rank for name in names if (rank := order.rank(name)) is not None]


def _components(rows: Rows, options: ReadOptions) -> Step:
    """With no record of what the user saw, only a bug with no component is in doubt."""
    ruled = options.answers("counted", "component")
    recorded = all(spelling(name) in ruled for name in options.components or ())
    every = recorded and "no" not in ruled.values()
    columns, values = rows.fields.components, rows.values((), rows.fields.components)
    step = _keeping(rows, "components", columns, values, None, options, lambda _: every)

    def new(row: tuple[str, ...]) -> str | None:
        return next((n for n in row if spelling(n) not in ruled and (recorded or not n)), None)

    return _doubting(step, values.each(new), "new_component")


def _keeping(
    rows: Rows,
    option: str,
    columns: Columns,
    values: Values,
    usual: tuple[str, ...] | None,
    options: ReadOptions,
    also: Callable[[str], bool] = lambda _: False,
) -> Step:
    given = getattr(options, option)
    chosen = usual if given is None else given
    if chosen and not columns:
        raise DataError(f"The export has no column for {option}. Remove that filter.")
    ruled = options.answers("counted", FILTER_FIELDS[option])
    wanted = {*map(spelling, chosen or ()), *(name for name in ruled if ruled[name] == "yes")}
    kept = frozenset(n for n in values.names if not chosen or spelling(n) in wanted or also(n))
    if chosen and not kept:
        raise DataError(
            f"No issue has {quoted(chosen[0])} under {rows.table.names[columns[0]]}. "
            f"Choose from: {some([name for name in values.names if name], 12)}."
        )
    mask = values.having(kept.__contains__)
    return Step(option, _header(rows, columns), values, chosen, kept, mask, np.zeros_like(mask))


def _doubting(step: Step, asked: Texts, reason: str) -> Step:
    unsure = Unsure.whether_counted(~step.mask, asked, reason)
    return replace(step, maybe=unsure.rows, unsure=(unsure,))


def _header(rows: Rows, columns: Columns) -> str:
    used = [column for column in columns if any(rows.texts(column))] or columns
    return rows.table.names[used[0]] if used else ""
