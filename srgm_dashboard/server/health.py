"""The health check answers at the root too, so a container's probe needs no sub-path."""

from starlette.types import ASGIApp, Receive, Scope, Send

from srgm_dashboard.server.settings import base_path

HEALTH = "/_stcore/health"


class HealthAtRoot:
    def __init__(self, app: ASGIApp) -> None:
        self.app, self.path = app, base_path() + HEALTH

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["path"] == HEALTH:
            scope = {**scope, "path": self.path, "raw_path": self.path.encode()}
        await self.app(scope, receive, send)
