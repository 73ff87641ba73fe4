"""The HTML pages of reports. Whatever goes into one is escaped, and made printable."""

from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from srgm_dashboard.report import printable


def rendered(template: str, /, **values: Any) -> bytes:
    return _environment().get_template(template).render(values).encode()


@cache
def _environment() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_printable,
    )


def _printable(value: Any) -> Any:
    is_text = isinstance(value, str) and not isinstance(value, Markup)
    return printable.lines(value) if is_text else value
