"""Tokens typed on a user's own computer: in the system's keyring, or else in memory.

Each is filed under its tracker and address, so no other address can be given it.
"""

import keyring

from srgm_dashboard.trackers.connection import Connection, address

_SERVICE = "srgm"
# The keyring library's own mark of a sound store. Plain-text ones rank lower.
_RECOMMENDED = 1
_NO_TOKEN = "(no token)"
_until_stopped: dict[str, str] = {}


def recall(kind: str, url: str) -> Connection | None:
    """None unless the user has fetched from this very address before."""
    account = _account(kind, url)
    token = _until_stopped.get(account) or _in_keyring("get_password", account)
    if not isinstance(token, str):
        return None
    return Connection(kind, url, "" if token == _NO_TOKEN else token)


def remember(connection: Connection) -> bool:
    """Keep the token, and tell whether it will outlast the server."""
    account, token = _account(connection.kind, connection.url), connection.token or _NO_TOKEN
    _in_keyring("set_password", account, token)
    if _in_keyring("get_password", account) == token:
        _until_stopped.pop(account, None)
        return True
    _until_stopped[account] = token
    return False


def forget(kind: str, url: str) -> bool:
    """Remove the token, and tell whether it is gone."""
    account = _account(kind, url)
    _until_stopped.pop(account, None)
    _in_keyring("delete_password", account)
    return recall(kind, url) is None


def _account(kind: str, url: str) -> str:
    return f"{kind} {address(url)}"


def _in_keyring(action: str, *arguments: str) -> object:
    try:
        chosen = keyring.get_keyring()
        stores = getattr(chosen, "backends", [chosen])
        sound = [store for store in stores if store.priority >= _RECOMMENDED]
        return getattr(sound[0], action)(_SERVICE, *arguments) if sound else None
    except Exception:  # noqa: BLE001 - a locked or absent store raises its own system's errors
        return None
