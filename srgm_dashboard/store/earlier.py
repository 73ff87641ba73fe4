"""Which of a product's releases came before this one, and how one of them serves as the prior."""

import re
from collections.abc import Iterable

from srgm_core import FailureData
from srgm_core.data.units import convertible
from srgm_core.forecasting.previous import FEWEST_FAILURES, FEWEST_PERIODS
from srgm_dashboard.release.value import Release, without_titles
from srgm_dashboard.store.rows import Entry


def before(release: Release, saved: Iterable[Entry]) -> list[Entry]:
    """The product's earlier releases that can show a shape, the latest first.

    Dates give the order, or else the numbers in the names. Service releases such as 4.2.1 run
    differently from main ones, so those of this release's kind are taken if there are any.
    """
    own, product = release.full, release.product.strip().casefold()
    usable = [
        (each, data)
        for each in saved
        if product
        and each.product.strip().casefold() == product
        and (data := each.outline)
        and convertible(data.unit, own.unit)
        and data.periods >= FEWEST_PERIODS
        and data.total >= FEWEST_FAILURES
    ]
    dated = bool(own.start_date) and all(data.start_date for _, data in usable)

    def place(name: str, data: FailureData) -> tuple[int, ...]:
        day = [data.start_date.toordinal()] if dated and data.start_date else []
        return *day, *_numbers(name)

    now = place(release.name, own)
    places = [(place(each.name, data), each) for each, data in usable]
    places.sort(key=lambda pair: pair[0], reverse=True)
    older = [each for at, each in places if at < now or not (at and now)]
    return [each for each in older if _is_service(each.name) == _is_service(release.name)] or older


def as_prior(release: Release) -> FailureData:
    """Its latest data with its shipping day, to inform a later release.

    All severities and components are in it, so that the later release's filter can apply.
    """
    data, source = release.full, release.source
    if source and not source.edited and (source.options.severities or source.options.components):
        unfiltered = source.read(source.options.without("severities", "components"))
        data = unfiltered.data if unfiltered else data
    return without_titles(data).shipped(release.shipped_at)


def _numbers(name: str) -> tuple[int, ...]:
    return tuple(int(digits) for digits in re.findall(r"\d{1,9}", name))


def _is_service(name: str) -> bool:
    return bool(re.search(r"\d\.\d+\.0*[1-9]", name))
