"""The routes of sign-in: to the provider's form, back from it, and signing out."""

from html import escape

from starlette.middleware.sessions import SessionMiddleware
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from srgm_dashboard.server import identity, refusals, settings
from srgm_dashboard.server.access import SignIn
from srgm_dashboard.server.provider import Provider, ProviderError

START, LOGOUT = "/auth/start", identity.LOGOUT
# Streamlit's own sign-in route leads to ours, so that its cookie is never made.
PATHS = (START, "/auth/login", LOGOUT, settings.CALLBACK)
_SECONDS_TO_SIGN_IN, _LONGEST_LINK = 3600, 1000
_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
<body style="font:1.2rem/1.5 system-ui,sans-serif;color:#1b2430;max-width:34rem;margin:18vh auto;
padding:0 1rem">
<h1>{title}</h1><p>{text}</p>
<form action="{action}"><input type="hidden" name="next" value="{target}">
<button style="font:inherit;color:#fff;background:#0b5c99;border:0;border-radius:.5rem;
padding:.5rem 1.5rem;cursor:pointer">{button}</button></form>"""


class SignInRoutes:
    def __init__(self, sign_in: SignIn) -> None:
        registration = settings.registration()
        self._sign_in, self._base = sign_in, settings.base_path()
        self._provider, self.home = Provider(registration, sign_in), sign_in.origin + self._base
        self.app: ASGIApp = SessionMiddleware(
            self._serve,
            registration.cookie_secret,
            session_cookie="srgm_signing_in",
            max_age=_SECONDS_TO_SIGN_IN,
            path=self._base or "/",
            https_only=sign_in.origin.startswith("https:"),
        )

    def page(self, status: int, text: str, target: str) -> Response:
        """What a visitor sees in place of the dashboard. Signing in leads on to `target`."""
        title, button, route = "srgm", "Sign in", START
        if status == 403:
            title, button, route = "No access", "Sign out", LOGOUT
        page = _PAGE.format(
            title=title,
            text=escape(text),
            action=escape(self.home + route),
            target=escape(target),
            button=button,
        )
        return HTMLResponse(page, status, {"Cache-Control": "no-store"})

    async def _serve(self, scope: Scope, receive: Receive, send: Send) -> None:
        steps = {LOGOUT: self._sign_out, settings.CALLBACK: self._finish}
        step = steps.get(scope["path"].removeprefix(self._base), self._start)
        try:
            response = await step(Request(scope, receive))
        except ProviderError as error:
            refusals.log(scope, str(error))
            text = "Your sign-in provider did not say who you are. Please try again."
            response = self.page(502, text, f"{self._base}/")
        await response(scope, receive, send)

    async def _start(self, request: Request) -> Response:
        target = request.query_params.get("next", "")
        request.session["next"] = target if len(target) <= _LONGEST_LINK else ""
        return await self._provider.start(request)

    async def _finish(self, request: Request) -> Response:
        # Signing out ends here too, and so does the Back button after signing in.
        if "next" not in request.session or "state" not in request.query_params:
            return RedirectResponse(f"{self.home}/", 302)
        target = request.session.pop("next") or f"{self._base}/"
        claims, id_token = await self._provider.finish(request)
        response = RedirectResponse(f"{self._sign_in.origin}/{target.lstrip('/')}", 302)
        identity.remember(response, claims, id_token, self._sign_in)
        return response

    async def _sign_out(self, request: Request) -> Response:
        url = None
        if identity.claims(request.cookies, self._sign_in):
            try:
                url = await self._provider.sign_out_url(identity.id_token(request.cookies))
            except ProviderError as error:
                refusals.log(request.scope, str(error))
        response = RedirectResponse(url or f"{self.home}/", 302)
        identity.forget(response, self._sign_in)
        return response
