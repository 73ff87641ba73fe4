"""Response headers that keep the browser, and any cache on the way, from passing data on."""

from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from srgm_dashboard.server.settings import base_path

# Streamlit and Plotly need inline and generated code; no other host is ever needed.
_POLICY = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'self'"


class PrivateResponses:
    def __init__(self, app: ASGIApp) -> None:
        self.app, self.downloads = app, f"{base_path()}/media/"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_private(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers["Content-Security-Policy"] = _POLICY
                headers["Referrer-Policy"] = "same-origin"
                if scope["path"].startswith(self.downloads):
                    headers["Cache-Control"] = "no-store"
            await send(message)

        await self.app(scope, receive, send_private)
