"""From an upload to a release. A file that needs the user's word waits, and changes nothing."""

from collections.abc import Callable
from contextlib import nullcontext
from copy import copy
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache
from typing import Literal

import streamlit as st

from srgm_core import DataError
from srgm_core.reading import (
    AmbiguityError,
    HoldsTestsError,
    Reading,
    ReadOptions,
    interpret,
    interpret_tests,
)
from srgm_dashboard.release import Previous, Release, TrackerQuery
from srgm_dashboard.release.edits import retyping, succession, updating
from srgm_dashboard.store import transfer
from srgm_dashboard.web import state
from srgm_dashboard.web.saved import backup, products

Purpose = Literal["new", "update", "correct", "previous", "tests"]
Look = Literal["box", "button", "inline"]
"""Of an upload box: wide, or as small as a button with its label above or beside it."""
Correction = Callable[[ReadOptions], ReadOptions]
"""It is made to the latest options, which after quick input are not those that were drawn."""
_LARGEST_KEPT = 10_000_000


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes
    purpose: Purpose
    options: ReadOptions = ReadOptions()  # noqa: RUF009 - it is frozen
    tracker: TrackerQuery | None = None
    """Where it was fetched from. The release keeps that once the data is in use."""
    product: str = ""
    """Of a new release, which takes over from that product's last one."""
    today: date | None = field(default_factory=date.today)

    def read(self) -> Reading:
        return _interpret(self.content, self.name, self.options, self.today)


@dataclass(frozen=True)
class Waiting:
    upload: Upload
    outcome: Reading | DataError
    """The reading that the user must agree to, or why there is none."""
    release_options: ReadOptions
    """How the open release was read when the wait began."""


def uploader(label: str, purpose: Purpose, look: Look = "box", name: str = "") -> None:
    """A second box for the same purpose on one page needs a `name`."""
    name = f"upload_{name or purpose}"
    key = state.key(name)

    def taken() -> None:
        if file := state.peek(key):
            # This empties the box, so that the same file can be dropped on it again.
            state.renew(name)
            receive(file.name, file.getvalue(), purpose)

    small = look != "box"
    with (
        st.container(key=f"small_upload_{look}_{name}", width="content") if small else nullcontext()
    ):
        st.file_uploader(label, key=key, on_change=state.callback(taken))


def receive(name: str, content: bytes, purpose: Purpose) -> None:
    release, options = state.current(), ReadOptions()
    if transfer.is_export(content):
        backup.take(content)
        return
    if purpose == "update" and release and release.sample:
        purpose = "new"
    if purpose == "update" and release:
        options = updating.file_options(release)
    attempt(Upload(name, content, purpose, options))


def attempt(upload: Upload, confirmed: bool = False) -> None:
    """Use the file, or else let it wait. `confirmed` is the user's word that it may be used."""
    try:
        outcome: Reading | DataError | None = _use(upload, confirmed)
    except DataError as error:
        if upload.purpose == "update" and _holds_tests(upload, error):
            attempt(Upload(upload.name, upload.content, "tests"))
            return
        # Without its traceback, which would keep the whole parsed table alive.
        outcome = copy(error)
    dismiss(upload.purpose)
    if upload.purpose in ("new", "update"):
        dismiss("new", "update", "correct")
    if outcome:
        _all_waiting()[upload.purpose] = Waiting(upload, outcome, _options_in_use())


def _holds_tests(upload: Upload, error: DataError) -> bool:
    """Of a file that gave no failures. A column of known results is enough to say what it is."""
    if isinstance(error, HoldsTestsError):
        return True
    try:
        results = interpret_tests(upload.content, upload.name, ReadOptions(), upload.today)
    except DataError:
        return False
    return bool(results.progress.latest.passed) and not results.progress.latest.unknown


def of_release(release: Release) -> Upload | None:
    """The file behind a release: all of it while this tab has it, else the part that is saved."""
    if (source := release.source) is None:
        return None
    essentials, whole = state.tab().last_upload or (None, b"")
    content = whole if essentials == source.content else source.content
    options = source.options
    if release.full.bugs is None and content is source.content and not source.read():
        # Earlier versions saved files without checking their columns of closed and open bugs.
        without = replace(options, closed_columns=(), open_columns=())
        options = without if source.read(without) else options
    return Upload(source.name, content, "correct", options, today=source.read_on)


def correct(correction: Correction) -> None:
    """Read the open release's file again."""
    release = state.current()
    if release and (upload := of_release(release)):
        attempt(replace(upload, options=correction(upload.options)))


def correct_waiting(purpose: Purpose, correction: Correction) -> None:
    if found := waiting(purpose):
        attempt(replace(found.upload, options=correction(found.upload.options)))


def waiting(*purposes: Purpose) -> Waiting | None:
    """The latest upload for one of these purposes that is not in use yet."""
    found = [each for purpose, each in _all_waiting().items() if purpose in purposes]
    if not found:
        return None
    last, now = found[-1], _options_in_use()
    if last.upload.purpose != "update" or last.release_options == now:
        return last
    # The user has changed a filter or given an answer meanwhile, and the file must not undo that.
    fetched = last.upload.tracker is not None
    options = updating.following(last.upload.options, last.release_options, now, fetched)
    upload = replace(last.upload, options=options)
    try:
        return Waiting(upload, upload.read(), now)
    except DataError as error:
        return Waiting(upload, copy(error), now)


def dismiss(*purposes: Purpose) -> None:
    for purpose in purposes:
        _all_waiting().pop(purpose, None)


def _all_waiting() -> dict[Purpose, Waiting]:
    return state.tab().held.setdefault("waiting_uploads", {})


def _options_in_use() -> ReadOptions:
    release = state.current()
    return release.source.options if release and release.source else ReadOptions()


def _use(upload: Upload, confirmed: bool) -> Reading | None:
    """The reading comes back if it must wait for the user's word."""
    release = state.current()
    if upload.purpose == "new" or release is None:
        reading = _open(upload)
    elif upload.purpose == "previous":
        return _use_as_previous(upload.read())
    elif upload.purpose == "tests":
        _use_as_tests(release, upload)
        return None
    elif upload.purpose == "correct":
        reading = upload.read()
        if not confirmed and retyping.loss(release, reading):
            return reading
        state.edit(lambda old: retyping.corrected(old, reading))
    else:
        reading = upload.read()
        update = updating.with_reading(release, reading, upload.tracker)
        if update.must_ask and not confirmed:
            return reading
        state.edit(lambda old: updating.with_reading(old, reading, upload.tracker).release)
        if update.kind == "nothing_new":
            state.say(_nothing_new(upload))
            reading = replace(reading, essentials=release.source.content if release.source else b"")
    if len(upload.content) <= _LARGEST_KEPT:
        state.tab().last_upload = reading.essentials, upload.content
    return None


def _open(upload: Upload) -> Reading:
    started = state.opened()
    if started and not started.has_data:
        upload = replace(upload, product=started.product)
    last = products.last_release(upload.product)
    answered = last and succession.reading(last, upload.content, upload.name, upload.options)
    reading = answered or upload.read()
    release = replace(Release.of(reading), product=upload.product, tracker=upload.tracker)
    state.open_release(products.following(last, release, bool(answered)) if last else release)
    return reading


def _use_as_previous(reading: Reading) -> Reading | None:
    """It is in use at once, and stays at hand for as long as there is something to ask."""
    state.update(previous=Previous(Release.of(reading).name, reading.data))
    state.say(" ".join([reading.summary, *reading.warnings]))
    return reading if reading.questions else None


def _use_as_tests(release: Release, upload: Upload) -> None:
    results = interpret_tests(upload.content, upload.name, upload.options, upload.today)
    if results.questions:
        raise AmbiguityError(results.questions[0])
    asked = updating.smaller_plan(release, results.progress, upload.name or "The text")
    if asked and not upload.options.complete:
        raise AmbiguityError(asked)
    state.edit(lambda old: updating.with_tests(old, results.progress))
    said = list(results.warnings)
    if (now := updating.with_tests(release, results.progress).tests) == release.tests:
        said.insert(0, _nothing_new(upload))
    elif now and now.latest != results.progress.latest:
        said.insert(0, f"{upload.name} ends before your latest test figures, so those still count.")
    if said:
        state.say(" ".join(said))


def _nothing_new(upload: Upload) -> str:
    if upload.tracker is None:
        return f"{upload.name or 'The text'} holds nothing new. Your data is as it was."
    if day := upload.options.tested_until:
        return f"Nothing is new up to {day.day} {day:%b %Y}, your last day of testing."
    return "Nothing is new."


_interpret = lru_cache(maxsize=4)(interpret)
