"""Downloading the default tables, and importing another set."""

import gzip
from dataclasses import dataclass
from functools import lru_cache

from flask import Blueprint, Response, request, url_for

from portal.blueprints.common.access import load, me, public, staff_only
from portal.blueprints.common.fields import Text
from portal.blueprints.common.forms import Form, errors_flashed
from portal.blueprints.common.responses import done, download, go_to, page
from portal.blueprints.imports.flow import Confirmed, ImportPage
from portal.carbon.forests.comparison import Gap, changes, shorter_than_shipped
from portal.carbon.forests.tables import SHIPPED, Table, TableSet
from portal.files.forests.table_sets import COLUMNS, HEADINGS, read_tables, table_rows
from portal.files.spreadsheets import csv_chunks
from portal.files.tables import Source
from portal.models.forests.table_sets import ImportedSet
from portal.registry.forests import table_sets

blueprint = Blueprint("table_sets", __name__)

LISTED = 20


@dataclass(frozen=True)
class Proposal:
    """A file's tables, and how they differ from the set that was in use when it was read."""

    tables: tuple[Table, ...]
    compared_with: str
    changed: int
    largest: tuple[Gap, ...]
    shorter: int


class NameForm(Form):
    name = Text("Name of this table set", hint="Printed on every report that uses it.", longest=80)
    source = Text("Where these tables come from", hint="Shown to the public.", longest=300)


@blueprint.get("/default-tables.csv")
@blueprint.get("/default-tables/<int:set_id>.csv")
@public
def csv(set_id: int | None = None) -> Response:
    tables = table_sets.whole_set(None if set_id is None else load(ImportedSet, set_id))
    packed, unpacks = _packed(tables), bool(request.accept_encodings["gzip"])
    response = download(packed if unpacks else gzip.decompress(packed), f"Default tables - {tables.name}.csv")
    response.vary.add("Accept-Encoding")
    if unpacks:
        response.content_encoding = "gzip"
    return response


@lru_cache(maxsize=2)
def _packed(tables: TableSet) -> bytes:
    """A whole set takes seconds to write out, and packs to a twentieth of its size."""
    return gzip.compress(b"".join(csv_chunks(HEADINGS, table_rows(tables))), 6)


@blueprint.get("/admin/table-sets")
@staff_only
def index() -> Response:
    return page("forests/table_sets.html", shipped=SHIPPED, sets=table_sets.imported_sets())


@blueprint.post("/admin/table-sets/use")
@blueprint.post("/admin/table-sets/<int:set_id>/use")
@staff_only
def use(set_id: int | None = None) -> Response:
    chosen = None if set_id is None else load(ImportedSet, set_id)
    with errors_flashed():
        table_sets.use_set(me(), chosen)
        return done(f"New classifications now use “{(chosen or SHIPPED).name}”.", url_for(".index"))
    return go_to(url_for(".index"))


@blueprint.route("/admin/table-sets/import", methods=["GET", "POST"])
@staff_only
def import_set() -> Response:
    return ImportPage(
        title="Import a table set",
        noun="table set",
        intro="Give one row for each stand and age, in short tons of carbon an acre. Each table in the file "
        "replaces the whole of the shipped table for that stand; the others stay as they are shipped.",
        read=_propose,
        shape=Proposal,
        preview="forests/_table_set_preview.html",
        columns=COLUMNS,
        back=("Table sets", url_for(".index")),
        form_for=lambda _: NameForm(),
        confirm=_import,
        usable=lambda proposal: bool(proposal.tables),
        confirm_label="Import and use these tables",
    ).respond()


def _propose(source: Source) -> Proposal:
    tables, current = read_tables(source), table_sets.whole_set(table_sets.set_in_use())
    gaps = changes(current, TableSet(imported=tables))
    return Proposal(
        tables, current.name, len(gaps), tuple(gaps[:LISTED]), sum(map(shorter_than_shipped, tables))
    )


def _import(confirmed: Confirmed[Proposal]) -> Response:
    form = confirmed.form
    table_sets.import_set(me(), form.name.data, form.source.data, confirmed.result.tables, confirmed.upload)
    return done(
        f"New classifications now use “{form.name.data}”. Signed parcels keep their tables.",
        url_for(".index"),
    )
