"""`srgm fetch`: a query's issues to a CSV file, without a browser."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from srgm_core import DataError
from srgm_dashboard import trackers
from srgm_dashboard.cli import output
from srgm_dashboard.present import spreadsheet
from srgm_dashboard.trackers import TRACKERS, Connection, Progress, SignInError, TrackerError

TOKEN_VARIABLE = "SRGM_TRACKER_TOKEN"
FAILED, INTERRUPTED = 2, 130


def main(argv: Sequence[str]) -> int:
    arguments = _parser().parse_args(argv)
    try:
        connection = _connection(arguments)
        if connection.warning:
            _say(f"Warning: {connection.warning}")
        fetched = trackers.fetch(connection, arguments.query, _Reporter(), arguments.titles)
        content = spreadsheet.csv_bytes(fetched.table)
        if arguments.output == "-":
            sys.stdout.buffer.write(content)
        else:
            output.write_whole(Path(arguments.output), content)
    except (DataError, TrackerError) as error:
        where = f" The token is read from {TOKEN_VARIABLE}." * isinstance(error, SignInError)
        _say(f"srgm fetch: {error}{where} Nothing was written.")
        return FAILED
    except KeyboardInterrupt:
        _say("srgm fetch: Stopped. Nothing was written.")
        return INTERRUPTED
    _say(f"Fetched {fetched}.")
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


def _connection(arguments: argparse.Namespace) -> Connection:
    token = "" if arguments.no_token else os.environ.get(TOKEN_VARIABLE, "")
    connection, tracker = Connection(arguments.kind, arguments.url, token), TRACKERS[arguments.kind]
    # A pipeline whose secret has gone missing would otherwise go on with the public issues alone.
    if tracker.hides_issues and not (connection.token or arguments.no_token):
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
            _say(str(progress))
        self._waiting = progress.waiting


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
