"""The columns of an export that the analysis uses: by their header, or else by their values."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from srgm_core.data.validation import DataError
from srgm_core.reading.cells import dates, vocabulary
from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.cells.word_lists import Words, fold
from srgm_core.reading.layouts import column_kinds
from srgm_core.reading.layouts.findings import Findings, some
from srgm_core.reading.layouts.preview import DAY_FOUND
from srgm_core.reading.layouts.table import Table

_SAMPLE, _MOST_UNEXPLAINED = 2000, 5


@dataclass
class Fields:
    """A field may fill several columns: Jira repeats a header for each of its values."""

    created: int
    changed: list[int] = field(default_factory=list)
    closed: list[int] = field(default_factory=list)
    exported: list[int] = field(default_factory=list)
    key: list[int] = field(default_factory=list)
    types: list[int] = field(default_factory=list)
    labels: list[int] = field(default_factory=list)
    status: list[int] = field(default_factory=list)
    status_category: list[int] = field(default_factory=list)
    resolutions: list[int] = field(default_factory=list)
    severities: list[int] = field(default_factory=list)
    components: list[int] = field(default_factory=list)
    versions: list[int] = field(default_factory=list)
    unexplained: list[int] = field(default_factory=list)
    """Columns of a few repeated values, which may be the resolution."""
    type_guessed: bool = False
    """Whether no header says that `types` holds the type."""

    def roles(self) -> dict[int, str]:
        """Where a column has two, the later one is shown."""
        named = {
            "Unclear": self.unexplained,
            "Version": self.versions,
            "Component": self.components,
            "Severity": self.severities,
            "Labels": self.labels,
            "Resolution": self.resolutions,
            "State": self.status + self.status_category,
            "Type": self.types,
            "Key": self.key,
            "Exported on": self.exported,
            "Last change": self.changed,
            "Day closed": self.closed,
            DAY_FOUND: [self.created],
        }
        return {column: role for role, columns in named.items() for column in columns}


def date_columns(table: Table) -> list[int]:
    def holds_dates(column: int) -> bool:
        header, cells = table.headers[column], table.sample(column, 20)
        kinds = words.CREATED, words.CHANGED, words.CLOSED, vocabulary.DATE
        serial = any(kind.within(header) for kind in kinds)
        return sum(dates.is_date(cell, serial) for cell in cells) > len(cells) / 2

    return list(filter(holds_dates, range(len(table.headers))))


def find(table: Table, found: Findings) -> Fields:
    headers, dated = table.headers, date_columns(table)

    def named(*kinds: Words) -> list[int]:
        """The columns of the first kind that has any values."""
        for kind in kinds:
            matching = [c for c, name in enumerate(headers) if kind.equal(name) and c not in dated]
            if any(table.sample(column, 1) or any(table.texts(column)) for column in matching):
                return matching
        return []

    created = _created(table, dated, found)
    blank_resolution = [c for c, name in enumerate(headers) if words.RESOLUTION.equal(name)]
    fields = Fields(
        created,
        changed=[c for c in dated if _tells_last_change(headers[c]) and c != created][:1],
        closed=_closed(table, dated, created, found),
        exported=[c for c in dated if words.EXPORTED.equal(headers[c])][:1],
        key=sorted(named(words.KEY), key=lambda c: _key_rank(table, c))[:1],
        types=named(words.TYPE),
        labels=named(words.LABELS),
        status=named(words.STATUS)[:1],
        status_category=named(words.STATUS_CATEGORY)[:1],
        resolutions=(named(words.RESOLUTION) + named(words.REASON))
        or [column for column in blank_resolution if column not in dated],
        severities=named(words.SEVERITY, words.PRIORITY)[:1],
        components=named(words.COMPONENT, words.CATEGORY),
        versions=named(words.AFFECTED_VERSION, words.VERSION, words.PLANNED_VERSION),
    )
    return _with_named_columns(table, fields, dated, found)


def _tells_last_change(header: str) -> bool:
    return words.CHANGED.within(header) and not words.OTHER_DATE.within(header)


def _with_named_columns(table: Table, fields: Fields, dated: list[int], found: Findings) -> Fields:
    """Apply the user's choice of columns, then look among the rest for what is still missing."""
    options = {
        "type_column": "types",
        "status_column": "status",
        "resolution_column": "resolutions",
        "severity_column": "severities",
        "component_column": "components",
    }
    given = {
        role: _with_repeats(table, name) if name else []
        for option, role in options.items()
        if (name := getattr(found.options, option)) is not None
    }
    for role, columns in given.items():
        setattr(fields, role, columns)
    _by_values(table, fields, dated, set(given), found)
    for option, role in options.items():
        found.settle(option, "".join(table.names[c] for c in getattr(fields, role)[:1]))
    return fields


def _with_repeats(table: Table, name: str) -> list[int]:
    column = table.index(name)
    header = table.headers[column]
    return [c for c, own in enumerate(table.headers) if c == column or (own == header != "")]


def _by_values(
    table: Table, fields: Fields, dated: list[int], given: set[str], found: Findings
) -> None:
    categories = [c for c, header in enumerate(table.headers) if words.CATEGORY.equal(header)]
    # A category that serves as the component may be the type as well.
    shared = set() if "components" in given else {*categories} & {*fields.components}
    taken = {*fields.roles(), *dated} - shared
    free = [
        c
        for c, name in enumerate(table.headers)
        if c not in taken and column_kinds.may_matter(name)
    ]
    if not fields.key:
        fields.key = [c for c in range(len(table.headers)) if column_kinds.holds_keys(table, c)][:1]
    # Where every issue has one type, such as Task, another column may tell the bugs.
    kinds = set(map(str, table.sample(fields.types[0], 1000))) if fields.types else set()
    idle = len(kinds) == 1 and "types" not in given and not any(map(words.is_bug_type, kinds))
    if fields.types and fields.status and fields.resolutions and fields.severities and not idle:
        return
    few = {c: tally for c in free if (tally := column_kinds.few_values(table, c))}
    people = [c for c, tally in few.items() if column_kinds.are_people(tally, table.headers[c])]
    passed_over = [table.names[column] for column in people if len(few[column]) > 1]
    few = {column: tally for column, tally in few.items() if column not in people}
    marks_bugs = any(words.is_bug_type(name) for tally in few.values() for name in tally)
    if idle and marks_bugs and len(set(table.texts(fields.types[0]))) == 1:
        fields.types = []

    def take(role: str, fits: Callable[[Counter[str]], bool]) -> None:
        if getattr(fields, role) or role in given:
            return
        for column, tally in few.items():
            if fits(tally):
                setattr(fields, role, [column])
                del few[column]
                return

    named_type = bool(fields.types)
    take("types", lambda names: any(map(words.is_bug_type, names)))
    take("status", column_kinds.are_states)
    take("severities", lambda names: sum(map(vocabulary.names_level, names)) > len(names) / 2)
    take("resolutions", lambda names: any(map(words.is_no_bug_outcome, names)))
    take("types", lambda names: len(names) > 1 and any(map(words.is_other_type, names)))
    doubtful = [column for column, tally in few.items() if len(tally) > 1]
    if not (fields.types or "types" in given) and doubtful:
        doubtful.sort(key=lambda c: not words.TYPE.within(table.headers[c]))
        fields.types = [doubtful.pop(0)]
    if passed_over and not (fields.types or fields.labels or "types" in given):
        found.notes.append(
            f"The values under {some(passed_over)} look like names, and were not used. If they "
            "tell bugs from other issues, choose that column as the type."
        )
    fields.type_guessed = bool(fields.types) and not named_type
    if not (fields.resolutions or "resolutions" in given):
        fields.unexplained = [c for c in doubtful if c not in categories][:_MOST_UNEXPLAINED]


def _key_rank(table: Table, column: int) -> tuple[bool, bool]:
    """People know a bug as APP-7 or as number 7, and not by the database's id."""
    return not column_kinds.holds_keys(table, column), fold(table.headers[column]) == "id"


def _closed(table: Table, dated: list[int], created: int, found: Findings) -> list[int]:
    """A column that is still blank counts, if its header is all about closing."""
    if found.options.closed_columns is not None:
        return [table.index(name) for name in found.settle("closed_columns", None) if name]

    def closes(column: int) -> bool:
        header = table.headers[column]
        if not words.CLOSED.within(header) or words.OTHER_DATE.within(header):
            return False
        if column in dated:
            return True
        rest = words.CLOSED.pattern.sub("", fold(header)).split()
        about_a_day = all(
            vocabulary.DATE.equal(word)
            or word in ("at", "on", "am", "em", "le", "de", "op", "utc", "time")
            for word in rest
        )
        cells = [cell for cell in table.cells(column) if cell != ""][:20] if about_a_day else []
        if cells:
            return any(dates.is_date(cell, serial=True) for cell in cells)
        return about_a_day and not words.RESOLUTION.equal(header)

    columns = [c for c in range(len(table.headers)) if c != created and closes(c)]
    found.settle("closed_columns", tuple(table.names[column] for column in columns))
    return columns


def _created(table: Table, dated: list[int], found: Findings) -> int:
    if found.options.time_column:
        return table.index(found.settle("time_column", None))
    if not table.rows:
        raise DataError("There are no issues below the header. Check the export's filter.")
    headers = table.headers
    later = words.CHANGED, words.CLOSED, words.OTHER_DATE, words.EXPORTED
    own = [c for c in dated if not any(kind.within(headers[c]) for kind in later)]
    named = [column for column in own if words.CREATED.within(headers[column])]
    mistyped = [c for c, header in enumerate(headers) if words.CREATED.equal(header)]
    choices = sorted(named, key=lambda column: len(headers[column])) or mistyped
    if not choices:
        choices = [c for c in own if not vocabulary.STARTING.within(headers[c])]
        if not choices:
            only = f", only {some([table.names[column] for column in dated])}" if dated else ""
            raise DataError(
                f"The export has no creation date{only}. A later date says nothing about when a "
                "failure was found. Export again with the column Created (in Bugzilla: Opened)."
            )
        choices.sort(key=lambda column: _lateness(table, column))
        found.assume(
            "time_column",
            f"Each row was read as one failure, found on the date under {table.names[choices[0]]}.",
            *((table.names[column], table.names[column]) for column in choices[:6]),
        )
    found.settle("time_column", table.names[choices[0]])
    return choices[0]


def _lateness(table: Table, column: int) -> tuple[int, float]:
    """Every issue has a day of creation, and none of its other days is earlier."""
    cells = replace(table, rows=table.rows[:_SAMPLE]).cells(column)
    try:
        days, _ = dates.parse_column([cell for cell in cells if cell != ""], str)
    except DataError:
        days = []
    mean = sum(day.toordinal() for day in days) / len(days) if days else float("inf")
    return cells.count(""), mean
