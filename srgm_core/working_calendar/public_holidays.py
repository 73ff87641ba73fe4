"""Public holidays by country. The `holidays` package is slow to import, so it is loaded on use."""

import re
from collections.abc import Mapping
from datetime import date
from functools import lru_cache
from types import MappingProxyType

from srgm_core.data.validation import DataError


@lru_cache(maxsize=1)
def countries() -> Mapping[str, str]:
    """Each country's name by its ISO 3166 code, in the order of the names."""
    from holidays.registry import COUNTRIES

    names = {code: _spaced(name) for name, code, *_ in COUNTRIES.values()}
    return MappingProxyType(dict(sorted(names.items(), key=lambda item: item[1])))


def check_country(code: str) -> None:
    if code not in countries():
        raise DataError(
            f"The holidays of {code!r} are not known. Give a country's two capital letters, "
            "such as DE or US."
        )


@lru_cache(maxsize=1024)
def days_off(country: str, year: int) -> tuple[tuple[date, str], ...]:
    """The national holidays that fall on a working day, with their names."""
    import holidays

    kept = holidays.country_holidays(country, years=year, language="en_US")
    return tuple(
        (day, name) for day, name in sorted(kept.items()) if day.weekday() not in kept.weekend
    )


def _spaced(class_name: str) -> str:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", class_name)
    return re.sub(r" (And|Of|The)\b", lambda small: small[0].lower(), words)
