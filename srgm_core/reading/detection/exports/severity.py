"""Each issue's severity: from its column, from the priority, or from its labels."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from srgm_core.data import severities as order
from srgm_core.data.bugs import Mask
from srgm_core.data.severities import NO_SEVERITY, spelling
from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.detection.exports.columns.fields import Columns
from srgm_core.reading.detection.exports.rows import Rows, Values
from srgm_core.reading.findings import NOTHING, Findings, noted, settled
from srgm_core.reading.options import ReadOptions

_SERIOUS_WORDS = (0, 1)


def of_each_row(rows: Rows, bugs: Mask, options: ReadOptions) -> tuple[Values, Columns, Findings]:
    """One severity for each row, and the columns that gave it. Only `bugs` need to have one."""
    fields, found = rows.fields, NOTHING
    columns = fields.severities
    if not columns and options.severity_column is None:
        levels = _from_labels(rows.values((), fields.labels), bugs)
        return _unified(levels, options), fields.labels if any(levels.names) else (), found
    rated, prioritised = (_share_rated(rows.values(c), bugs) for c in (columns, fields.priorities))
    if rated < min(0.5, prioritised):
        severity, priority = (rows.table.names[own[0]] for own in (columns, fields.priorities))
        text = f"{severity} is mostly blank, so {priority} was used. Of the two, the worse counts."
        found = noted("priority_used", text) + settled(options, severity_column=priority)
        columns = fields.priorities + columns
    cells = rows.values(columns)
    levels = replace(cells, distinct=[(_worst(_listed(row)),) for row in cells.distinct])
    return _unified(levels, options), columns, found


def _share_rated(levels: Values, bugs: Mask) -> float:
    rated = levels.having(lambda name: name and not order.is_unset(name))
    return float(rated[bugs].mean()) if bugs.any() else 0.0


def _listed(cells: Sequence[str]) -> list[str]:
    """ "Minor, Blocker" is two severities; "Minor, with a workaround" is one."""
    names: list[str] = []
    for cell in cells:
        parts = [part.strip() for part in re.split(r"[,;|/>\n]|->|→", cell) if part.strip(" -")]
        ranked = len(parts) > 1 and all(order.rank(part) is not None for part in parts)
        alike = ranked and len(set(map(order.is_numbered, parts))) == 1
        names += parts if alike else [cell]
    return names


def _worst(names: Sequence[str]) -> str:
    """A name of unknown rank may be the worst, so it is kept, to be asked about."""
    rated = [name for name in names if name and not order.is_unset(name)] or names or [""]
    return min(rated, key=lambda name: -1 if (rank := order.rank(name)) is None else rank)


def _from_labels(labels: Values, bugs: Mask) -> Values:
    """From labels such as "severity: high", or from priority labels where most bugs have none."""

    def levels(row: tuple[str, ...], initials: str) -> list[str]:
        named = (words.level_in_label(label) for label in row if label[:1].lower() in initials)
        return list(filter(None, named))

    if not labels.having(words.level_in_label).any():
        return replace(labels, distinct=[("",)] * len(labels.distinct))
    rated = labels.having(lambda label: levels((label,), "s"))
    initials = "s" if bugs.any() and rated[bugs].mean() >= 0.5 else "sp"
    names: list[tuple[str, ...]] = []
    for row in labels.distinct:
        bare = [label for label in row if order.word_rank(label) in _SERIOUS_WORDS]
        bare = [label for label in bare if not words.PERHAPS_BUG.equal(label)]
        names.append((_worst((levels(row, initials) or levels(row, "p")) + bare),))
    return replace(labels, distinct=names)


def _unified(levels: Values, options: ReadOptions) -> Values:
    """Each severity as the user has placed it, and in one spelling: a capitalised one if any."""
    usual: dict[str, str] = {}
    for name, _ in sorted(levels.tally(), key=lambda pair: not pair[0].istitle()):
        usual.setdefault(spelling(name), name)
    # "Critical" among "1 - Critical" and "2 - High" is the first of those.
    numbered = [name for name in usual.values() if order.is_numbered(name) and order.word_of(name)]
    sharing = Counter(spelling(order.word_of(name)) for name in numbered)
    usual |= {
        word: name for name in numbered if sharing[word := spelling(order.word_of(name))] == 1
    }
    usual[spelling(NO_SEVERITY)] = ""
    answers = options.answers("severity_as")

    def placed(name: str) -> str:
        own = usual[spelling(name)]
        answer = answers.get(spelling(own), own)
        return usual.get(spelling(answer), answer)

    return replace(levels, distinct=[(placed(row[0]),) for row in levels.distinct])
