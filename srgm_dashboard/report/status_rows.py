"""The standing of every saved release, for All releases and for `srgm status`."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import date
from functools import partial

from srgm_core import DataError
from srgm_dashboard import __version__
from srgm_dashboard.present.history import standing
from srgm_dashboard.present.history.standing import Standing
from srgm_dashboard.present.meeting import cautions
from srgm_dashboard.store import Entry, Store, StoreError, opening
from srgm_dashboard.store.documents import Json
from srgm_dashboard.store.opening import Opened

_MOST_THREADS, _PROGRESS_EVERY = 4, 10


def standings(
    store: Store, today: date, progress: Callable[[float], object] = lambda _: None
) -> list[Standing]:
    """The most urgent first. `progress` hears the share done while verdicts are worked out."""
    saved, kept = store.entries(), store.summaries(__version__)
    found = {each.id: _kept(kept.get(each.id), _basis(each.product, saved)) for each in saved}
    missing = [entry for entry in saved if found[entry.id] is None]
    made = []
    # NumPy lets go of the interpreter for much of a forecast, so a second core helps.
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as pool:
        try:
            for own, entry in zip(
                pool.map(partial(_worked_out, store), missing), missing, strict=True
            ):
                found[entry.id] = own
                if own and own.outcome != standing.UNREADABLE:
                    made.append(_summary(entry.revision, own, saved))
                    if len(made) % _PROGRESS_EVERY == 0:
                        progress(len(made) / len(missing))
        finally:
            pool.shutdown(cancel_futures=True)
            store.keep_summaries(__version__, made)
    aged = (_aged(own, entry, today) for entry in saved if (own := found[entry.id]))
    return sorted(aged, key=lambda each: each.urgency)


def remember(store: Store, opened: Opened) -> None:
    """Keep a release's standing until the release changes."""
    if opened.stored.damage:
        return
    own = standing.of(opened.stored.id, opened.release, opened.recorded)
    shipped = store.entries(shipped_in=opened.release.product)
    store.keep_summaries(__version__, [_summary(opened.stored.revision, own, shipped)])


def _summary(revision: int, own: Standing, saved: Sequence[Entry]) -> tuple[str, int, Json]:
    return own.id, revision, {"basis": _basis(own.product, saved), "standing": asdict(own)}


def _basis(product: str, saved: Sequence[Entry]) -> list[str]:
    """A forecast also rests on its product's shipped releases."""
    shipped = (each for each in saved if each.shipped and product and each.product == product)
    return sorted(f"{each.id} {each.revision}" for each in shipped)


def _kept(document: Json | None, basis: list[str]) -> Standing | None:
    if document and document.get("basis") == basis:
        with suppress(KeyError, TypeError):
            return Standing(**document["standing"])
    return None


def _worked_out(store: Store, entry: Entry) -> Standing | None:
    try:
        if (stored := opening.load(store, entry.id)) is None:
            return None
        if stored.damage:
            raise StoreError(f"{stored.damage[0]} Open the release to go on with the rest.")
        release = opening.with_predecessors(store, stored.release, entry.id)
        return standing.of(entry.id, release, opening.recorded(store, entry.id))
    except (DataError, StoreError) as error:
        named = entry.id, entry.product, entry.name
        return Standing(*named, standing.UNREADABLE, "Cannot be read", "error", str(error))


def _aged(found: Standing, entry: Entry, today: date) -> Standing:
    if found.outcome in (standing.SHIPPED, standing.UNREADABLE) or not (data := entry.outline):
        return found
    changed = entry.data_saved_at.astimezone().date()
    return replace(found, stale=cautions.age_warning(data, today, changed) or "")
