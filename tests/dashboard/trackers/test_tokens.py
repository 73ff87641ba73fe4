"""Where tokens are kept, and the connections of the settings file."""

import tomllib

import pytest

from srgm_dashboard import paths
from srgm_dashboard.trackers import Connection, TrackerError, configured, tokens

URL = "https://tracker.test/acme"
OWN = Connection("jira", URL, "a-secret")


def test_a_token_is_recalled_for_its_own_tracker_and_address_alone(system_keyring):
    assert tokens.remember(OWN)
    assert list(system_keyring.kept.values()) == [OWN.token]
    assert tokens.recall("jira", "HTTPS://tracker.test:443/acme/") == OWN
    for url in ("http://tracker.test/acme", "https://tracker.test", f"{URL}/x", f"{URL}2"):
        assert tokens.recall("jira", url) is None
    assert tokens.recall("redmine", URL) is None
    assert tokens.forget("jira", URL)
    assert not system_keyring.kept


def test_a_public_tracker_is_remembered_as_one():
    tokens.remember(Connection("jira", URL))
    assert tokens.recall("jira", URL) == Connection("jira", URL)


@pytest.mark.parametrize("fault", [{"priority": 0.5}, {"set_password": None}])
def test_without_a_sound_keyring_a_token_stays_in_memory(system_keyring, fault):
    vars(system_keyring).update(fault)
    assert not tokens.remember(OWN)
    assert not system_keyring.kept
    assert tokens.recall("jira", URL) == OWN
    assert tokens.forget("jira", URL)


def test_the_documented_settings(monkeypatch):
    monkeypatch.setenv("GITHUB_ISSUES_TOKEN", "from-the-environment")
    text = (paths.APP.parent / "docs/examples/trackers.toml").read_text(encoding="utf-8")
    found = configured.connections(tomllib.loads(text)["trackers"])
    assert [connection.kind for connection in found.values()] == ["jira", "github"]
    assert found["GitHub"].token == "from-the-environment"


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("a-secret", "Make it a section"),
        ({"kind": "jira", "token": "a-secret"}, "lacks url"),
        ({"kind": "jira", "url": URL}, "Give token or token_variable"),
        ({"kind": "jira", "url": URL, "password": "a-secret"}, "but not password"),
        ({"kind": "jira", "url": URL, "token": 7}, "in quotes"),
        ({"kind": "jira", "url": URL, "token_variable": "a-secret"}, "is not set"),
        ({"kind": "trac", "url": URL, "token": "a-secret"}, "no tracker"),
        ({"kind": "jira", "url": "https://tracker.test/", "token": "a-secret"}, "trackers.first"),
    ],
)
def test_a_bad_connection_is_named(entry, words):
    first = {"kind": "jira", "url": "https://tracker.test", "token": ""}
    with pytest.raises(TrackerError, match=rf"^\[trackers.second] .*{words}") as caught:
        configured.connections({"first": first, "second": entry})
    assert "secret" not in str(caught.value)
