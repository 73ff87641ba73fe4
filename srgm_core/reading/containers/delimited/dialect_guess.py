"""How a text separates and quotes its cells: the way that parses it most consistently."""

import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from srgm_core.reading.cells import count_words, dates, labels, numbers, tracker_words
from srgm_core.reading.cells.grid import filled
from srgm_core.reading.containers.delimited.dialect import (
    ALIGNED,
    HEAD,
    SPACES,
    Dialect,
    separator_named,
)
from srgm_core.reading.options import ReadOptions

USUAL = ("\t", ";", "|", ",", "^")
_VALUED_ROWS, _VALUED_CELLS = 30, 60
_UNSPLIT_HEADER = 0.6
_Samples = dict[Dialect, list[list[str]]]


def strict_dialects(content: str, options: ReadOptions) -> list[Dialect]:
    """The ways in which the first rows parse strictly to one width, under a header; best first."""
    first_line = re.split("[\r\n]", content[:HEAD].lstrip("\r\n"), maxsplit=1)[0]
    samples = _even_samples(content, _candidates(content, options), first_line)
    if options.separator is not None:
        return list(samples)
    if not samples:
        unusual = dict.fromkeys(re.findall(r"[^\w\s\"'()-]", first_line[:1000]))
        others = (
            Dialect(mark, options.quoting or "doubled") for mark in unusual if mark not in USUAL
        )
        samples = _even_samples(content, others, first_line)
        return [how for how, rows in samples.items() if _is_known_header(rows[0])]
    ranked = _by_consistency(samples)
    header, *rows = samples[ranked[0]]
    spaced = ranked[0].separator == "\t" and all(_has_spaced_numbers([row[:1]]) for row in rows)
    headed = not (all(map(_is_value, header)) or dates.is_date(first_line))
    return ranked if headed and not (spaced and " " in header[0]) else []


def _even_samples(content: str, dialects: Iterable[Dialect], first_line: str) -> _Samples:
    samples: _Samples = {}
    for how in dialects:
        header, *rows = how.strict_sample(content) or [[]]
        if not rows or len(header) < 2 or any(len(row) != len(header) for row in rows):
            continue
        # Signs of lines that were wrapped, of a wiki table, and of spaces before the quotes.
        padded = not any(header[1:]) or header[-1].endswith((";", ",", "\t"))
        ruled = not "".join(rows[0]).strip("-=+: ")
        wiki = how.separator == "|" and (ruled or not header[0].strip() or "*" in header[0])
        spaced = all(cell.startswith(" ") for cell in header[1:])
        # The usual way needs no rival, unless the header itself shows another.
        plain = Dialect(how.separator) in samples and not first_line.startswith("'")
        if not (padded or wiki or spaced or plain):
            samples[how] = [header, *rows]
    return samples


def _is_known_header(names: list[str]) -> bool:
    """An unusual separator must prove itself by setting known words apart."""
    measures = {
        n for n in names if count_words.FAILURE.within(n) or tracker_words.CREATED.within(n)
    }
    others = {n for n in names if count_words.names_period(n) or tracker_words.KEY.equal(n)}
    others |= {n for n in names if tracker_words.STATUS.equal(n) or tracker_words.TITLE.equal(n)}
    return bool(measures and others) and len(measures | others) > 1


def swallows_rows(how: Dialect, content: str, rows: list[list[str]]) -> bool:
    """Whether the lines that quotes join are whole rows, with values where the others have them."""
    if not _has_stray_quotes(how, content):
        return False
    lines = [row for row in Dialect(how.separator, "none").rows(content) if row][1:]
    joined = list(filter(None, rows))[1:]
    valued = _columns_of_values(lines)
    return len(lines) > len(joined) and bool(valued) and valued >= _columns_of_values(joined)


def _columns_of_values(rows: list[list[str]]) -> set[int]:
    columns = enumerate(zip(*rows, strict=False))
    return {at for at, column in columns if all(map(_is_value, set(column)))}


def lenient_dialect(content: str, options: ReadOptions) -> Dialect:
    """For a text that has no even rows under a header."""
    samples = {how: how.sample(content) for how in _candidates(content, options)}
    if options.separator is not None:
        split = {how: rows for how, rows in samples.items() if _regular_rows(rows)}
        return _by_consistency(split)[0] if split else next(iter(samples))
    lines = [row[0].strip() for row in Dialect("").sample(content)]
    numeric = [line for line in lines if line[:1].isdigit()]
    above = lines[: lines.index(numeric[0])][-1:] if numeric else []
    listed = len(numeric) > 1 and all(map(numbers.is_number, numeric))
    if listed and not _numbered(numeric, above) and not any(map(_encloses_lines, samples.values())):
        commas = {line.count(",") for line in (*above, *numeric)}
        return Dialect("," if above and len(commas) == 1 and commas != {0} else "")
    fitting = {
        how: rows
        for how, rows in samples.items()
        if _regular_rows(rows) > min(len(numeric or lines), len(rows)) / 2
    }
    if fitting:
        best = _by_consistency(fitting)[0]
        if best.separator == "\t" and _has_spaced_numbers(fitting[best]):
            return Dialect(SPACES)
        stray = not options.quoting and _has_stray_quotes(best, content)
        return Dialect(best.separator, "none") if stray else best
    if sum(map(dates.is_date, lines)) >= max(len(lines) - 1, 2):
        return Dialect("")
    aligned = Dialect(ALIGNED).sample(content)
    if _regular_rows(aligned) > len(lines) / 2 and not _has_spaced_numbers(aligned):
        return Dialect(ALIGNED)
    ending_in_numbers = [r for r in Dialect(SPACES).sample(content) if _is_amount(r[-1])]
    return Dialect(SPACES if _regular_rows(ending_in_numbers) > len(numeric) / 2 else "")


def _candidates(content: str, options: ReadOptions) -> Iterator[Dialect]:
    """The usual way first, which wins a tie. A decimal comma ties with the true separator."""
    head, given = content[:HEAD], options.separator
    present = [mark for mark in USUAL if mark in head]
    for separator in present if given is None else [separator_named(given)]:
        yield Dialect(separator, options.quoting or "doubled")
        if options.quoting:
            continue
        if '\\"' in head or f"\\{separator}" in head:
            yield Dialect(separator, "backslash")
        if f"'{separator}'" in head:
            yield Dialect(separator, "single")
        if '"' in head and not Dialect(separator).sample(head)[2:]:
            yield Dialect(separator, "none")


def _by_consistency(samples: _Samples) -> list[Dialect]:
    """Rows of one width, the header among them, with whole numbers and dates and no loose quote."""
    values = {dialect: _values_in_a_row(rows) for dialect, rows in samples.items()}

    def score(dialect: Dialect) -> float:
        rows = samples[dialect]
        first = next(index for index, row in enumerate(rows) if len(row) > 1)
        above = rows[first - 1][0] if first else ""
        unsplit = any(other.separator in above for other in samples) and any(
            map(_is_value, rows[first][:_VALUED_CELLS])
        )
        loose = sum(any(map(_has_loose_quote, row[:_VALUED_CELLS])) for row in rows) / len(rows)
        valued = values[dialect] / (max(values.values()) or 1)
        share = _regular_rows(rows) / len(rows)
        return share * (_UNSPLIT_HEADER if unsplit else 1) * (2 - loose) * (1 + valued)

    return sorted(samples, key=lambda how: (not _encloses_lines(samples[how]), -score(how)))


def _encloses_lines(rows: list[list[str]]) -> bool:
    """Quotes around several lines, in rows of one width, outweigh any table inside them."""
    even = len(rows) > 2 and len(set(map(len, rows))) == 1 and len(rows[0]) > 2
    return even and any("\n" in cell for row in rows for cell in row)


def _is_amount(cell: str) -> bool:
    return numbers.is_number(cell) or numbers.duration(cell) is not None


def _is_value(cell: str) -> bool:
    return numbers.is_number(cell) or (";" not in cell and "\t" not in cell and dates.is_date(cell))


def _values_in_a_row(rows: list[list[str]]) -> float:
    cells = [filled(row[:_VALUED_CELLS]) for row in rows[:_VALUED_ROWS]]
    return sum(sum(map(_is_value, row)) for row in cells) / len(cells)


def _has_loose_quote(cell: str) -> bool:
    return cell.count('"') % 2 == 1 or (cell.startswith("'") and cell.endswith("'"))


def _regular_rows(rows: list[list[str]]) -> int:
    """How many rows were split. One that has not the usual width counts half."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    usual = max(widths, key=widths.__getitem__, default=0)
    return widths[usual] + sum(n for width, n in widths.items() if width != usual) // 2


def _has_stray_quotes(dialect: Dialect, content: str) -> bool:
    """If every line is a whole row, a quote that joins lines is only text, and would hide rows."""
    if dialect.quoting != "doubled" or '"' not in content:
        return False
    widths, unclosed = set(), False
    opening = re.compile(f'(?:^|{re.escape(dialect.separator)})"[^"]*$')
    for line in filter(str.strip, io.StringIO(content, newline=None)):
        widths.add(line.count(dialect.separator))
        if len(widths) > 1:
            return False
        unclosed = unclosed or (line.count('"') % 2 == 1 and opening.search(line) is not None)
    return unclosed


def _numbered(lines: list[str], above: list[str]) -> bool:
    """Whether lines such as "1,9" and "2,7" are a period and a count, not decimals."""
    firsts = [re.match(r"(\d{1,9})[, ]", line) for line in lines]
    values = [int(first[1]) for first in firsts if first]
    if any("," not in line and _names_failure_times(line) for line in above):
        return values == list(range(1, len(lines) + 1))
    return len(values) > len(lines) / 2 and len(set(values)) > len(values) / 2


def _names_failure_times(header: str) -> bool:
    return count_words.FAILURE_TIME.within(header) or count_words.BETWEEN.within(header)


def _has_spaced_numbers(rows: list[list[str]]) -> bool:
    """Whether a cell holds several numbers, so that spaces are the true separator."""
    return any(
        len(parts := cell.split(maxsplit=_VALUED_CELLS)[:_VALUED_CELLS]) > 1
        and all(map(numbers.is_number, parts))
        and not numbers.is_number(cell.strip())
        and labels.span(cell) is None
        for row in rows
        for cell in row[:_VALUED_CELLS]
    )
