"""Workbooks (xlsx, xls, ods) to grids, opened in a process whose memory and time are watched."""

import io
import json
import marshal
import re
import subprocess
import sys
import threading
import time
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells.grid import Book, Grid
from srgm_core.reading.cells.numbers import UNSAVED

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKER = Path(__file__).with_name("workbook_worker.py")
_LOOK_EVERY = 0.01
_LONGEST_WAIT = 120
# Uploads that come together wait their turn, so that their memory does not add up.
_PLACES = threading.BoundedSemaphore(2)
_DAMAGED = (
    "The workbook cannot be opened: it is damaged, protected by a password, or not a workbook. "
    "Save it again as xlsx or CSV, without a password."
)
_TOO_LARGE = (
    f"Opening the workbook passes the limit of {limits.MAX_WORKBOOK_MEMORY // 1024**2:,} MB of "
    f"memory or {limits.MAX_WORKBOOK_SECONDS} seconds. The usual cause is a stray cell far from "
    "the table (Ctrl+End finds it), or long descriptions. Delete those, or save the sheet as CSV."
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


def names(content: bytes) -> tuple[str, ...]:
    return tuple(_run(content, None, 0)["names"])


def open_book(content: bytes, sheet: str | None = None) -> Book:
    """The visible sheets; or only `sheet`, if all of them together pass a limit."""
    if sheet is None:
        return _book(content, None)
    with suppress(DataError):
        whole = _book(content, None)
        if sheet.casefold() not in map(str.casefold, whole.refusals):
            return whole
    alone = _book(content, sheet)
    unopened = {
        name: "The workbook is too large." for name in alone.names if name not in alone.grids
    }
    return Book(alone.names, alone.grids, {**unopened, **alone.refusals})


def _book(content: bytes, sheet: str | None) -> Book:
    answer = _run(content, sheet, limits.MAX_SHEETS)
    limits.check_filled(answer["filled"])
    if sheet is None:
        limits.check_sheets(len(answer["names"]))
    grids, refusals = {}, {}
    for name, rows in answer["grids"].items():
        if isinstance(rows, tuple):
            refusals[name] = limits.grid_refusal(*rows)
        else:
            grids[name] = Grid(rows, name)
    return Book(tuple(answer["names"]), grids, refusals)


def _run(content: bytes, sheet: str | None, most_sheets: int) -> dict[str, Any]:
    if content.startswith(_ZIP):
        _check_archive(content)
    request = {
        "sheet": sheet and sheet.casefold()[:200],
        "sheets": most_sheets,
        "rows": limits.MAX_ROWS,
        "cells": limits.MAX_CELLS,
        "filled": limits.MAX_FILLED_CELLS,
        "unsaved": UNSAVED,
    }
    # -P keeps this folder off the worker's path, where its modules would hide standard ones.
    command = [sys.executable, "-P", str(_WORKER), json.dumps(request)]
    pipe, done, stopped = subprocess.PIPE, threading.Event(), threading.Event()
    no_window = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    with (
        _PLACES,
        subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, creationflags=no_window
        ) as worker,
    ):
        watch = threading.Thread(target=_watch, args=(worker.pid, done, stopped), daemon=True)
        watch.start()
        try:
            output, complaint = worker.communicate(content)
        finally:
            done.set()
            worker.kill()
    greedy = re.search(rb"(?i)memory|limit exceeded", complaint[-500:])
    if stopped.is_set() or (worker.returncode and greedy) or worker.returncode < 0:
        raise DataError(_TOO_LARGE)
    if b"ModuleNotFoundError" in complaint:
        raise ImportError(complaint.decode(errors="replace").splitlines()[-1])
    if worker.returncode:
        raise DataError(_DAMAGED)
    return dict(marshal.loads(output))


def _watch(pid: int, done: threading.Event, stopped: threading.Event) -> None:
    """Only Linux enforces a process's memory limit, so it is measured from outside.

    On Windows a virtual environment's Python is a launcher, and the worker is its child.
    """
    deadline = time.monotonic() + _LONGEST_WAIT
    with suppress(psutil.Error):
        family = [psutil.Process(pid)]
        while not done.wait(_LOOK_EVERY):
            if psutil.WINDOWS and len(family) == 1:
                family += family[0].children(recursive=True)
            if (
                sum(member.memory_info().rss for member in family) > limits.MAX_WORKBOOK_MEMORY
                or sum(sum(m.cpu_times()[:2]) for m in family) > limits.MAX_WORKBOOK_SECONDS
                or time.monotonic() > deadline
            ):
                stopped.set()
                for member in reversed(family):
                    member.kill()
                return


def _check_archive(content: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError):
        raise DataError(_DAMAGED) from None
    if size > limits.MAX_UNPACKED_BYTES:
        raise DataError(
            f"The workbook unpacks to {size / 1024**2:,.0f} MB, over the limit of "
            f"{limits.MAX_UNPACKED_BYTES // 1024**2} MB. Save the one sheet as CSV."
        )
