"""The standing of every saved release, for All releases and for `srgm status`."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import date

from srgm_core import DataError
from srgm_dashboard import __version__
from srgm_dashboard.present.history import standing
from srgm_dashboard.present.history.standing import Standing
from srgm_dashboard.present.meeting import cautions
from srgm_dashboard.store import Entry, Store, StoreError, opening
from srgm_dashboard.store.documents import Json
from srgm_dashboard.store.opening import Opened


def standings(
    store: Store, today: date, progress: Callable[[float], object] = lambda _: None
) -> list[Standing]:
    """The most urgent first. `progress` hears the share done while verdicts are worked out."""
    saved, kept = store.entries(), store.summaries(__version__)
    found = {each.id: _kept(kept.get(each.id), _basis(each.product, saved)) for each in saved}
    missing = [entry for entry in saved if found[entry.id] is None]
    for done, entry in enumerate(missing):
        progress(done / len(missing))
        found[entry.id] = _worked_out(store, entry, saved)
    aged = (_aged(own, entry, today) for entry in saved if (own := found[entry.id]))
    return sorted(aged, key=lambda each: each.urgency)


def remember(store: Store, opened: Opened, saved: Sequence[Entry]) -> Standing:
    """Work a release's standing out, and keep it until the release changes."""
    found = standing.of(opened.stored.id, opened.release, opened.recorded)
    basis = _basis(opened.release.product, saved)
    document = {"basis": basis, "standing": asdict(found)}
    store.keep_summary(opened.stored, __version__, document)
    return found


def _basis(product: str, saved: Sequence[Entry]) -> list[str]:
    """A forecast also rests on its product's shipped releases."""
    shipped = (each for each in saved if each.shipped and product and each.product == product)
    return sorted(f"{each.id} {each.revision}" for each in shipped)


def _kept(document: Json | None, basis: list[str]) -> Standing | None:
    if document and document.get("basis") == basis:
        with suppress(KeyError, TypeError):
            return Standing(**document["standing"])
    return None


def _worked_out(store: Store, entry: Entry, saved: Sequence[Entry]) -> Standing | None:
    try:
        opened = opening.by_id(store, entry.id)
        return opened and remember(store, opened, saved)
    except (DataError, StoreError) as error:
        named = entry.id, entry.product, entry.name
        return Standing(*named, standing.UNREADABLE, "Cannot be read", "error", str(error))


def _aged(found: Standing, entry: Entry, today: date) -> Standing:
    if found.outcome in (standing.SHIPPED, standing.UNREADABLE) or not (data := entry.outline):
        return found
    days = cautions.days_old(data, today, entry.data_saved_at.astimezone().date()) or 0
    stale = f"The data is {cautions.age(days)} old." if cautions.is_stale(data, days) else ""
    return replace(found, stale=stale)
