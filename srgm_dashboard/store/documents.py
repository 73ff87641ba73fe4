"""Values as JSON, by their fields and annotations. A stored format: see docs/saved-releases.md.

A new field with a default needs nothing here, and test_every_field.py fails if it is not saved.
An earlier program takes a field that it does not know for damage, so a release that adds one raises
the format: a step in `schema.MIGRATIONS` and in `transfer.UPGRADES`, and new fixtures. Renaming or
removing a field needs such steps too. Never change a released step or fixture.
"""

import json
import math
from collections.abc import Iterator, Mapping, Sequence, Set
from contextlib import contextmanager
from dataclasses import fields, is_dataclass, replace
from datetime import date, datetime
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np

from srgm_core import DataError, FailureData
from srgm_core.data import validation
from srgm_core.data.arrays import Floats, Ints, frozen
from srgm_core.data.bugs import CLOSED_UNDATED, Bugs
from srgm_core.fitting.clocks import EFFORT_CURVES
from srgm_core.models import MODELS
from srgm_core.reading import ReadOptions
from srgm_dashboard.release import Previous, Settings
from srgm_dashboard.store.contents import Contents, InMemory

Json = dict[str, Any]
MALFORMED = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)
"""What reading a damaged document can raise."""
_KINDS = {str: "text", int: "a whole number", float: "a number", bool: "true or false"}
_OF_TIMES = ("unit", "origin", "notes", "coded_notes", "tests", "shipped_at")


@contextmanager
def checking(what: str) -> Iterator[None]:
    """Turn whatever a malformed document raises into a DataError about `what`."""
    try:
        yield
    except KeyError as error:
        raise DataError(f"{what} is damaged: it has no {error}.") from None
    except (json.JSONDecodeError, UnicodeError, RecursionError):
        raise DataError(f"{what} is damaged: its text cannot be read.") from None
    except MALFORMED as error:
        raise DataError(f"{what} is damaged: {str(error).rstrip('.')}.") from None


def as_bytes(document: Any) -> bytes:
    return json.dumps(document, separators=(",", ":")).encode()


def encode(value: Any, contents: Contents) -> Any:
    """Files, data and bugs go to `contents`, and their digests take their place."""
    match value:
        case np.ndarray() | np.generic():
            return value.tolist()
        case None | str() | int() | float():
            return value
        case bytes():
            return contents.put(value)
        case FailureData() | Bugs():
            return contents.put(as_bytes(_members(value, contents)))
        case ReadOptions():
            return value.to_json()
        case date():
            return value.isoformat()
        case Mapping():
            return {key: encode(item, contents) for key, item in value.items()}
        case Set():
            return [encode(item, contents) for item in sorted(value)]
        case tuple() | list():
            return [item if type(item) is str else encode(item, contents) for item in value]
    return _members(value, contents)


def decode(kind: Any, stored: Any, contents: Contents) -> Any:
    """The value of the annotation `kind`. Call it while `checking`."""
    origin, arguments = get_origin(kind), get_args(kind)
    if kind in _KINDS:
        return plain(kind, stored)
    if kind in (Any, Ints, Floats):
        return stored
    if origin in (Union, UnionType):
        return _one_of(arguments, stored, contents)
    if origin is Literal:
        require(stored in arguments, f"{stored!r} is not a choice that this version knows")
        return stored
    if origin is None:
        return _instance(kind, stored, contents)
    if issubclass(origin, Mapping):
        pairs = dict(stored).items()
        return {plain(str, key): decode(arguments[1], item, contents) for key, item in pairs}
    require(isinstance(stored, list), "a list is not a list")
    if origin is tuple and arguments[-1] is not ...:
        return tuple(decode(*pair, contents) for pair in zip(arguments, stored, strict=True))
    collect = tuple if origin is Sequence else origin
    if arguments[0] is str:
        "".join(stored).encode()  # Fails unless all are text; a call for each is slow on 200,000.
        return collect(stored)
    if arguments[0] is int and set(map(type, stored)) <= {int}:
        return collect(stored)
    return collect(decode(arguments[0], item, contents) for item in stored)


def outline(document: bytes) -> FailureData:
    """Data without its single bugs, which are most of the cost of loading it."""
    return _data(json.loads(document) | {"bugs": None}, InMemory())


def plain(kind: type, stored: Any) -> Any:
    fits = type(stored) is kind or (kind is float and type(stored) is int)
    if kind is int and type(stored) is float and stored.is_integer():
        return int(stored)
    fits = fits and not (kind is float and math.isnan(stored))
    require(fits, f"{stored!r:.40} is not {_KINDS[kind]}")
    return stored.encode().decode() if kind is str else stored


@cache
def annotations(kind: type) -> Json:
    return get_type_hints(kind)


def require(holds: bool, complaint: str) -> None:
    if not holds:
        raise ValueError(complaint)


def _members(value: Any, contents: Contents) -> Json:
    return {
        member.name: encode(getattr(value, member.name), contents)
        for member in fields(value)
        if member.init
    }


def _arguments(kind: type, stored: Json, contents: Contents) -> Json:
    known = annotations(kind)
    for name in stored:
        require(name in known, f"this version does not know its {name!r:.40}")
    return {name: decode(known[name], item, contents) for name, item in stored.items()}


def _one_of(kinds: tuple[Any, ...], stored: Any, contents: Contents) -> Any:
    if stored is None and NoneType in kinds:
        return None
    *others, last = (kind for kind in kinds if kind is not NoneType)
    for kind in others:
        try:
            return decode(kind, stored, contents)
        except (AttributeError, TypeError, ValueError):
            continue
    return decode(last, stored, contents)


def _instance(kind: Any, stored: Any, contents: Contents) -> Any:
    if kind is bytes:
        return contents.get(plain(str, stored))
    if kind in (date, datetime):
        return kind.fromisoformat(stored)
    if kind is ReadOptions:
        return ReadOptions.from_json(stored)
    if kind in (FailureData, Bugs):
        build = _data if kind is FailureData else _bugs
        return build(json.loads(contents.get(plain(str, stored))), contents)
    if is_dataclass(kind) and isinstance(kind, type):
        return _checked(kind(**_arguments(kind, stored, contents)))
    require(isinstance(stored, list) and len(stored) <= len(kind._fields), "a row is not a row")
    return kind(**_arguments(kind, dict(zip(kind._fields, stored, strict=False)), contents))


def _data(stored: Json, contents: Contents) -> FailureData:
    end = stored.pop("end", None)
    given = _arguments(FailureData, stored, contents)
    require(math.isfinite(given["origin"]), "the origin is not a number")
    if (times := given.pop("times", None)) is None:
        return FailureData.from_counts(**given)
    shared = {name: given[name] for name in _OF_TIMES if name in given}
    if end is not None:
        return FailureData.from_times(times, end, **shared)
    ends = validation.period_ends(given["ends"], len(given["ends"]))
    return replace(FailureData.from_times(times, float(ends[-1]), **shared), ends=ends)


def _bugs(stored: Json, contents: Contents) -> Bugs:
    given = _arguments(Bugs, stored, contents)
    if "doubts" not in given:
        # Format 2 kept none, so they are found afresh, as for any bugs that a program builds.
        basic = ("found", "closed", "known_until", "severities", "components", "keys")
        return replace(Bugs.of(*(given.pop(name) for name in basic)), **given)
    days: Json = {
        name: frozen(np.array(given[name], dtype=np.int64)) for name in ("found", "closed")
    }
    bugs = Bugs(**given | days)
    sizes = {len(each) for each in (bugs.closed, bugs.severities, bugs.components, bugs.keys)}
    details = bugs.states, bugs.links, bugs.titles, bugs.owners, bugs.all_components
    named = *(bugs.unverified or ()), *bugs.carried, *(doubt.bug for doubt in bugs.doubts)
    require(
        sizes | {len(each) for each in details if each} == {len(bugs)}
        and all(0 <= index < len(bugs) for index in named)
        and not ((bugs.closed < bugs.found) & (bugs.closed != CLOSED_UNDATED)).any(),
        "its bugs do not add up",
    )
    return bugs


def _checked(value: Any) -> Any:
    """What the values do not check for themselves, as no widget could get it wrong."""
    if isinstance(value, Settings):
        require(
            value.model in (None, *MODELS)
            and value.effort_curve in EFFORT_CURVES
            and 0 < value.level < 1,
            "its settings are not ones that this version knows",
        )
    if isinstance(value, Previous):
        require(0 < value.size_ratio < math.inf, "the size ratio is not above zero")
    return value
