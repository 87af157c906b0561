"""Zip and JSON files, written in pieces so that their size never matters."""

import io
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import msgspec

CHUNK = 64_000

encode_json = msgspec.json.Encoder(decimal_format="number").encode


class _Pipe(io.RawIOBase):
    """A file that cannot seek, so that a zip is written strictly in order."""

    def __init__(self) -> None:
        self.waiting = bytearray()

    def write(self, data: Any) -> int:
        self.waiting += data
        return len(data)

    def take(self) -> bytes:
        taken, self.waiting = bytes(self.waiting), bytearray()
        return taken


def zip_chunks(files: Mapping[str, Iterable[bytes]]) -> Iterator[bytes]:
    pipe = _Pipe()
    with zipfile.ZipFile(pipe, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, chunks in files.items():
            with archive.open(name, "w", force_zip64=True) as member:
                for chunk in chunks:
                    member.write(chunk)
                    if pipe.waiting:
                        yield pipe.take()
    yield pipe.take()


def json_chunks(**members: str | Iterable[object]) -> Iterator[bytes]:
    """One JSON object. Each member that is not text becomes an array, an item to a line."""
    waiting = bytearray(b"{")
    for place, (name, items) in enumerate(members.items()):
        waiting += b"," * bool(place) + encode_json(name) + b":"
        if isinstance(items, str):
            waiting += encode_json(items)
            continue
        waiting += b"["
        for count, item in enumerate(items):
            waiting += (b",\n" if count else b"\n") + encode_json(item)
            if len(waiting) > CHUNK:
                yield bytes(waiting)
                waiting.clear()
        waiting += b"]"
    yield bytes(waiting + b"}\n")
