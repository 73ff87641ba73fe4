"""Files that are made when their link is clicked.

Streamlit's own buttons get a new address at each rerun, so a click that meets a rerun is lost.
"""

import secrets
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from urllib.parse import quote
from weakref import WeakValueDictionary

from starlette.responses import PlainTextResponse, Response, StreamingResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from srgm_dashboard.server.settings import base_path

_ROUTE = "/download/"


@dataclass
class File:
    name: str
    mime: str
    make: Callable[[], bytes]


@dataclass
class Offer:
    """An address that serves `file` for as long as someone holds the offer."""

    file: File
    secret: str = field(default_factory=secrets.token_urlsafe, init=False)

    def __post_init__(self) -> None:
        _offers[self.secret] = self

    @property
    def url(self) -> str:
        return f"{base_path()}{_ROUTE}{self.secret}"


_offers: WeakValueDictionary[str, Offer] = WeakValueDictionary()


class Downloads:
    def __init__(self, app: ASGIApp) -> None:
        self.app, self.prefix = app, base_path() + _ROUTE

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self.app
        if scope["type"] == "http" and scope["path"].startswith(self.prefix):
            answer = _response(_offers.get(scope["path"].removeprefix(self.prefix)))
        await answer(scope, receive, send)


def _response(offer: Offer | None) -> Response:
    if offer is None:
        return PlainTextResponse("The tab that offered this file is closed. Open it again.", 404)
    file = offer.file

    # The headers go first, so that the browser shows the download while the file is made.
    def content() -> Iterator[bytes]:
        yield file.make()

    headers = {
        "Content-Disposition": f"attachment; filename*=UTF-8''{quote(file.name, safe='')}",
        "Cache-Control": "no-store",
        "X-Content-Type-Options": "nosniff",
    }
    return StreamingResponse(content(), headers=headers, media_type=file.mime)
