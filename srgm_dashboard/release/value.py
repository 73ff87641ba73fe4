"""Everything the user has said about one release. Pages, reports and the store all work from it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, lru_cache
from pathlib import PurePath
from typing import NamedTuple

from srgm_core import DataError, FailureData
from srgm_core.data import TestProgress, severities
from srgm_core.data.bugs import Bugs
from srgm_core.fitting.objectives import Method
from srgm_core.forecasting.previous import MOST_RELEASES
from srgm_core.reading import Reading, ReadOptions, interpret
from srgm_core.release import Target, prior_filter
from srgm_core.release.links import bug_link
from srgm_core.release.sign_offs import SignOff, by_item
from srgm_core.working_calendar import Calendar
from srgm_dashboard.release import rebasing
from srgm_dashboard.release.shipped import Shipped

NO_DATA = FailureData.from_counts([0], unit="no data yet")
"""Holds the place of the data in a release that was started before testing."""
LOOKED_UP = ("predecessors", "last_export", "is_damaged")
"""The fields of a release that are never stored with it, but found whenever it is opened."""
METHODS = {"mle": "Maximum likelihood", "lse": "Least squares"}


@dataclass(frozen=True)
class Source:
    """The file that the data was read from, so that the reading can be corrected later."""

    name: str
    content: bytes = field(repr=False)
    """The reading's essentials: no titles, descriptions or people."""
    options: ReadOptions
    summary: str
    doubts: tuple[str, ...] = ()
    """What the reading assumed, and the user has yet to confirm."""
    edited: bool = False
    """Whether counts were typed or changed since the file was read."""
    read_on: date | None = None
    """The "today" of its reading, and of every later one: weeks to come never turn quiet.

    None marks a file that was saved in format 1 or 2.
    """

    @classmethod
    def of(cls, reading: Reading) -> Source:
        return cls(
            reading.name,
            reading.essentials,
            reading.options,
            reading.summary,
            doubts=tuple(question.text for question in reading.questions),
            read_on=reading.today or date.today(),
        )

    def read(self, options: ReadOptions | None = None) -> Reading | None:
        """The file again, on the same day and by default with its own options; None if refused."""
        return _read(self.content, self.name, options or self.options, self.read_on)


@lru_cache(maxsize=16)
def _read(content: bytes, name: str, options: ReadOptions, today: date | None) -> Reading | None:
    try:
        return interpret(content, name, options, today)
    except DataError:
        return None


@dataclass(frozen=True)
class Previous:
    name: str
    data: FailureData
    size_ratio: float = 1.0
    """This release's code size over the previous one's."""
    earlier: tuple[FailureData, ...] = ()
    """The product's releases before it, the latest first. Only the forecast uses them."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "data", without_titles(self.data))
        object.__setattr__(self, "earlier", tuple(map(without_titles, self.earlier)))

    @classmethod
    def within(cls, reading: Reading) -> Previous | None:
        """The previous release of a file that holds several."""
        name = reading.used.previous_version or "The previous release"
        return None if reading.previous is None else cls(name, reading.previous)


class Predecessor(NamedTuple):
    """A shipped release of the same product: its latest data, with its shipping day."""

    name: str
    data: FailureData


@dataclass(frozen=True)
class Settings:
    model: str | None = None
    """None follows the recommendation of Compare models."""
    method: Method = "mle"
    effort_curve: str = "observed"
    overdispersion: bool = True
    level: float = 0.95


class Waiver(NamedTuple):
    """A bug that may stay open."""

    key: str
    reason: str
    severity: str = ""
    """The bug's, when it was waived. Blank where that is not known."""

    def covers(self, severity: str) -> bool:
        """Whether a bug of this severity is known to be no worse than when it was waived."""
        if not self.severity or severities.plain(severity) == severities.plain(self.severity):
            return True
        then, now = severities.rank(self.severity), severities.rank(severity)
        one_scale = severities.is_numbered(severity) == severities.is_numbered(self.severity)
        return one_scale and then is not None and now is not None and now >= then


@dataclass(frozen=True)
class TrackerQuery:
    """Where newer data comes from. It never holds a token."""

    kind: str
    url: str
    query: str


@dataclass(frozen=True)
class Release:
    name: str
    full: FailureData
    """All the data. Analyse `data`, which is the chosen range of it."""
    source: Source | None = None
    """None for data that was typed."""
    sample: str | None = None
    """The sample's id, while the data is the sample's own."""
    first: int = 1
    last: int | None = None
    """None follows the data as it grows. An earlier period is a look back, kept in its tab."""
    target: Target = field(default_factory=Target)
    previous: Previous | None = None
    settings: Settings = field(default_factory=Settings)
    product: str = ""
    calendar: Calendar = field(default_factory=Calendar)
    effort_plan: tuple[tuple[float, float], ...] = ()
    """Pairs of a period's end, on the user's own time axis, and the effort planned for it."""
    waivers: tuple[Waiver, ...] = ()
    tracker: TrackerQuery | None = None
    inputs: tuple[tuple[str, str], ...] = ()
    """What was typed on single pages: pairs of an input's name and its value as JSON."""
    link_pattern: str = ""
    """The address of a bug in the tracker, with {key} in the place of its key."""
    shipped: Shipped | None = None
    sign_offs: tuple[SignOff, ...] = ()
    """The ticks. `target.sign_offs` names the items."""
    tests: TestProgress | None = None
    """Test progress from a second file, or typed. Columns beside the counts are in `full`."""
    predecessors: tuple[Predecessor, ...] = ()
    """The latest first."""
    last_export: FailureData | None = None
    """The export that today's replaced. Only it can show that a bug has gone or been raised."""
    is_damaged: bool = False
    """Whether a saved part could not be read, and the user has not yet gone on without it."""

    @classmethod
    def of(cls, reading: Reading) -> Release:
        name = reading.used.version or PurePath(reading.name).stem or "Pasted data"
        return cls(name, reading.data, Source.of(reading), previous=Previous.within(reading))

    def with_data(self, full: FailureData, source: Source | None) -> Release:
        """New data ends a look back, and makes a sample the user's own."""
        if not self.has_data:
            return replace(self, full=full, source=source)
        return replace(
            self,
            full=full,
            source=source,
            sample=None,
            first=rebasing.moved_start(self.first, self.full, full),
            last=None,
            target=rebasing.moved_target(self.target, self.full, full),
            calendar=rebasing.moved_calendar(self.calendar, self.full, full),
            effort_plan=rebasing.moved_plan(self.effort_plan, self.full, full),
        )

    def edited(self, full: FailureData) -> Release:
        return self.with_data(full, self.source and replace(self.source, edited=True))

    def read_again(self, reading: Reading) -> Release:
        """Take a reading. A previous release chosen elsewhere stays, unless it names another."""
        previous, within = self.previous, Previous.within(reading)
        named_before = self.source and self.source.options.previous_version
        if within and previous and within.name == previous.name:
            previous = replace(previous, data=within.data)
        elif (
            previous is None
            or previous.name in reading.versions
            or reading.options.previous_version not in (None, named_before)
        ):
            previous = within
        return replace(self.with_data(reading.data, Source.of(reading)), previous=previous)

    @property
    def has_data(self) -> bool:
        return self.full.unit != NO_DATA.unit

    @property
    def as_saved(self) -> Release:
        """The release without its look back, and without what is looked up on opening."""
        if self.last is None and not any(getattr(self, name) for name in LOOKED_UP):
            return self
        return replace(self, last=None, predecessors=(), last_export=None, is_damaged=False)

    @property
    def keeps_titles(self) -> bool:
        return bool(self.source and self.source.options.titles)

    @property
    def shipped_at(self) -> float | None:
        """On the user's own time axis, as the planned time is."""
        return self.shipped.time_on(self.full) if self.shipped else None

    @property
    def ticks(self) -> dict[str, SignOff | None]:
        """Each sign-off that the target asks for, with its tick if it has one."""
        return by_item(self.target.sign_offs, self.sign_offs)

    @property
    def last_period(self) -> int:
        return min(self.last or self.full.periods, self.full.periods)

    @cached_property
    def whole(self) -> FailureData:
        """All the data, with the test progress and the shipping day that were given apart."""
        data = self.full
        if self.tests:
            data = data.with_tests(
                data.tests.updated(self.tests.readings) if data.tests else self.tests
            )
        return data if self.shipped_at is None else data.shipped(self.shipped_at)

    @cached_property
    def data(self) -> FailureData:
        data = self.whole.between(min(self.first, self.last_period), self.last_period)
        if data.bugs is not None and self.link_pattern:
            data = replace(data, bugs=_linked(data.bugs, self.link_pattern))
        if data.bugs is None or not self.waivers:
            return data
        lapsed = self.lapsed_waivers
        return data.waiving([waiver.key for waiver in self.waivers if waiver not in lapsed])

    @cached_property
    def lapsed_waivers(self) -> tuple[Waiver, ...]:
        """The waivers whose bug has since become more severe. They no longer count."""
        bugs, waivers = self.full.bugs, {each.key.casefold(): each for each in self.waivers}
        if bugs is None or not waivers:
            return ()
        lapsed = (
            waiver
            for key, severity in zip(bugs.keys, bugs.severities, strict=True)
            if (waiver := waivers.get(key.casefold())) and not waiver.covers(severity)
        )
        return tuple(dict.fromkeys(lapsed))

    @cached_property
    def so_far(self) -> FailureData:
        """All that was known at the end of `data`, with the periods before a late start."""
        return self.whole.up_to(self.last_period)

    @property
    def found_before_start(self) -> int:
        return self.so_far.total - self.data.total

    @property
    def looks_back(self) -> bool:
        return self.last_period < self.full.periods

    @property
    def doubts(self) -> tuple[str, ...]:
        return self.source.doubts if self.source else ()

    @cached_property
    def priors(self) -> tuple[FailureData, ...]:
        """The earlier releases, the latest first, filtered as this one is."""
        options = self.source.options if self.source else None
        releases = self._earlier()[:MOST_RELEASES]
        return tuple(prior_filter.lined_up(each, self.full, options) for each in releases)

    @property
    def prior(self) -> FailureData | None:
        """The previous release that the user chose."""
        return self.priors[0] if self.previous else None

    def _earlier(self) -> list[FailureData]:
        """A shipped release takes the place of the copy that was once made of it."""
        shipped = [each.data for each in self.predecessors]
        if (previous := self.previous) is None:
            return shipped
        first = next((d for name, d in self.predecessors if name == previous.name), previous.data)
        rest = [each for each in shipped if each is not first and not _same_release(first, each)]
        for copy in previous.earlier:
            if not any(_same_release(copy, each) for each in shipped):
                rest.append(copy)
        if all(each.start_date for each in rest):
            rest.sort(key=lambda each: each.start_date or date.min, reverse=True)
        return [first, *rest]


def without_titles(data: FailureData) -> FailureData:
    bugs = data.bugs
    titled = bugs is not None and (bugs.titles or bugs.owners)
    return replace(data, bugs=bugs.without_titles()) if bugs and titled else data


def _linked(bugs: Bugs, pattern: str) -> Bugs:
    """An open bug gets a link by the pattern, unless the export gave it one."""
    given = zip(bugs.keys, bugs.links or [""] * len(bugs), bugs.is_open.tolist(), strict=True)
    links = (link or (is_open and bug_link(pattern, key)) or "" for key, link, is_open in given)
    return replace(bugs, links=tuple(links))


def _same_release(one: FailureData, other: FailureData) -> bool:
    """Whether both are the data of one release, perhaps from different days."""
    if one.start_date and other.start_date:
        return one.start_date == other.start_date
    shared = max(min(one.periods, other.periods) - 1, 1)
    return one.period_counts[:shared].tolist() == other.period_counts[:shared].tolist()
