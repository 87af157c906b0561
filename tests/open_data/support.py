import csv
import io
import json
import os
import zipfile
from decimal import Decimal

import pytest
from sqlalchemy import func, insert, select

from portal import clock
from portal.models.base import db
from portal.models.projects import Kind, Project, ProjectType, Status
from portal.registry.transactions import mark_changed, transaction

SLOW = pytest.mark.skipif(not os.environ.get("SLOW_TESTS"), reason="takes a minute or two; set SLOW_TESTS=1")


def add_projects(count, name="Farm", **columns):
    """Registered rows, written directly because the real operations would take hours for 100,000."""
    row = {
        "kind": Kind.FOREST,
        "type": ProjectType.AFFORESTATION,
        "status": Status.REGISTERED,
        "name": name,
        "participant_name": "Muñoz, Ana",
        "landowner_name": 'The "Old" Place',
        "search_text": name.lower(),
        "counties": ("Bibb", "Ware"),
        "acres": Decimal("75.5"),
        "stock_tco2e": Decimal("1618.465"),
        "registered_at": clock.now(),
        **columns,
    }
    with transaction():
        if count:
            db.session.execute(insert(Project.__table__), [row] * count)
        mark_changed()
    return db.session.scalar(select(func.max(Project.id)))


def exact(page):
    assert page.status == 200, page.data
    return json.loads(page.data, parse_float=Decimal)


def every_item(client, url):
    items = []
    while url:
        part = exact(client.get(url))
        items, url = items + part["items"], part["next"]
    assert len(items) == part["total"]
    return items


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def offsets_tables(client):
    with zipfile.ZipFile(io.BytesIO(client.get("/data/offsets-db.zip").data)) as archive:
        return csv_rows(archive.read("projects.csv")), csv_rows(archive.read("credits.csv"))
