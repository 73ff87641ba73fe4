"""`srgm fetch`: a query's issues to a CSV file, without a browser."""

import argparse
import os
import tomllib
from collections.abc import Sequence
from pathlib import Path

from srgm_core import DataError
from srgm_dashboard import trackers
from srgm_dashboard.cli import output
from srgm_dashboard.paths import SETTINGS_VARIABLE
from srgm_dashboard.present import spreadsheet
from srgm_dashboard.release import TrackerQuery
from srgm_dashboard.trackers import (
    TRACKERS,
    Connection,
    Fetched,
    Progress,
    SignInError,
    TrackerError,
    configured,
)
from srgm_dashboard.trackers.connection import address

TOKEN_VARIABLE = "SRGM_TRACKER_TOKEN"
INTERRUPTED = 130


def main(argv: Sequence[str]) -> int:
    arguments = _parser().parse_args(argv)
    try:
        connection = _connection(arguments.kind, arguments.url, arguments.no_token)
        fetched = _fetched(connection, arguments.query, arguments.titles)
        output.write(arguments.output, spreadsheet.csv_bytes(fetched.table))
    except (DataError, TrackerError) as error:
        where = f" The token is read from {TOKEN_VARIABLE}." * isinstance(error, SignInError)
        output.say(f"srgm fetch: {error}{where} Nothing was written.")
        return output.BAD_INPUT
    except KeyboardInterrupt:
        output.say("srgm fetch: Stopped. Nothing was written.")
        return INTERRUPTED
    output.say(f"Fetched {fetched}.")
    return 0


def _parser() -> argparse.ArgumentParser:
    examples = "\n".join(
        f'  srgm fetch {kind} --url {tracker.example_url} --query "{tracker.example_query}"'
        for kind, tracker in TRACKERS.items()
    )
    parser = argparse.ArgumentParser(
        prog="srgm fetch",
        description="Read all the issues of a query, and write them for srgm report or an upload.\n"
        f"The token is read from {TOKEN_VARIABLE}; for Jira Cloud it is email:token.",
        epilog=f"examples:\n{examples}\n\nExit status: 0 written; 2 nothing written.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("kind", choices=TRACKERS, metavar="KIND", help=", ".join(TRACKERS))
    add("--url", required=True, help="the tracker's address; for GitHub, the root of its API")
    add("--query", required=True, help="which issues, open and closed")
    add("-o", "--output", default="-", metavar="FILE", help="default: standard output")
    add("--no-token", action="store_true", help="read only what the tracker shows to anyone")
    add("--titles", action="store_true", help="add each issue's title and owner")
    return parser


def for_saved(tie: TrackerQuery, no_token: bool, titles: bool) -> Fetched:
    """With the settings file's connection, the token in the variable, or the keyring's."""
    if os.environ.get(SETTINGS_VARIABLE):
        # As on a team server: an editor can import any address, so only the file's are called.
        connection = _configured(tie)
    else:
        # Here, so that `srgm fetch` works where the keyring cannot be loaded.
        from srgm_dashboard.trackers import tokens

        has_own = no_token or os.environ.get(TOKEN_VARIABLE)
        kept = None if has_own else tokens.recall(tie.kind, tie.url)
        connection = kept or _connection(tie.kind, tie.url, no_token)
    return _fetched(connection, tie.query, titles)


def _configured(tie: TrackerQuery) -> Connection:
    file = Path(os.environ[SETTINGS_VARIABLE])
    try:
        section = tomllib.loads(file.read_text(encoding="utf-8")).get("trackers", {})
    except (OSError, ValueError):
        raise TrackerError(
            f"{SETTINGS_VARIABLE} names {file}, which is no readable TOML."
        ) from None
    for connection in configured.connections(section).values():
        if (connection.kind, connection.url) == (tie.kind, address(tie.url)):
            return connection
    raise TrackerError(f"{file} has no connection to {address(tie.url)}. Add it under [trackers].")


def _fetched(connection: Connection, query: str, titles: bool) -> Fetched:
    if connection.warning:
        output.say(f"Warning: {connection.warning}")
    return trackers.fetch(connection, query, _Reporter(), titles)


def _connection(kind: str, url: str, no_token: bool) -> Connection:
    token = "" if no_token else os.environ.get(TOKEN_VARIABLE, "")
    connection, tracker = Connection(kind, url, token), trackers.tracker_of(kind)
    # A pipeline whose secret has gone missing would otherwise go on with the public issues alone.
    if tracker.hides_issues and not (connection.token or no_token):
        raise TrackerError(
            f"{TOKEN_VARIABLE} is not set. Set it to {tracker.token_help}. "
            "For a public tracker, add --no-token."
        )
    return connection


class _Reporter:
    """A line for each page, and one for each wait."""

    def __init__(self) -> None:
        self._waiting = 0.0

    def __call__(self, progress: Progress) -> None:
        if not 0 < progress.waiting < self._waiting:
            output.say(str(progress))
        self._waiting = progress.waiting
