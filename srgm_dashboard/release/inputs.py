"""What was typed on single pages, as the JSON that `Release.inputs` holds."""

import json
from datetime import date
from typing import Any

Inputs = tuple[tuple[str, str], ...]

# An input that belongs to one version of the data has a new name with each; old ones fall away.
MOST_KEPT = 300


def as_text(value: Any) -> str | None:
    """None for a value that JSON cannot hold."""
    try:
        return json.dumps(_tagged(value), allow_nan=False)
    except (TypeError, ValueError):
        return None


def from_text(text: str) -> Any:
    """Raises ValueError unless `as_text` could have written it."""
    try:
        return json.loads(text, object_hook=_untagged)
    except (KeyError, RecursionError, TypeError) as error:
        raise ValueError("not the value of an input") from error


def with_value(inputs: Inputs, name: str, value: Any) -> Inputs:
    held = {key: text for key, text in inputs if key != name}
    if (text := as_text(value)) is not None:
        held[name] = text
    return tuple(held.items())[-MOST_KEPT:]


def _tagged(value: Any) -> Any:
    if type(value) is date:
        return {"date": value.isoformat()}
    if type(value) is tuple:
        return {"tuple": _tagged(list(value))}
    if type(value) is list:
        return [_tagged(item) for item in value]
    if value is None or isinstance(value, str | int | float):
        return value
    raise TypeError


def _untagged(tagged: dict[str, Any]) -> Any:
    return tuple(tagged["tuple"]) if "tuple" in tagged else date.fromisoformat(tagged["date"])
