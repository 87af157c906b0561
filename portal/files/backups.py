"""A backup file: a ZIP archive with a manifest and, for each table, a line of JSON per row."""

import os
import tempfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from io import BufferedReader, BufferedWriter
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

import msgspec

from portal.errors import InputError, Refused, Unavailable

MANIFEST = "registry-backup.json"
BATCH_BYTES = 1_000_000


@dataclass(frozen=True)
class SavedTable:
    columns: list[str]
    rows: int


@dataclass(frozen=True)
class Manifest:
    """`revision` is the last migration that the database had."""

    revision: str
    taken_at: datetime
    tables: dict[str, SavedTable]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


@contextmanager
def writing(path: Path) -> Iterator[ZipFile]:
    """The file appears only once it is whole, and only its owner can read it."""
    if path.exists() and not (path.is_file() and (path.stat().st_size == 0 or _is_backup(path))):
        raise Refused(f"{path} exists and is not a backup, so it was left alone. Choose another name.")
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
            unfinished = Path(folder) / path.name
            unfinished.touch(0o600)
            with unfinished.open("wb") as file:
                with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
                    yield archive
                file.flush()
                os.fsync(file.fileno())
            unfinished.replace(path)
    except OSError as error:
        raise Unavailable(f"{path} could not be written: {error.strerror}. No backup was made.") from error


def write_rows(archive: ZipFile, table: str, rows: Iterable[Sequence[Any]]) -> int:
    count, encoder = 0, msgspec.json.Encoder()
    member: Any = archive.open(f"{table}.jsonl", "w", force_zip64=True)
    with BufferedWriter(member, BATCH_BYTES) as lines:
        for row in rows:
            lines.write(encoder.encode(tuple(row)))
            lines.write(b"\n")
            count += 1
    return count


def write_manifest(archive: ZipFile, manifest: Manifest) -> None:
    archive.writestr(MANIFEST, msgspec.json.format(msgspec.json.encode(manifest)))


@contextmanager
def reading(path: Path) -> Iterator[ZipFile]:
    try:
        if not _is_backup(path):
            raise InputError(f"{path} is not a backup made by `portal backup`, or is only part of one.")
        with ZipFile(path) as archive:
            yield archive
    except (BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, msgspec.DecodeError) as error:
        raise InputError(f"{path} is damaged, so nothing was restored. ({error})") from error


def read_manifest(archive: ZipFile) -> Manifest:
    return msgspec.json.decode(archive.read(MANIFEST), type=Manifest)


def read_rows(archive: ZipFile, table: str, types: Sequence[Any]) -> Iterator[list[tuple[Any, ...]]]:
    """In batches of about a megabyte, with each value of its column's type."""
    if f"{table}.jsonl" not in archive.namelist():
        raise BadZipFile(f"The table {table} is missing.")
    shape: Any = tuple
    decoder = msgspec.json.Decoder(shape[*(each | None for each in types)])
    member: Any = archive.open(f"{table}.jsonl")
    with BufferedReader(member, BATCH_BYTES) as lines:
        while batch := lines.readlines(BATCH_BYTES):
            yield [decoder.decode(line) for line in batch]


def _is_backup(path: Path) -> bool:
    try:
        with ZipFile(path) as archive:
            return MANIFEST in archive.namelist()
    except BadZipFile:
        return False
