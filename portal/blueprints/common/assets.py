"""One stylesheet and one script, named by their content, compressed once and cached for good."""

import gzip
import os
from functools import cache
from hashlib import sha256
from pathlib import Path

import brotli
from flask import Flask
from whitenoise import WhiteNoise

from portal.paths import STATIC

SOURCES = {"portal.css": ("css/*.css",), "portal.js": ("vendor/*.js", "js/*.js")}


@cache
def _bundle(name: str) -> tuple[str, dict[str, bytes]]:
    files = [file for pattern in SOURCES[name] for file in sorted(STATIC.glob(pattern))]
    content = b"\n".join(file.read_bytes() for file in files)
    hashed = name.replace(".", f".{sha256(content).hexdigest()[:12]}.")
    return hashed, {"": content, ".gz": gzip.compress(content, mtime=0), ".br": brotli.compress(content)}


def install(app: Flask) -> None:
    folder: Path = app.config["SETTINGS"].folder / "static"
    folder.mkdir(exist_ok=True)
    for hashed, versions in map(_bundle, SOURCES):
        for ending, content in versions.items():
            if not (folder / (hashed + ending)).exists():
                # Another worker may be writing the same file.
                partial = folder.parent / f".static-{os.getpid()}"
                partial.write_bytes(content)
                partial.replace(folder / (hashed + ending))
    app.jinja_env.globals["assets"] = {name: f"/static/{_bundle(name)[0]}" for name in SOURCES}
    app.wsgi_app = WhiteNoise(  # type: ignore[method-assign]
        app.wsgi_app, root=folder, prefix="static/", immutable_file_test=r"\.[0-9a-f]{12}\.\w+$"
    )
