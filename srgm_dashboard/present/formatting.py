"""Numbers, times and ranges in words. Nothing here returns nan, inf or an exponent."""

import math
import re
from collections.abc import Sequence
from datetime import datetime

import numpy as np

from srgm_core import FailureData
from srgm_core.data.units import SECONDS
from srgm_dashboard.release import Release

UNKNOWN = "no estimate"
NO_BOUND = "no upper bound"
_HUGE, _TINY = 1e12, 1e-10
_YEARS_AHEAD = 2


def number(value: float, digits: int = 3) -> str:
    """Round to significant digits, but keep every digit of a whole number under a million."""
    if math.isnan(value):
        return UNKNOWN
    if abs(value) >= _HUGE:
        return NO_BOUND if value > 0 else "no lower bound"
    if abs(value) < _TINY:
        return "0"
    if 10 ** (digits - 1) <= abs(value) < 1e6:
        return f"{value:,.0f}"
    if abs(value) >= 1e6:
        return f"{float(f'{value:.{digits}g}'):,.0f}"
    return np.format_float_positional(value, digits, unique=False, fractional=False, trim="-")


def rough(value: float, digits: int = 2) -> str:
    """An estimate: from a thousand up, its last whole digits mean nothing either."""
    return number(float(f"{value:.{digits}g}") if abs(value) >= 1000 else value, digits)


def failures(value: float) -> str:
    """An expected number of failures or faults, where less than a tenth is as good as none."""
    return "under 0.1" if 0 <= value < 0.1 else rough(value)


def between(low: float, high: float, digits: int = 2) -> str:
    if math.isnan(low) or math.isnan(high):
        return UNKNOWN
    if high >= _HUGE:
        unbounded = low < _TINY or low >= _HUGE
        return "the data sets no bound" if unbounded else f"{number(low, digits)} or more"
    if low <= -_HUGE:
        return f"{number(high, digits)} or less"
    if 0 <= low < high / 1000:
        low = 0
    shown = rough if high > 2 * low else number
    return f"{shown(low, digits)} to {shown(high, digits)}"


def _digits_for(value: float, low: float, high: float) -> int:
    """As many significant digits as the interval's width justifies."""
    width = high - low
    if not (math.isfinite(value) and math.isfinite(width) and value and width > 0):
        return 2
    return int(np.clip(math.ceil(math.log10(abs(value) / width)) + 2, 2, 6))


def estimate(value: float, low: float, high: float) -> tuple[str, str]:
    """A value and its interval, each to the digits that the interval's width justifies."""
    digits = _digits_for(value, low, high)
    return rough(value, digits), between(low, high, digits)


def confidence(level: float) -> str:
    return f"{number(100 * level)}%"


def each_period(data: FailureData) -> str:
    """Such as "a week", "an hour" or "per 5,000 seconds"."""
    if data.period_length != 1:
        return f"per {periods(data, 1)}"
    return {"hour": "an hour"}.get(data.unit, f"a {data.unit}")


def rate(data: FailureData, value: float, digits: int = 3) -> str:
    """A rate per unit of time, such as "2 failures a week"."""
    return f"{counted(value * data.period_length, 'failure', digits)} {each_period(data)}"


def exact_failures(count: int) -> str:
    return exactly(count, "failure")


def effort_unit(data: FailureData) -> str:
    return "units of effort" if data.effort_unit == "effort" else plural(data.effort_unit)


def one_in(chance: float) -> str:
    """A small chance, such as "1 in 2,100,000"."""
    if chance <= 1 / _HUGE:
        return "under 1 in a trillion" if chance else "zero"
    return f"1 in {rough(1 / chance, 3)}" if chance < 0.1 else percent(chance)


def percent(share: float) -> str:
    """Never a flat 0% or 100%, which no estimate can support."""
    if math.isnan(share):
        return UNKNOWN
    return "under 1%" if share < 0.01 else "over 99%" if share > 0.99 else f"{share:.0%}"


def plural(noun: str) -> str:
    return noun if noun.endswith("s") or noun == "effort" else f"{noun}s"


def counted(value: float, noun: str, digits: int = 3) -> str:
    """Such as "1 week" or "2.5 weeks"."""
    shown = number(value, digits)
    return f"{shown} {noun if shown == '1' else plural(noun)}"


def exactly(count: int, noun: str) -> str:
    """Such as "1 bug" or "1,234,567 bugs"."""
    return f"{count:,} {noun if count == 1 else plural(noun)}"


def period_noun(data: FailureData) -> str:
    """The unit, such as "week", where a period is one unit long; else "period"."""
    return data.unit if data.period_length == 1 and data.unit != "time unit" else "period"


def periods(data: FailureData, count: int) -> str:
    """The length of `count` periods, such as "4 weeks" or "20,000 seconds"."""
    return counted(count * data.period_length, data.unit)


def period_name(data: FailureData, period: int) -> str:
    """A period, counted from 1, by the user's own numbering: "week 15"."""
    return period_ending(data, data.origin + float(data.ends[period - 1]))


def period_ending(data: FailureData, end: float) -> str:
    """The name of a period, past or future, that ends at this time on the user's axis."""
    if data.period_length == 1:
        return f"{period_noun(data)} {math.ceil(end - 1e-9)}"
    return f"{data.unit} {number(end, 4)}"


def period_names(data: FailureData) -> list[str]:
    """A different name for each period."""
    names = [period_name(data, period) for period in range(1, data.periods + 1)]
    if len(set(names)) < len(names):
        return [f"period {period}" for period in range(1, data.periods + 1)]
    return names


def size(data: FailureData) -> str:
    """Such as "28 weeks, 234 failures"."""
    found = exact_failures(data.total)
    if data.times is not None:
        return f"{found} in {counted(data.end, data.unit)}"
    return f"{counted(data.periods, period_noun(data))}, {found}"


def day(data: FailureData, time: float) -> str | None:
    """Such as "19 Jul", with the year where it is not that of the data's last day."""
    then, now = data.date_at(time), data.date_at(data.end)
    if then is None or now is None:
        return None
    return f"{then.day} {then:%b}" + ("" if then.year == now.year else f" {then.year}")


def time_of_day(moment: datetime) -> str:
    """In the server's zone, which it names."""
    local = moment.astimezone()
    return f"{local.day} {local:%b %Y, %H:%M %Z}"


def horizon(data: FailureData) -> float:
    """How far ahead a time is still named: two years of weeks, or three times the test so far."""
    if SECONDS.get(data.unit, 0) >= SECONDS["week"]:
        return max(round(_YEARS_AHEAD * SECONDS["year"] / SECONDS[data.unit]), data.end)
    return max(3 * data.end, 52 * data.period_length)


def moment(data: FailureData, time: float) -> str:
    """When something is reached: "now", "week 33 (23 Aug)" or "not within 104 weeks"."""
    if math.isnan(time):
        return UNKNOWN
    if time <= data.end:
        return "now"
    if time > data.end + horizon(data):
        return f"not within {counted(horizon(data), data.unit)}"
    own = data.origin + time
    name = f"{data.unit} {number(math.ceil(own) if data.period_length == 1 else own)}"
    return f"{name} ({on})" if (on := day(data, time)) else name


def context(release: Release) -> str:
    """Such as "week 28, to 19 Jul"."""
    data = release.data
    text = period_name(data, data.periods)
    if release.first > 1:
        text = f"{period_name(data, 1)} to {text}"
    return f"{text}, to {on}" if (on := day(data, data.end)) else text


def origin(release: Release) -> str:
    """A sentence on how much data there is, and whether it was read or typed."""
    source = release.source
    if source is None:
        return f"{size(release.full)}, as typed."
    if source.edited:
        return f"{size(release.full)}, from {source.name or 'pasted text'} and typed since."
    return source.summary


def further_notes(release: Release) -> list[str]:
    """What the reading assumed or left out, and `origin` does not say."""
    source, coded = release.source, release.full.coded_notes
    if source is None or source.edited:
        return list(release.full.notes)
    # Earlier versions saved notes without codes. The file, read again, has them.
    if release.full.notes and not coded and (reading := source.read()):
        coded = reading.data.coded_notes
    in_summary = {note.text for note in coded if note.fact("in_summary")}
    return [note for note in release.full.notes if note not in in_summary]


def look_back(release: Release) -> str | None:
    """The warning that every page and report carries when the end of the data is cut off."""
    if not release.looks_back:
        return None
    hidden = release.full.between(release.last_period + 1, release.full.periods)
    return (
        f"A look back, as of {period_name(release.full, release.last_period)}: this leaves out "
        f"the last {counted(hidden.end, hidden.unit)}, with {counted(hidden.total, 'failure')}."
    )


def listed(names: Sequence[str], most: int | None = None) -> str:
    """Such as "A, B and C", or with at most two named "A, B and 5 more"."""
    if most is not None and len(names) > most:
        names = [*names[:most], f"{len(names) - most:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def joined(*sentences: str | None) -> str:
    """One paragraph of those sentences that have anything to say."""
    return " ".join(filter(None, sentences))


def slug(text: str) -> str:
    """A file name."""
    return re.sub(r"\W+", "-", text.lower()).strip("-")[:80] or "release"


def sentence(text: str) -> str:
    """With a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]
