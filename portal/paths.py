"""Where the shipped files are, in a checkout and in an installed wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
ROOT = PACKAGE / "_bundled" if (PACKAGE / "_bundled").is_dir() else PACKAGE.parent

STATIC = ROOT / "static"
CONTENT = ROOT / "content"
MIGRATIONS = ROOT / "migrations"
