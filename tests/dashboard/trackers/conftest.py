import os
import socket
from contextlib import ExitStack

import keyring
import pytest
from keyring.backend import KeyringBackend

from srgm_dashboard.trackers import client, tokens
from tests.dashboard.trackers import stand_ins


class MemoryKeyring(KeyringBackend):
    priority = 1

    def __init__(self):
        super().__init__()
        self.kept = {}

    def get_password(self, service, username):
        return self.kept.get((service, username))

    def set_password(self, service, username, password):
        self.kept[service, username] = password

    def delete_password(self, service, username):
        del self.kept[service, username]


@pytest.fixture(autouse=True)
def system_keyring(monkeypatch):
    own = MemoryKeyring()
    monkeypatch.setattr(keyring.core, "_keyring_backend", own)
    monkeypatch.setattr(tokens, "_until_stopped", {})
    return own


@pytest.fixture(autouse=True)
def loopback_only(monkeypatch):
    """Any other host fails the test before it is even looked up."""
    look_up, others = socket.getaddrinfo, []

    def guarded(host, *rest, **named):
        if host != "127.0.0.1":
            others.append(host)
            raise OSError("not loopback")
        return look_up(host, *rest, **named)

    monkeypatch.setattr(socket, "getaddrinfo", guarded)
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    # With no such variable at all, the system's own proxy would be used.
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    yield
    assert not others


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The seconds that the client would have slept."""
    slept = []
    monkeypatch.setattr(client, "sleep", slept.append)
    return slept


@pytest.fixture
def serve():
    with ExitStack() as stack:
        yield lambda kind, tls=None: stack.enter_context(stand_ins.serving(kind(), tls))


@pytest.fixture(params=stand_ins.EVERY, ids=lambda kind: kind.__name__)
def tracker(request, serve):
    return serve(request.param)


@pytest.fixture
def github(serve):
    return serve(stand_ins.GitHub)
