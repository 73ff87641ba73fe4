"""`srgm` alone: start the dashboard."""

import argparse
import os
import sys
from collections.abc import Sequence

from srgm_dashboard import __version__, paths

_OTHER_COMMANDS = """other commands, each with its own --help:
  srgm report           write a release's report without a browser
  srgm status           say how every saved release stands
  srgm fetch            fetch a release's bugs from a tracker
  srgm export           write the saved releases to a backup file
  srgm import           read such a file back in"""


def main(argv: Sequence[str]) -> int:
    return _serve(_parser().parse_args(argv))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="srgm",
        description="Start the software reliability dashboard.",
        epilog=_OTHER_COMMANDS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"srgm {__version__}")
    parser.add_argument("--port", type=_port, help="default: the first free one from 8501")
    parser.add_argument(
        "--address",
        default="127.0.0.1",
        help="where to listen; 0.0.0.0 is every interface (default: this computer only)",
    )
    parser.add_argument(
        "--allow-host",
        action="append",
        metavar="NAME",
        help="also answer to this host name, such as a reverse proxy's; may be repeated",
    )
    parser.add_argument(
        "--sign-in",
        "--settings",
        metavar="FILE",
        help="a .toml file that sets up sign-in, trackers or both",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    return parser


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) < 65536):
        raise argparse.ArgumentTypeError(f"{text} is not a port number, from 0 to 65535")
    return int(text)


def _serve(arguments: argparse.Namespace) -> int:
    import click
    from streamlit.web import cli

    from srgm_dashboard.server import hosts

    if arguments.allow_host:
        os.environ[hosts.NAMES_VARIABLE] = ",".join(arguments.allow_host)
    if arguments.sign_in is not None:
        os.environ[paths.SETTINGS_VARIABLE] = os.path.abspath(arguments.sign_in)
    flags = [f"--server.address={arguments.address}", "--browser.gatherUsageStats=false"]
    flags += [] if arguments.port is None else [f"--server.port={arguments.port}"]
    flags += ["--server.headless=true"] if arguments.no_browser else []
    try:
        cli.main(["run", str(paths.APP), *flags], prog_name="streamlit", standalone_mode=False)
    except click.Abort:
        print("The dashboard has stopped.")
    except OSError as error:
        sys.exit(f"srgm cannot listen on {arguments.address}: {error.strerror}.")
    return 0
