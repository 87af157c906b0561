"""Measures the portal's pages beside a bare Flask page and Datasette. docs/performance.md has the method.

Needs wrk. Under scripts/with-postgresql it measures PostgreSQL too. All traffic stays on loopback.
"""

import argparse
import os
import re
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import product
from pathlib import Path
from random import Random
from statistics import median

import psycopg
from loopback import fetch, free_port

from portal.demo.seed import ORIGINALS, PLACES

ROOT = Path(__file__).resolve().parents[1]
GUNICORN = [sys.executable, "-m", "gunicorn", "--workers", "2", "--no-control-socket", "--log-level", "error"]
ADDRESSES = 3000

BARE = """
from flask import Flask
from flask.templating import render_template
app = Flask("bare", template_folder=".")
app.get("/")(lambda: render_template("bare.html", name="registry"))
"""
DATASETTE = """
from datasette.app import Datasette
table = {{"fts_table": "fts_projects", "fts_pk": "id"}}
app = Datasette([{path!r}], settings={{"suggest_facets": False}},
                metadata={{"databases": {{"registry": {{"tables": {{"projects": table}}}}}}}}).app()
"""
# The columns that one of our results shows, and our filter for what is public.
DATASETTE_QUERY = (
    "/registry/projects?status=registered&flagged=0&_size=10&_sort_desc=id&_col=name&_col=participant_name"
    "&_col=landowner_name&_col=counties&_col=acres&_col=stock_tco2e&_col=method&_search="
)
IN_TURN = """
local paths, at = {}, 0
function init(args) for line in io.lines(args[1]) do paths[#paths + 1] = line end at = os.time() * 997 end
function request() at = at + 1; return wrk.format("GET", paths[at % #paths + 1], {["Accept-Encoding"] = "br, gzip"}) end
"""
STAND = "species=slash&origin=planted-oldfield&site=medium&density=low&management=intensive&genetics=first-generation"


def addresses(size: int) -> dict[str, list[str]]:
    """Thousands for each page, so that what the portal remembers between requests seldom helps it."""
    random = Random(1)
    forests = [number for number in range(1, size + 1) if number % ORIGINALS != ORIGINALS // 2]

    def any_case(word: str) -> str:
        return "".join(random.choice((letter.lower(), letter.upper())) for letter in word)

    def many(make: Callable[[], str]) -> list[str]:
        return [make() for _ in range(ADDRESSES)]

    def estimate() -> str:
        figures = f"acres={random.randint(1, 900)}&start_age={random.randint(1, 30)}"
        return f"/estimate?{STAND}&prior_use=farmed&start_year=2026&{figures}"

    return {
        "Search, a word in 3% of names": many(lambda: f"/projects?q={any_case(random.choice(PLACES))}"),
        "Search, one project": many(lambda: f"/projects?q=gcr-{random.choice(forests)}"),
        "Search, no words": ["/projects"],
        "Project page, any": many(lambda: f"/projects/{random.choice(forests)}"),
        "Project page, the same": ["/projects/1"],
        "Compare five": many(lambda: "/compare?ids=" + ",".join(map(str, random.sample(forests, 5)))),
        "Home": ["/"],
        "Credits": ["/credits"],
        "Credit look-up": many(
            lambda: f"/credits/{random.randrange(ORIGINALS // 2, size, ORIGINALS)}/{random.randint(1, 1200)}"
        ),
        # The page says which stand its fields were drawn for. Another species or origin redraws them too.
        "Calculator partial, new figures": many(lambda: f"{estimate()}&drawn_for=slash/planted-oldfield"),
        "Calculator partial, new species": many(lambda: f"{estimate()}&drawn_for=loblolly/planted-oldfield"),
    }


@contextmanager
def serving(command: list[str], folder: Path, **variables: str) -> Iterator[tuple[int, int]]:
    port = free_port()
    with subprocess.Popen(
        [part.format(port=port) for part in command], cwd=folder, env=os.environ | variables
    ) as server:
        try:
            for _ in range(600):
                try:
                    fetch(port, "/")
                    break
                except OSError:
                    time.sleep(0.1)
            yield port, server.pid
        finally:
            server.terminate()


def seeded(folder: Path, database: str, size: int) -> dict[str, str]:
    home = folder / f"{database}-{size}"
    variables = {"PORTAL_HOME": str(home), "DATABASE_URL": "", "PORTAL_LOG_LEVEL": "error"}
    if database == "PostgreSQL":
        server = os.environ["TEST_POSTGRESQL_URL"]
        with psycopg.connect(server, autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE bench_{size}")
        variables["DATABASE_URL"] = f"{server.rpartition('/')[0]}/bench_{size}"
    if not (home / "registry.sqlite3").exists():
        print(database, end=": ", flush=True)
        seed = [sys.executable, "-m", "portal", "seed", "--projects", str(size)]
        subprocess.run(seed, env=os.environ | variables, check=True)
    if database == "PostgreSQL":
        with psycopg.connect(variables["DATABASE_URL"], autocommit=True) as connection:
            connection.execute("VACUUM ANALYZE")
    return variables


def datasette(folder: Path, size: int) -> list[str]:
    venv, uv = folder / "datasette", [sys.executable, "-m", "uv", "--quiet"]
    if not venv.exists():
        subprocess.run([*uv, "venv", "--python", sys.executable, venv], check=True)
        subprocess.run([*uv, "pip", "install", "--python", venv, "datasette==0.65.*"], check=True)
    (folder / f"rival{size}.py").write_text(
        DATASETTE.format(path=str(folder / f"SQLite-{size}/registry.sqlite3"))
    )
    return [
        str(venv / "bin/uvicorn"),
        f"rival{size}:app",
        "--workers",
        "2",
        "--port",
        "{port}",
        "--log-level",
        "error",
    ]


def rate(folder: Path, port: int, paths: list[str], seconds: int, *, partial: bool) -> float:
    # A page that only asks for more answers would be quick, and would measure nothing.
    assert re.search(rb"tCO2e|tco2e|credit|Hello", fetch(port, paths[0])), f"{paths[0]} shows no figures"
    (folder / "paths").write_text("\n".join(paths))
    script = IN_TURN.replace('{["Accept', '{["HX-Request"] = "true", ["Accept') if partial else IN_TURN
    (folder / "in_turn.lua").write_text(script)
    load = [
        "wrk",
        "-t1",
        "-c4",
        f"-d{seconds}s",
        "-s",
        "in_turn.lua",
        f"http://127.0.0.1:{port}",
        "--",
        "paths",
    ]
    report = subprocess.run(load, cwd=folder, capture_output=True, text=True, check=True).stdout
    assert "Non-2xx" not in report, f"{paths[0]} failed:\n{report}"
    return float(re.findall(r"Requests/sec:\s+(\S+)", report)[0])


def worker_megabytes(pid: int) -> int:
    sizes = subprocess.run(
        ["ps", "-o", "rss=", "--ppid", str(pid)], capture_output=True, text=True, check=True
    )
    return round(max(map(int, sizes.stdout.split())) * 1024 / 1e6)


def report(rates: dict[tuple[str, str, int], list[float]], databases: list[str], sizes: list[int]) -> None:
    def ratio(one: tuple[str, str, int], other: tuple[str, str, int]) -> float:
        return median(a / b for a, b in zip(rates[one], rates[other], strict=True))

    small, large, bare, search = sizes[0], sizes[-1], ("Bare", "", 0), next(iter(addresses(ORIGINALS)))
    print(f"\nBare Flask template: {median(rates[bare]):,.0f} requests/s")
    for database in databases:
        print(
            f"\n| {database} | {small:,}: requests/s | {large:,}: requests/s | Time, large ÷ small | Bare ÷ large |"
        )
        print("|---|--:|--:|--:|--:|")
        for page in filter(lambda page: (page, database, small) in rates, addresses(ORIGINALS)):
            few, many = (page, database, small), (page, database, large)
            figures = f"{median(rates[few]):,.0f} | {median(rates[many]):,.0f} | {ratio(few, many):.2f}"
            print(f"| {page} | {figures} | {ratio(bare, many):.1f} |")
    for database, size in product(databases, sizes if (search, databases[0], small) in rates else []):
        rival = ("Datasette", "", size)
        lead = ratio((search, database, size), rival)
        print(
            f"Search on {database} at {size:,}: {lead:.1f} times Datasette's {median(rates[rival]):.0f} requests/s"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs=2, default=[10_000, 100_000])
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--seconds", type=int, default=2)
    parser.add_argument(
        "--folder", type=Path, default=ROOT / "benchmark-data", help="Seeded SQLite files are reused."
    )
    parser.add_argument("--only", default="", help="Only the pages whose names hold this.")
    chosen = parser.parse_args()
    folder = chosen.folder.resolve()
    folder.mkdir(exist_ok=True)
    (folder / "bare.py").write_text(BARE)
    (folder / "bare.html").write_text("<!doctype html><title>Bare</title><h1>Hello, {{ name }}</h1>")
    databases = ["SQLite"] + ["PostgreSQL"] * ("TEST_POSTGRESQL_URL" in os.environ)
    bind, targets, servers = ["--bind", "127.0.0.1:{port}"], {}, {}
    with ExitStack() as running:
        targets["Bare", "", 0] = (
            running.enter_context(serving([*GUNICORN, *bind, "bare:app"], folder))[0],
            ["/"],
        )
        for database, size in product(databases, chosen.sizes):
            portal = serving([*GUNICORN, *bind, "wsgi:app"], ROOT, **seeded(folder, database, size))
            port, servers[database, size] = running.enter_context(portal)
            targets |= {
                (page, database, size): (port, paths)
                for page, paths in addresses(size).items()
                if chosen.only in page
            }
        for size in chosen.sizes:
            port, _ = running.enter_context(serving(datasette(folder, size), folder))
            targets["Datasette", "", size] = port, [DATASETTE_QUERY + place.lower() for place in PLACES]
        rates = defaultdict(list)
        # The first, short round only warms up.
        for seconds in [1] + [chosen.seconds] * chosen.rounds:
            for key, (port, paths) in sorted(targets.items()):
                rates[key].append(rate(folder, port, paths, seconds, partial="partial" in key[0]))
        report({key: found[1:] for key, found in rates.items()}, databases, chosen.sizes)
        for (database, size), pid in servers.items():
            print(f"Largest worker on {database} at {size:,}: {worker_megabytes(pid)} MB resident")


if __name__ == "__main__":
    main()
