"""The registry under the field names of the Climate Action Data Trust, version 1."""

from collections.abc import Iterator
from datetime import date

from sqlalchemy import select
from sqlalchemy.orm import joinedload

from portal import clock
from portal.carbon.serials import Run
from portal.files.streams import json_chunks
from portal.models.base import db
from portal.models.credits import Block, CreditStatus, Issuance
from portal.models.projects import Kind, Project, ProjectType
from portal.registry.context import link, settings
from portal.registry.credits.records import BATCH, every_block
from portal.registry.open_data import records
from portal.registry.open_data.programmes import EXPORTED, PROTOCOLS
from portal.registry.transactions import one_view

COUNTRY = "United States of America"
SECTORS = {Kind.FOREST: "Agriculture; forestry and fishing", Kind.BUILDING: "Construction"}
TYPES = {
    ProjectType.AFFORESTATION: "Afforestation",
    ProjectType.FOREST_MANAGEMENT: "Improved Forest Management",
    ProjectType.BUILDING: "Mass Timber Building",
}
STATUSES = {
    CreditStatus.HELD: "Held",
    CreditStatus.PENDING: "Held",
    CreditStatus.BUFFER: "Buffer",
    CreditStatus.RETIRED: "Retired",
    CreditStatus.CANCELLED: "Cancelled",
}


def export() -> Iterator[bytes]:
    with one_view():
        yield from json_chunks(projects=_projects(), units=_units())


def _projects() -> Iterator[dict[str, object]]:
    rows = (
        select(Project, Issuance).outerjoin(Issuance).options(joinedload(Issuance.revision)).where(EXPORTED)
    )
    for project, issuance in db.session.execute(rows.order_by(Project.id).execution_options(yield_per=BATCH)):
        public = records.project(project)
        places = [
            {"country": COUNTRY, "inCountryRegion": "Georgia", "geographicIdentifier": f"{county} County"}
            for county in project.counties
        ]
        yield {
            "projectId": public.reference,
            "originProjectId": public.reference,
            "registryOfOrigin": settings().registry_name,
            "currentRegistry": settings().registry_name,
            "projectName": public.name,
            "projectLink": public.url,
            "projectDeveloper": public.participant,
            "sector": SECTORS[public.kind],
            "projectType": TYPES[public.type],
            "coveredByNDC": "Unknown",
            "projectStatus": "Registered",
            "projectStatusDate": public.registered_on,
            "unitMetric": "tCO2e",
            "methodology": PROTOCOLS[public.kind],
            **({"projectLocations": places} if places else {}),
            **({"issuances": [_issuance(issuance)]} if issuance else {}),
        }


def _issuance(issuance: Issuance) -> dict[str, object]:
    opinion = issuance.revision.opinion
    verified_at = opinion.signed_at if opinion else issuance.revision.submitted_at
    return {
        "startDate": date(issuance.vintage, 1, 1),
        "endDate": date(issuance.vintage, 12, 31),
        "verificationApproach": "Independent third-party verification",
        "verificationReportDate": verified_at.astimezone(clock.GEORGIA).date(),
        "verificationBody": records.verifier_of(issuance),
    }


def _units() -> Iterator[dict[str, object]]:
    for block in every_block():
        public = records.block(block)
        yield {
            "unitBlockStart": block.issuance.serials(Run(block.first, block.first)),
            "unitBlockEnd": block.issuance.serials(Run(block.last, block.last)),
            "unitCount": public.quantity,
            "vintageYear": public.vintage,
            "unitType": "Reduction - technical",
            "unitStatus": STATUSES[public.status],
            **_reason(block),
            "unitRegistryLink": link(f"/credits/{block.project_id}/{block.first}"),
            **({"unitOwner": public.holder} if public.holder else {}),
            "countryJurisdictionOfOwner": COUNTRY,
            "correspondingAdjustmentDeclaration": "Unknown",
            "correspondingAdjustmentStatus": "Not Started",
        }


def _reason(block: Block) -> dict[str, str]:
    if block.status not in (CreditStatus.RETIRED, CreditStatus.CANCELLED):
        return {}
    movement = block.entry.movement
    on_behalf = movement.beneficiary and f" for {movement.beneficiary}"
    return {"unitStatusReason": f"{movement.action.label}{on_behalf}: {movement.reason}".removesuffix(": ")}
