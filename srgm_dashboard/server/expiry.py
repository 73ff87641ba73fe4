"""Ends a tab's connection when its sign-in runs out: a WebSocket shows its cookie only once."""

import asyncio
import time
from contextlib import suppress

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from srgm_dashboard.server import refusals

_POLICY_VIOLATION = 1008


class ExpiringSocket:
    def __init__(self, app: ASGIApp, ends: float, reason: str) -> None:
        self.app, self.ends, self.reason, self.closed = app, ends, reason, False

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_while_open(message: Message) -> None:
            if not self.closed:
                await send(message)

        async def receive_in_time() -> Message:
            with suppress(TimeoutError):
                async with asyncio.timeout(self.ends - time.time()):
                    message = await receive()
                # The timeout's clock stands still while the machine sleeps.
                if time.time() < self.ends or message["type"] == "websocket.disconnect":
                    return message
            if not self.closed:
                self.closed = True
                refusals.log(scope, self.reason)
                with suppress(OSError):
                    await send({"type": "websocket.close", "code": _POLICY_VIOLATION})
            return {"type": "websocket.disconnect", "code": _POLICY_VIOLATION}

        await self.app(scope, receive_in_time, send_while_open)
