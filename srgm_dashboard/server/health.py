"""The health check answers at the root and under any host name, as a probe knows neither."""

from starlette.types import ASGIApp, Receive, Scope, Send

from srgm_dashboard.server.settings import base_path

HEALTH = "/_stcore/health"


class HealthForProbes:
    def __init__(self, app: ASGIApp) -> None:
        self.app, self.path = app, base_path() + HEALTH

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["path"] in (HEALTH, self.path):
            # Its answer is "ok", so a page that points its own name here learns nothing more.
            local = {"path": self.path, "raw_path": self.path.encode()}
            scope = {**scope, **local, "headers": [(b"host", b"localhost")]}
        await self.app(scope, receive, send)
