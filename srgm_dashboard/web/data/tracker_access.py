"""Which trackers this server may call, and with which token."""

from contextlib import suppress

from srgm_dashboard.release import TrackerQuery
from srgm_dashboard.server import hosts, settings
from srgm_dashboard.trackers import Connection, TrackerError, configured, tokens, tracker_of
from srgm_dashboard.trackers.connection import address


def connections() -> dict[str, Connection]:
    """Those of the settings file, by name."""
    try:
        return configured.connections(settings.trackers())
    except settings.SettingsError as error:
        raise TrackerError(f"The settings file is not usable: {error}.") from None


def takes_addresses() -> bool:
    """A team server would call any address on behalf of whoever types or imports it."""
    return not hosts.is_team_server()


def configured_for(tie: TrackerQuery) -> Connection | None:
    known = connections().values()
    with suppress(TrackerError):
        wanted = tie.kind, address(tie.url)
        return next((each for each in known if (each.kind, each.url) == wanted), None)
    return None


def connection(tie: TrackerQuery, typed_token: str | None = None) -> Connection:
    """A release's address is called only if the user or the settings file gave it too.

    `typed_token` is given with an address that the user has before their eyes; "" is no token.
    """
    tracker = tracker_of(tie.kind)
    if takes_addresses() and typed_token is not None:
        return Connection(tie.kind, tie.url, typed_token)
    if known := configured_for(tie):
        return known
    if not takes_addresses():
        raise TrackerError(
            f"This server has no connection to {tracker.title} at {address(tie.url)}. Choose one "
            "of its own, or have its administrator add that one to the settings file."
        )
    if known := tokens.recall(tie.kind, tie.url):
        return known
    raise TrackerError(
        f"No token is kept here for {address(tie.url)}, so it was not called. If that is your "
        f"{tracker.title}, give {tracker.token_help}, or say that it is public."
    )
