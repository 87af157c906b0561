"""Forest entities' accepted reports agree with the log and with what was verified."""

from collections.abc import Iterator
from decimal import Decimal

from sqlalchemy import select

from portal.carbon.entities.report import Report
from portal.models.base import db
from portal.models.entities import EntityReport
from portal.models.projects import reference
from portal.registry import log
from portal.registry.verification.revisions import digest_of


def problems() -> Iterator[str]:
    logged = {
        (each.project_id, each.facts["report_year"]): each.facts for each in log.entries("entity.accepted")
    }
    latest = {}
    for row in db.session.scalars(select(EntityReport).order_by(EntityReport.project_id, EntityReport.year)):
        name = f"The {row.year} report of {reference(row.project_id)}"
        latest[row.project_id] = row
        facts = logged.pop((row.project_id, row.year), None)
        if facts is None:
            yield f"{name} is not in the log."
        elif facts["revision_sha256"] != digest_of(row.revision.content):
            yield f"{name} is not the revision that the log names."
        elif Decimal(facts["tons_c"]) != row.results.tons_c or not _is_as_verified(row):
            yield f"{name} differs from what was verified."
    for project_id, year in logged:
        yield f"The {year} report of {reference(project_id or 0)} is in the log, but is missing."
    for row in latest.values():
        if (
            row.project.stock_year != row.year
            or abs((row.project.stock_tco2e or 0) - row.results.tco2) > 0.001
        ):
            yield f"The headline stocks of {row.project.reference} are not those of its {row.year} report."


def _is_as_verified(row: EntityReport) -> bool:
    report = row.revision.read(Report)
    return (row.results, row.summary, row.baseline) == (
        report.results,
        report.inputs.summary,
        report.inputs.baseline,
    )
