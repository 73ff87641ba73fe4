"""Limits on open bugs, as a value."""

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any, NoReturn

from srgm_core.data import ALL_SEVERITIES
from srgm_core.data.validation import MAX_COUNT, DataError


class OpenLimits(dict[str, int]):
    """The most open bugs for each severity or group. A dict for JSON's sake, but read-only."""

    def __init__(self, given: Mapping[str, int] | Iterable[tuple[str, int]] | int = ()) -> None:
        if isinstance(given, Mapping):
            given = given.items()
        elif isinstance(given, str) or not isinstance(given, Iterable):
            given = [(ALL_SEVERITIES, given)]
        limits: dict[str, int] = {}
        for pair in given:
            name, limit = _checked(pair)
            limits[name] = min(limit, limits.get(name, limit))
        super().__init__(limits)

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type, tuple[dict[str, int]]]:
        return OpenLimits, (dict(self),)

    def _refuse(self, *_args: Any, **_options: Any) -> NoReturn:
        raise TypeError("The limits of a Target cannot be changed. Make a new Target.")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse


def _checked(pair: object) -> tuple[str, int]:
    if not (isinstance(pair, tuple | list) and len(pair) == 2 and isinstance(pair[0], str | None)):
        raise DataError(
            f"{pair!r} is not a limit on open bugs. Give a severity's name and a number."
        )
    name, limit = (pair[0] or ALL_SEVERITIES).strip(), pair[1]
    number = float(limit) if isinstance(limit, Real) and not isinstance(limit, bool) else -1.0
    if not (0 <= number <= MAX_COUNT and number.is_integer()):
        raise DataError(
            f"The limit on open {name + ' ' if name else ''}bugs is {limit}. "
            "Give a whole number, zero or more."
        )
    return name, int(number)
