"""A release from its stored parts. A damaged part is left out and named; the rest is used."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from typing import Any

from srgm_core import DataError, FailureData
from srgm_dashboard.release import Release, Source
from srgm_dashboard.release.value import LOOKED_UP
from srgm_dashboard.store import documents
from srgm_dashboard.store.contents import Contents
from srgm_dashboard.store.documents import Json

_NOT_CHOICES = ("name", "product", "sample", "full", "source", *LOOKED_UP)
CHOICES = tuple(member.name for member in fields(Release) if member.name not in _NOT_CHOICES)


class Damage(list[str]):
    """A sentence for each part that could not be read."""

    @contextmanager
    def noting(self, what: str) -> Iterator[None]:
        try:
            with documents.checking(what):
                yield
        except DataError as error:
            self.append(str(error))


def of_choices(release: Release, contents: Contents) -> Json:
    return {name: documents.encode(getattr(release, name), contents) for name in CHOICES}


def choices(stored: Any, contents: Contents, damage: Damage, owner: str) -> Json:
    """Arguments for a Release, from a document or its text."""
    found, document = {}, {}
    with damage.noting(f"The record of the criteria and settings of {owner}"):
        document = dict(parsed(stored))
    for name, item in document.items():
        with damage.noting(f"The saved {name!r:.40} of {owner}"):
            documents.require(name in CHOICES, "this version does not know it")
            value = documents.decode(documents.annotations(Release)[name], item, contents)
            if name in ("first", "last") and value is not None:
                documents.require(value >= 1, f"there is no period {value}")
            found[name] = value
    return found


def version(
    stored: Any, contents: Contents, damage: Damage, what: str
) -> tuple[FailureData, Source | None] | None:
    """None where the data is damaged. Data whose file is damaged comes without it."""
    data, source = None, None
    with damage.noting(what):
        data = documents.decode(FailureData, stored["data"], contents)
    if data is None:
        return None
    with damage.noting(f"The file behind {what[0].lower()}{what[1:]}"):
        source = documents.decode(Source | None, parsed(stored["source"]), contents)
    return data, source


def parsed(stored: Any) -> Any:
    """The database holds a document as text, and an export holds it as it is."""
    return json.loads(stored) if isinstance(stored, str | bytes) else stored
