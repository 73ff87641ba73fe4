"""Dates as people and trackers write them. The time of day and its zone are ignored."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from functools import cache, lru_cache
from itertools import product
from typing import Literal

import numpy as np
from babel.dates import get_day_names, get_month_names

from srgm_core.data.notes import Note
from srgm_core.data.validation import DataError
from srgm_core.reading.cells.grid import Cell, quoted, text
from srgm_core.reading.cells.word_lists import fold
from srgm_core.reading.result import AmbiguityError, Question

_LOCALES = "en de fr es pt it nl sv da nb pl cs ru uk tr fi hu ro".split()  # noqa: SIM905
_MORE_LOCALES = "sk sl bg el ca id et lt lv zh ja ko".split()  # noqa: SIM905
_FILLERS = frozenset("st nd rd th er de del d of at um г р r m gada utc gmt".split())  # noqa: SIM905
_CLOCK = re.compile(
    r"(?<=\d)T\d{4}"
    r"|(?:(?<=\d)T|(?<=\d{4})[:_]|(?<=日)|[\s,]+(?:[-@à] |kl\.? |klo |a las |às )?)"
    r"(?:(?:[上中下]午|[凌清]晨|晚上|午前|午後|오전|오후) ?)?"
    r"\d{1,2}(?::|h|\sh\s|時|时|시|\s?[AaPp][Mm]\b)"
    r"|(?<=\d)\.?[\s,T]+(?:kl\.? |klo )?\d{1,2}\.\d\d(?:\.\d\d(?:\.\d+)?)?(?![\d./])"
)
_CLOCK_FIRST = re.compile(r"\d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm])?,? +(.+)")
_WORD_BEFORE_CLOCK = re.compile(
    r"(\d{1,4}[-/.]\d\d?[-/.]\d{1,4})\.?,? [^\W\d]+\.? \d\d?:\d\d(?::\d\d)?(?: ?[^\W\d]+)?"
)
_ZONE_NAME = re.compile(r"(?<=\d) \([^()]{3,60}\)$")
_NUMBERED_MONTH = re.compile(r"(\d\d?)[-/ ](\d\d?) ?[月월][-/ ](\d\d|\d{4})")
_VIETNAMESE = re.compile(r"(\d\d?)[ /]th(?:g|áng) (\d\d?)(?:, |/| năm )(\d+)$")
_EXCEL_EPOCH, _UNIX_EPOCH = date(1899, 12, 30), date(1970, 1, 1)
_ORDERS = {"day_first": (2, 1, 0), "month_first": (2, 0, 1), "year_first": (0, 1, 2)}
"""The places of the year, the month and the day."""
_YEARS = range(1900, 2200)
_LONGEST = 60


@cache
def _month_names() -> dict[str, int]:
    usual = [("sept", 9), ("mrz", 3), *_months(_LOCALES, "wide", "abbreviated")]
    shortened = [(name[:3], number) for name, number in usual]
    rare = [*_months(["el"], "abbreviated"), *_months(_MORE_LOCALES, "wide")]
    # Where two languages share a name, the earlier one holds.
    return dict(reversed(usual + shortened + rare))


def _months(
    locales: list[str], *widths: Literal["wide", "abbreviated"]
) -> Iterator[tuple[str, int]]:
    contexts: tuple[Literal["format", "stand-alone"], ...] = "format", "stand-alone"
    for locale, context, width in product(locales, contexts, widths):
        for number, name in get_month_names(width, context, locale).items():
            yield fold(name).removeprefix("de "), number


@cache
def _weekday_names() -> frozenset[str]:
    return frozenset(
        word
        for locale in _LOCALES
        for width in ("wide", "abbreviated")
        for name in get_day_names(width, locale=locale).values()
        for word in fold(name).split()
    )


def figures_and_month(written: str) -> tuple[list[str], int | None]:
    """The numbers in a date and the month that it names. Neither, if it has other words."""
    figures, month = [], None
    for word in re.findall(r"\d+|[^\W\d]+", fold(written)):
        if word.isdecimal():
            figures.append(word)
        elif word in _month_names():
            month = _month_names()[word]
        elif not (word in _FILLERS or word in _weekday_names() or word in "年月日년월일"):
            return [], None
    return figures, month


@lru_cache(maxsize=16384)
def _day_part(cell: Cell) -> str:
    """Without the time of day and its zone."""
    written = text(cell)
    if _LONGEST < len(written) <= 2 * _LONGEST and ":" in written:
        written = _ZONE_NAME.sub("", written)
    if len(written) > _LONGEST:
        return written
    if early := _WORD_BEFORE_CLOCK.fullmatch(written) or _CLOCK_FIRST.fullmatch(written):
        return early[1]
    if stamp := re.fullmatch(r"((?:19|20)\d\d[01]\d[0-3]\d)[0-2]\d[0-5]\d[0-5]\d", written):
        return stamp[1]
    if wrapped := re.fullmatch(r"/Date\((\d{13})(?:[-+]\d{4})?\)/", written):
        return str(_UNIX_EPOCH + timedelta(seconds=int(wrapped[1][:10])))
    # Some put the year last, after the time: "Mon Oct 6 09:00:00 UTC 2025".
    late = re.fullmatch(r"(\D+\d\d?) \d\d:\d\d:\d\d (?:\S+ )?(\d{4})(?: [-+]\d{4})?", written)
    if late:
        return f"{late[1]} {late[2]}"
    clock = _CLOCK.search(written, 6)
    return written[: clock.start()] if clock else written


@lru_cache(maxsize=16384)
def _readings(day: str, serial: bool) -> dict[str, date]:
    """The date under each order that gives one. A date that needs no order has it under all."""
    if serial and re.fullmatch(r"[2-7]\d{4}([.,]\d+)?", day):
        return dict.fromkeys(_ORDERS, _EXCEL_EPOCH + timedelta(int(day[:5])))
    if serial and re.fullmatch(r"1\d{9}(\d{3})?", day):
        return dict.fromkeys(_ORDERS, _UNIX_EPOCH + timedelta(seconds=int(day[:10])))
    by_order = {order: _date(*figures) for order, figures in _year_month_and_day(day).items()}
    return {order: found for order, found in by_order.items() if found}


def _year_month_and_day(day: str) -> dict[str, Sequence[str]]:
    if re.fullmatch(r"(19|20)\d{6}", day):
        return dict.fromkeys(_ORDERS, (day[:4], day[4:6], day[6:]))
    if marked := _NUMBERED_MONTH.fullmatch(day) or _VIETNAMESE.search(day):
        return dict.fromkeys(_ORDERS, marked.groups()[::-1])
    if len(day) > _LONGEST or re.fullmatch(r"\d+:\d\d:\d\d", day):
        return {}
    figures, month = figures_and_month(day)
    if len(figures) != (2 if month else 3):
        return {}
    if month:
        year, number = figures if len(figures[0]) == 4 else figures[::-1]
        return dict.fromkeys(_ORDERS, (year, str(month), number))
    if len(figures[0]) == 4:
        return dict.fromkeys(_ORDERS, figures)
    return {order: [figures[at] for at in places] for order, places in _ORDERS.items()}


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        found = date(century + int(year), int(month), int(day))
    except ValueError:
        return None
    return found if found.year in _YEARS else None


def is_date(cell: Cell, serial: bool = False) -> bool:
    """With `serial`, Excel's day numbers and Unix times count as dates."""
    return len(text(cell)) <= 2 * _LONGEST and bool(_readings(_day_part(cell), serial))


def time_of_day(written: str) -> int:
    """In seconds; 0 if there is none."""
    clock = re.search(r"(\d\d?):(\d\d)(?::(\d\d))?\s?([AP]M)?", written, re.IGNORECASE)
    if not clock:
        return 0
    hour = int(clock[1]) % 12 + 12 * (clock[4].upper() == "PM") if clock[4] else int(clock[1])
    return 3600 * hour + 60 * int(clock[2]) + int(clock[3] or 0)


def parse_column(
    cells: Sequence[Cell],
    place: Callable[[int], str],
    order: str | None = None,
    plausible: Callable[[list[date]], bool] | None = None,
) -> tuple[list[date], str | None]:
    """The dates, and their order where it matters. `plausible` may settle a doubt about it."""
    days = [_day_part(cell) for cell in cells]
    readings = {day: _readings(day, True) for day in dict.fromkeys(days)}
    for day, found in readings.items():
        if not found or (order and order not in found):
            index = days.index(day)
            how = f" when read {order.replace('_', ' ')}" if found and order else ""
            raise DataError(
                f"{place(index)}: {quoted(cells[index])} is not a date{how}. "
                "Correct it, as in 2026-04-17."
            )
    columns = {
        name: [readings[day][name] for day in days]
        for name in ([order] if order else _ORDERS)
        if all(name in found for found in readings.values())
    }
    if not columns:
        day_first, month_first = (
            next(i for i, day in enumerate(days) if name not in readings[day])
            for name in ("month_first", "day_first")
        )
        raise DataError(
            f"{place(day_first)} has {quoted(cells[day_first])} and {place(month_first).lower()} "
            f"has {quoted(cells[month_first])}: day and month change places. Write all dates alike."
        )
    if all(
        len(found) == len(_ORDERS) and len(set(found.values())) == 1 for found in readings.values()
    ):
        return next(iter(columns.values())), None
    columns = _likely(columns, days, plausible)
    first, *others = columns
    if any(columns[other] != columns[first] for other in others):
        raise AmbiguityError(_question(cells, place, columns))
    return columns[first], first


def parse_or_none(cells: Sequence[Cell], order: str | None = None) -> list[date] | None:
    try:
        return parse_column(cells, str, order)[0]
    except DataError:
        return None


def unswap(
    cells: Sequence[Cell], days: list[date], swapped: str | None
) -> tuple[list[date], tuple[Note, ...], str | None]:
    """Excel in another region converts only dates up to the 12th, and takes the day for the month.

    The others stay text, in the order in which they were written. `swapped` is the user's
    "yes" or "no". The answer in use is returned last, and is None where no swap is possible.
    """
    parts = [_day_part(cell) for cell in cells]
    kinds = {part: re.fullmatch(r"\d{4}-\d\d-\d\d", part) is not None for part in set(parts)}
    if len(set(kinds.values())) < 2 or any(re.search(r"[^\d./-]", part) for part in kinds):
        return days, (), None
    converted = [kinds[part] for part in parts]
    if any((day.day <= 12) != own for day, own in zip(days, converted, strict=True)):
        return days, (), None
    mended = [
        date(day.year, day.day, day.month) if own else day
        for day, own in zip(days, converted, strict=True)
    ]
    closer = np.std([day.toordinal() for day in mended]) < np.std([day.toordinal() for day in days])
    if swapped == "no" or not (swapped or closer):
        return days, (), "no"
    said = "A spreadsheet had swapped day and month in the dates up to the 12th."
    return mended, (Note("dates_swapped", f"{said} They were swapped back."),), "yes"


def _likely(
    columns: dict[str, list[date]], days: list[str], plausible: Callable[[list[date]], bool] | None
) -> dict[str, list[date]]:
    if plausible:
        columns = {name: column for name, column in columns.items() if plausible(column)} or columns
    if "year_first" in columns and len(columns) > 1:
        # Read the wrong way round, the days of a month become thirty years.
        years = {name: len({day.year for day in column}) for name, column in columns.items()}
        if years.pop("year_first") < min(years.values()):
            return {"year_first": columns["year_first"]}
        columns = {name: columns[name] for name in years}
    if "day_first" in columns and all("." in day for day in days):
        return {"day_first": columns["day_first"]}
    return columns


def _question(
    cells: Sequence[Cell], place: Callable[[int], str], columns: dict[str, list[date]]
) -> Question:
    index = next(
        i for i, days in enumerate(zip(*columns.values(), strict=True)) if len(set(days)) > 1
    )
    return Question(
        f"The dates are ambiguous: they fit both day-first and month-first. {place(index)} has "
        f"{quoted(cells[index])}. Which date is that?",
        "date_order",
        tuple((name, spelled(column[index])) for name, column in columns.items()),
    )


def spelled(day: date) -> str:
    return f"{day.day} {day:%b %Y}"


def month_end(year: int, month: int) -> date:
    """Months beyond 12, or below 1, run into the years around."""
    years, month = divmod(month, 12)
    return date(year + years, month + 1, 1) - timedelta(1)


def share_done(first: date, until: date, last: date, weekends: bool = False) -> float:
    """How much of a period has passed, by its working days. One that has begun has half a day."""
    week = "1111111" if weekends else "1111100"
    done, whole = (np.busday_count(first, end + timedelta(1), week) for end in (until, last))
    return max(int(done), 0.5) / int(whole) if whole else 1.0
