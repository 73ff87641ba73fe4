"""The columns of an export that the analysis uses: by their header, or else by their values."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from srgm_core.data.validation import DataError
from srgm_core.reading.cells import count_words, dates
from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.cells.word_lists import Words, fold
from srgm_core.reading.detection.exports.columns import column_kinds
from srgm_core.reading.findings import NOTHING, Findings, asked, noted, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Question
from srgm_core.reading.tables.preview import DAY_FOUND
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import some

Columns = tuple[int, ...]
SPARE_CELLS = "Spare cells"
"""In what is saved, the header of a mark on each row that had more cells than headers."""
_SAMPLE, _MOST_UNEXPLAINED = 2000, 5
_NAMED_BY_OPTION = {
    "type_column": "types",
    "status_column": "status",
    "resolution_column": "resolutions",
    "severity_column": "severities",
    "component_column": "components",
    "key_column": "key",
}
_TELLING_VALUES: tuple[tuple[str, Callable[[Counter[str]], bool]], ...] = (
    ("types", lambda names: any(map(words.is_bug_type, names))),
    ("status", column_kinds.are_states),
    ("severities", lambda names: sum(map(count_words.names_level, names)) > len(names) / 2),
    ("resolutions", lambda names: any(map(words.is_no_bug_outcome, names))),
    ("types", lambda names: len(names) > 1 and any(map(words.is_other_type, names))),
)


@dataclass(frozen=True)
class Fields:
    """A field may fill several columns: Jira repeats a header for each of its values."""

    created: int
    changed: Columns = ()
    closed: Columns = ()
    reopened: Columns = ()
    exported: Columns = ()
    key: Columns = ()
    ids: Columns = ()
    """The database's number beside the key. It stays when an issue moves to another project."""
    types: Columns = ()
    labels: Columns = ()
    status: Columns = ()
    other_status: Columns = ()
    status_category: Columns = ()
    resolutions: Columns = ()
    severities: Columns = ()
    priorities: Columns = ()
    """They stand in for severities that are mostly blank."""
    components: Columns = ()
    versions: Columns = ()
    planned: Columns = ()
    """The versions in which a bug is due to be fixed."""
    links: Columns = ()
    titles: Columns = ()
    owners: Columns = ()
    spare: Columns = ()
    """Columns after the last header, which only a few rows reach."""
    unexplained: Columns = ()
    """Columns of a few repeated values, which may be the resolution."""
    type_guessed: bool = False
    """Whether no header says that `types` holds the type."""

    def roles(self) -> dict[int, str]:
        """Where a column has two, the later one is shown."""
        named = {
            "Unclear": self.unexplained,
            "Link": self.links,
            "Title": self.titles,
            "Owner": self.owners,
            "Due in version": self.planned,
            "Version": self.versions,
            "Component": self.components,
            "Priority": self.priorities,
            "Severity": self.severities,
            "Labels": self.labels,
            "Resolution": self.resolutions,
            "State": self.status + self.other_status + self.status_category,
            "Type": self.types,
            "Key": self.key + self.ids,
            "Exported on": self.exported,
            "Last change": self.changed,
            "Day reopened": self.reopened,
            "Day closed": self.closed,
            DAY_FOUND: (self.created,),
        }
        return {column: role for role, columns in named.items() for column in columns}


def names_tracked_day(header: str) -> bool:
    """Whether it names the day of creation or of the last change, as only trackers' headers do."""
    return words.CREATED.within(header) or words.CHANGED.within(header)


def date_columns(table: Table) -> list[int]:
    def holds_dates(column: int) -> bool:
        header, cells = table.headers[column], table.sample(column, 20)
        kinds = words.CREATED, words.CHANGED, words.CLOSED, count_words.DATE
        serial = any(kind.within(header) for kind in kinds)
        return sum(dates.is_date(cell, serial) for cell in cells) > len(cells) / 2

    return list(filter(holds_dates, range(len(table.headers))))


def find(table: Table, options: ReadOptions) -> tuple[Fields, Findings]:
    dated = date_columns(table)
    created, found = _created(table, dated, options)
    given = {
        role: _with_repeats(table, name) if name else ()
        for option, role in _NAMED_BY_OPTION.items()
        if (name := getattr(options, option)) is not None
    }
    named: dict[str, Any] = given | ({"priorities": ()} if "severities" in given else {})
    fields = _with_versions(table, _by_headers(table, dated, created, options), options)
    if given.get("key", fields.key) != fields.key:
        named |= {"key": given["key"][:1], "ids": ()}
    fields = replace(fields, **named)
    fields, guessed = _by_values(table, fields, dated, set(given))
    in_use = {
        option: "".join(table.names_of(getattr(fields, role)[:1]))
        for option, role in _NAMED_BY_OPTION.items()
    }
    closed = table.names_of(fields.closed)
    versions = table.names_of(dict.fromkeys((*fields.versions[:1], *fields.planned[:1])))
    found += guessed + settled(options, closed_columns=closed, version_columns=versions, **in_use)
    return fields, found


def _with_versions(table: Table, fields: Fields, options: ReadOptions) -> Fields:
    """An open bug that names the release under any header for versions still counts for it."""
    if options.version_columns is None:
        return fields
    own, *due = [_with_repeats(table, name) for name in options.version_columns if name] or [()]
    others = {*fields.versions, *(column for columns in due for column in columns)} - {*own}
    return replace(fields, versions=own, planned=tuple(sorted({*others, *fields.planned})))


def _by_headers(table: Table, dated: list[int], created: int, options: ReadOptions) -> Fields:
    headers = table.headers

    def named(*kinds: Words) -> Columns:
        """The columns of the first kind that has any values."""
        for kind in kinds:
            matching = [column for column in table.headed(kind) if column not in dated]
            if any(table.sample(column, 1) or any(table.texts(column)) for column in matching):
                return tuple(matching)
        return ()

    def later(tells: Callable[[str], bool]) -> Columns:
        return tuple(c for c in dated if c != created and tells(headers[c]))[:1]

    def names_change(header: str) -> bool:
        return words.CHANGED.within(header) and not words.OTHER_DATE.within(header)

    keys = tuple(sorted(named(words.KEY), key=lambda column: _key_rank(table, column)))
    severities = _first_with_repeats(table, named(words.SEVERITY))
    priorities = _first_with_repeats(table, named(words.PRIORITY))
    states = named(words.STATUS)
    titles = sorted(named(words.TITLE), key=lambda c: fold(headers[c]) == "description")
    return Fields(
        created,
        changed=later(names_change),
        closed=_closed(table, dated, created, options),
        reopened=later(words.REOPENED.within),
        exported=later(words.EXPORTED.equal),
        key=keys[:1],
        ids=tuple(column for column in keys[1:] if fold(headers[column]).endswith("id"))[:1],
        types=named(words.TYPE),
        labels=named(words.LABELS),
        status=states[:1],
        other_status=states[1:] if options.status_column is None else (),
        status_category=named(words.STATUS_CATEGORY)[:1],
        resolutions=(named(words.RESOLUTION) + named(words.REASON))
        or tuple(column for column in table.headed(words.RESOLUTION) if column not in dated),
        severities=severities or priorities,
        priorities=priorities if severities else (),
        components=named(words.COMPONENT, words.CATEGORY),
        versions=named(words.AFFECTED_VERSION, words.VERSION, words.PLANNED_VERSION),
        planned=named(words.PLANNED_VERSION),
        links=named(words.LINK),
        titles=tuple(titles[:1]) if options.titles else (),
        owners=named(words.OWNER)[:1] if options.titles else (),
        spare=_spare(table),
    )


def _first_with_repeats(table: Table, columns: Columns) -> Columns:
    filled = (column for column in columns if table.sample(column, 1))
    return _with_repeats(table, table.names[next(filled, columns[0])]) if columns else ()


def _with_repeats(table: Table, name: str) -> Columns:
    column = table.index(name)
    header = table.headers[column]
    return tuple(c for c, own in enumerate(table.headers) if c == column or (own == header != ""))


def _spare(table: Table) -> Columns:
    if SPARE_CELLS in table.headers:
        return (table.headers.index(SPARE_CELLS),)
    width = max((c + 1 for c, header in enumerate(table.headers) if header), default=0)
    if not (table.separator and 0 < width < len(table.headers)):
        return ()
    longer = sum(len(row) > width for row in table.rows)
    return tuple(range(width, len(table.headers))) if longer < len(table.rows) / 2 else ()


def _by_values(
    table: Table, fields: Fields, dated: list[int], given: set[str]
) -> tuple[Fields, Findings]:
    """Look among the other columns for the fields that no header names."""
    headers = table.headers
    categories = table.headed(words.CATEGORY)
    # A category that serves as the component may be the type as well.
    shared = set() if "components" in given else {*categories} & {*fields.components}
    taken = {*fields.roles(), *dated, *fields.spare} - shared
    free = [c for c, name in enumerate(headers) if c not in taken and column_kinds.may_matter(name)]
    if not (fields.key or "key" in given):
        keys = (c for c in range(len(headers)) if column_kinds.holds_keys(table, c))
        fields = replace(fields, key=tuple(keys)[:1])
    # Where every issue has one type, such as Task, another column may tell the bugs.
    kinds = set(map(str, table.sample(fields.types[0], 1000))) if fields.types else set()
    idle = len(kinds) == 1 and "types" not in given and not any(map(words.is_bug_type, kinds))
    if fields.types and fields.status and fields.resolutions and fields.severities and not idle:
        return fields, NOTHING
    few = {c: tally for c in free if (tally := column_kinds.few_values(table, c))}
    people = [c for c, tally in few.items() if column_kinds.are_people(tally, headers[c])]
    passed_over = [table.names[column] for column in people if len(few[column]) > 1]
    few = {column: tally for column, tally in few.items() if column not in people}
    marks_bugs = any(words.is_bug_type(name) for tally in few.values() for name in tally)
    if idle and marks_bugs and len(set(table.texts(fields.types[0]))) == 1:
        fields = replace(fields, types=())
    taken_for: dict[str, Any] = {}
    for role, fits in _TELLING_VALUES:
        missing = not (getattr(fields, role) or role in given or role in taken_for)
        if missing and (fitting := [column for column, tally in few.items() if fits(tally)]):
            taken_for[role] = (fitting[0],)
            del few[fitting[0]]
    doubtful = [column for column, tally in few.items() if len(tally) > 1]
    if doubtful and not (fields.types or "types" in given or "types" in taken_for):
        doubtful.sort(key=lambda c: not words.TYPE.within(headers[c]))
        taken_for["types"] = (doubtful.pop(0),)
    fields = replace(fields, type_guessed="types" in taken_for, **taken_for)
    if not (fields.resolutions or "resolutions" in given):
        unexplained = [column for column in doubtful if column not in categories]
        fields = replace(fields, unexplained=tuple(unexplained[:_MOST_UNEXPLAINED]))
    if not passed_over or fields.types or fields.labels or "types" in given:
        return fields, NOTHING
    return fields, noted(
        "names_passed_over",
        f"The values under {some(passed_over)} look like names, and were not used. If they "
        "tell bugs from other issues, choose that column as the type.",
    )


def _key_rank(table: Table, column: int) -> tuple[bool, bool]:
    """People know a bug as APP-7 or as number 7, and not by the database's id."""
    return not column_kinds.holds_keys(table, column), fold(table.headers[column]) == "id"


def _closed(table: Table, dated: list[int], created: int, options: ReadOptions) -> Columns:
    """A column that is still blank counts, if its header is all about closing."""
    if options.closed_columns is not None:
        return table.indices(options.closed_columns)

    def closes(column: int) -> bool:
        header = table.headers[column]
        if not words.CLOSED.within(header) or words.OTHER_DATE.within(header):
            return False
        if column in dated:
            return True
        rest = words.CLOSED.pattern.sub("", fold(header)).split()
        about_a_day = all(
            count_words.DATE.equal(word)
            or word in ("at", "on", "am", "em", "le", "de", "op", "utc", "time")
            for word in rest
        )
        cells = [cell for cell in table.cells(column) if cell != ""][:20] if about_a_day else []
        if cells:
            return any(dates.is_date(cell, serial=True) for cell in cells)
        return about_a_day and not words.RESOLUTION.equal(header)

    columns = tuple(c for c in range(len(table.headers)) if c != created and closes(c))
    # A board's export has a date for each stage, under the stage's name.
    stages = (c for c in dated if c != created and words.proves_closed(table.headers[c]))
    return columns or tuple(stages)


def _created(table: Table, dated: list[int], options: ReadOptions) -> tuple[int, Findings]:
    if options.time_column:
        return table.index(options.time_column), NOTHING
    if not table.rows:
        raise DataError("There are no issues below the header. Check the export's filter.")
    headers = table.headers
    later = words.CHANGED, words.CLOSED, words.OTHER_DATE, words.EXPORTED, words.REOPENED
    own = [c for c in dated if not any(kind.within(headers[c]) for kind in later)]
    named = [column for column in own if words.CREATED.within(headers[column])]
    mistyped = table.headed(words.CREATED)
    if choices := sorted(named, key=lambda column: len(headers[column])) or mistyped:
        return choices[0], settled(options, time_column=table.names[choices[0]])
    choices = [column for column in own if not words.proves_closed(headers[column])]
    if not choices:
        only = f", only {some(table.names_of(dated))}" if dated else ""
        raise DataError(
            f"The export has no creation date{only}. A later date says nothing about when a "
            "failure was found. Export again with the column Created (in Bugzilla: Opened)."
        )
    choices.sort(key=lambda c: (count_words.STARTING.within(headers[c]), _lateness(table, c)))
    names = table.names_of(choices)
    text = f"Each row was read as one failure, found on the date under {names[0]}."
    question = Question.among(text, "time_column", names)
    return choices[0], settled(options, time_column=names[0]) + asked(options, question)


def _lateness(table: Table, column: int) -> tuple[int, float]:
    """Every issue has a day of creation, and none of its other days is earlier."""
    cells = replace(table, rows=table.rows[:_SAMPLE]).cells(column)
    days = dates.parse_or_none([cell for cell in cells if cell != ""])
    mean = sum(day.toordinal() for day in days) / len(days) if days else float("inf")
    return cells.count(""), mean
