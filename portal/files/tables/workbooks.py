"""XLSX, XLS and ODS workbooks."""

import io
import json
import re
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Iterator
from functools import partial
from pathlib import PurePosixPath
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException, ElementTree

from portal.errors import InputError
from portal.files.tables import workbook_process
from portal.files.tables.cells import Broken, Cell
from portal.files.tables.delimited import NOT_A_TABLE
from portal.files.tables.sheets import HEAD_ROWS, Sheet, too_large_unpacked, too_many_rows
from portal.settings import Limits

_SECONDS = 120
_CHUNK = 1 << 20
_MOST_FAULTS = 100_000
_UNREADABLE = (
    "The workbook cannot be read: it is damaged, or has cells far outside its table. "
    "Copy the table to a new workbook, or save it as CSV."
)
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    DefusedXmlException,
    LookupError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
)
_FILLED = re.compile(rb'<c r="[A-Z]{1,3}(\d{1,9})"[^<>]{0,99}(?<!/)><(?:v|is)>')
_ERROR = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>]{0,99} t="e"')
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"(?![^<>]{0,99}t="str")[^<>]{0,99}>'
    rb"<f[^<>]{0,99}(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>"
)
_ERROR_CELL = Broken("The cell shows a spreadsheet error, such as #DIV/0! or #N/A.")
_FAULTS = (
    (b' t="e"', _ERROR, _ERROR_CELL),
    (b"<f", _UNCALCULATED, Broken("The formula has no saved result. Open the workbook and save it again.")),
)

Faults = dict[int, dict[int, Broken]]


def workbook_sheets(data: bytes, limits: Limits) -> list[Sheet]:
    faults = _inspect(data, limits) if data.startswith(b"PK") else {}
    sheets: dict[str, list[bytes]] = {}
    for line in _convert(data, limits).splitlines():
        if line.startswith(b'"'):
            lines = sheets[json.loads(line)] = []
        else:
            lines.append(line)
    return [
        Sheet(name, partial(_rows, rows, faults.get(name, {})), len(rows)) for name, rows in sheets.items()
    ]


def _rows(lines: list[bytes], faults: Faults) -> Iterator[list[Cell]]:
    for number, line in enumerate(lines, 1):
        row = [_ERROR_CELL if cell is None else cell for cell in json.loads(line)]
        for position, fault in faults.get(number, {}).items():
            row += [""] * (position + 1 - len(row))
            row[position] = fault
        yield row


def _convert(data: bytes, limits: Limits) -> bytes:
    bounds = [str(limits.rows + HEAD_ROWS), str(limits.unzipped_mb * 1_000_000)]
    command = [sys.executable, "-P", workbook_process.__file__, *bounds]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise InputError(_UNREADABLE) from None
    if done.returncode == workbook_process.TOO_LONG:
        raise too_many_rows(limits)
    if done.returncode == workbook_process.LOCKED:
        raise InputError("The workbook is protected by a password. Save a copy without one.")
    if done.returncode:
        raise InputError(_UNREADABLE)
    return done.stdout


def _inspect(data: bytes, limits: Limits) -> dict[str, Faults]:
    """Enforces the limits early, and finds the cells that the parser would pass off as empty."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > limits.unzipped_mb * 1_000_000:
                raise too_large_unpacked(limits)
            names = set(archive.namelist())
            if not names & {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}:
                raise InputError(NOT_A_TABLE)
            paths = _sheet_paths(archive) if "xl/workbook.xml" in names else {}
            return {name: _faults(archive, path, limits) for name, path in paths.items() if path in names}
    except InputError:
        raise
    except _DAMAGE:
        raise InputError(_UNREADABLE) from None


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    def elements(path: str, tag: str) -> list[dict[str, str]]:
        with archive.open(path) as member:
            root = ElementTree.fromstring(member.read(10 * _CHUNK))
        found = root.iterfind(f".//{{*}}{tag}")
        return [{key.rpartition("}")[2]: value for key, value in each.items()} for each in found]

    targets = {link["Id"]: link["Target"] for link in elements("xl/_rels/workbook.xml.rels", "Relationship")}
    return {
        sheet["name"]: str(PurePosixPath("/xl", targets.get(sheet["id"], "")))[1:]
        for sheet in elements("xl/workbook.xml", "sheet")
    }


def _faults(archive: zipfile.ZipFile, path: str, limits: Limits) -> Faults:
    faults: Faults = {}
    overlap = b""
    with archive.open(path) as member:
        while chunk := member.read(_CHUNK):
            xml, overlap = overlap + chunk, chunk[-10_000:]
            if any(int(line) > limits.rows + HEAD_ROWS for line in _FILLED.findall(overlap)):
                raise too_many_rows(limits)
            for sign, pattern, fault in _FAULTS:
                for letters, line in pattern.findall(xml) if sign in xml else ():
                    position = sum((code - 64) * 26**place for place, code in enumerate(letters[::-1])) - 1
                    faults.setdefault(int(line), {})[position] = fault
            if sum(map(len, faults.values())) > _MOST_FAULTS:
                raise InputError(
                    f"Over {_MOST_FAULTS:,} cells hold errors or uncalculated formulas. Save the table alone, as CSV."
                )
    return faults
