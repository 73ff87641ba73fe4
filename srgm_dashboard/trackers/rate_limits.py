"""How long a tracker asks its callers to wait."""

import math
import time
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

import httpx

_UNSTATED_SECONDS = 60.0
"""GitHub's advice for a limit that names no time."""
_PREFIXES = ("x-ratelimit-", "ratelimit-")


def is_limited(response: httpx.Response) -> bool:
    """GitHub also says so with 403."""
    if response.status_code != 403:
        return response.status_code == 429
    return "retry-after" in response.headers or _used_up(response) or _says_limit(response)


def asked_wait(response: httpx.Response) -> float | None:
    """Seconds before the next request. Azure DevOps also asks with a good answer."""
    headers = response.headers
    now = _moment(headers.get("date", "")) or time.time()
    stated = [headers.get("retry-after", "")]
    if is_limited(response) and (response.status_code == 429 or _used_up(response)):
        stated += [headers.get(f"{prefix}reset", "") for prefix in _PREFIXES]
    for value in stated:
        if (moment := _moment(value)) is not None:
            # A small number counts seconds from now, a large one from 1970.
            return max(0.0, moment if moment < 1e9 else moment - now)
    return _UNSTATED_SECONDS if response.status_code == 403 and is_limited(response) else None


def _used_up(response: httpx.Response) -> bool:
    return any(response.headers.get(f"{prefix}remaining") == "0" for prefix in _PREFIXES)


def _says_limit(response: httpx.Response) -> bool:
    return b"secondary rate limit" in response.content


def _moment(value: str) -> float | None:
    with suppress(ValueError):
        return float(value) if math.isfinite(float(value)) else None
    for parse in (datetime.fromisoformat, parsedate_to_datetime):
        with suppress(ValueError, OverflowError):
            moment = parse(value)
            return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    return None
