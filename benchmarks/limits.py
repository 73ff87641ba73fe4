"""Files that ask for too much: each must get an answer or a refusal within 20 s and 2 GB.

Each is read in a process of its own, under a memory cap. Linux only.
"""

import io
import resource
import subprocess
import sys
import zipfile
from collections.abc import Callable

import xlsxwriter

SECONDS, MEMORY = 20, 2 * 1024**3
_READ = """
import sys, srgm_core
try:
    print(srgm_core.read(sys.stdin.buffer.read()).total, "failures")
except srgm_core.DataError as error:
    print(str(error)[:70])
"""


def _stray_cell_ods() -> bytes:
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table")
    )
    number = '<table:table-cell office:value-type="float" office:value="1"/>'
    blanks = '<table:table-cell table:number-columns-repeated="89"/>'
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="S"><table:table-row>{number}</table:table-row>'
            f'<table:table-row table:number-rows-repeated="1048000">{blanks}</table:table-row>'
            f"<table:table-row>{blanks}{number}</table:table-row>"
            "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return buffer.getvalue()


def _xlsx(cells: list[tuple[int, int, str]]) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for cell in cells:
            sheet.write_string(*cell)
    return buffer.getvalue()


def _repeated_text() -> bytes:
    text = "x" * 30_000
    return _xlsx([(row, 0, text) for row in range(90_000)])


FILES: dict[str, Callable[[], bytes]] = {
    "ods, a stray cell": _stray_cell_ods,
    "xlsx, a stray cell": lambda: _xlsx([(0, 0, "Week"), (1_048_575, 16_383, "x")]),
    "xlsx, 30 KB in 90,000 rows": _repeated_text,
    "CSV, 4,500 by 3,500": lambda: (b"7," * 3_499 + b"7\n") * 4_500,
    "CSV, one line of 48 MB": lambda: b"12," * 16_000_000,
    "JSON, 16 million lists": lambda: b"[" + b"[]," * 16_000_000 + b"[]]",
    "HTML, 1.4 million cells": lambda: b"<table>" + (b"<tr>" + b"<td>1" * 20) * 70_000,
}


def _cap() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))


def _spent() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> int:
    held = True
    for name, build in FILES.items():
        content, before = build(), _spent()
        command = [sys.executable, "-c", _READ]
        run = subprocess.run(command, input=content, capture_output=True, preexec_fn=_cap)
        seconds = _spent() - before
        held &= run.returncode == 0 and seconds < SECONDS
        print(f"{name:28} {seconds:5.1f} s  {run.stdout.decode().strip() or 'CRASHED'}")
    largest = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"The largest process took {largest:,.0f} MB.")
    return 0 if held else 1


if __name__ == "__main__":
    sys.exit(main())
