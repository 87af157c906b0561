"""This programme's part in verification: the checklists of Part VII, and the test for misstatement."""

from typing import Any

from portal.carbon.documents import Figures
from portal.carbon.documents.entity_report import figures_of
from portal.carbon.entities import cycle
from portal.carbon.entities.report import Report
from portal.formats import percent, tonnes, tons
from portal.models.verification import Check, Revision, Scope, State

FIGURES_TEMPLATE = "entities/_verified_figures.html"
STANDARD = "California Climate Action Registry, Forest Sector Protocol (2007)"

_BOUNDARIES = Check(
    "boundaries",
    "Boundaries",
    "Do the map, acreage and ownership shares cover all of the entity's California forest?",
)
_MONITORING = Check(
    "monitoring",
    "Monitoring report",
    "Do the harvests, disturbances and changes of ownership agree with public records?",
)
_MODELS = Check(
    "models",
    "Models and baseline",
    "Is any model that gives the stocks or the baseline eligible, documented and fitted to this forest?",
)
_VERIFICATION = (
    _BOUNDARIES,
    Check(
        "sampling",
        "Sampling method",
        "Is the method sound and documented, and can the plots be found again for twelve years?",
    ),
    Check("plots", "Direct sampling", "Did you measure a subsample of the plots, in every required pool?"),
    Check(
        "equations",
        "Equations and densities",
        "Are the surrogates, any trees beyond their equations and the dead-wood densities acceptable?",
    ),
    _MONITORING,
)
_REVIEW = (
    _MONITORING,
    Check("consistency", "Consistency", "Do the stocks follow from last year's and the changes reported?"),
)


def scope_of(report: Report, *, full: bool) -> Scope:
    inputs, results = report.inputs, report.results
    return Scope(
        title="Verification" if full else "Review",
        standard=STANDARD,
        assertion=(
            f"In {inputs.year} the required pools of the entity's California forest held {tons(results.tons_c)} "
            f"metric tons of carbon, and its biological emissions were {tonnes(results.emissions_tco2)} "
            "metric tons of CO2."
        ),
        checklist=(_VERIFICATION if full else _REVIEW)
        + ((_MODELS,) if results.modeled or inputs.baseline else ()),
        estimate="Your own estimate of the required pools, in metric tons of carbon" if full else "",
    )


def figures(revision: Revision) -> dict[str, Any]:
    report = revision.read(Report)
    own = revision.estimate
    difference = None if own is None else cycle.difference_percent(report.results.tons_c, own)
    return {"report": report, "own_estimate": own, "difference": difference}


def evidence(revision: Revision) -> tuple[object, Figures]:
    report = revision.read(Report)
    return report.inputs, figures_of(report.results)


def workspace_path(revision: Revision) -> str:
    if revision.state is State.ACCEPTED:
        return f"/projects/{revision.project_id}/reports/{revision.period}"
    return f"/projects/{revision.project_id}/entity"


def accept_path(revision: Revision) -> str:
    return f"/admin/entity-reports/{revision.id}"


def obstacles(revision: Revision) -> list[str]:
    reported, own = revision.read(Report).results.tons_c, revision.estimate
    if own is None or not cycle.is_material_misstatement(reported, own):
        return []
    difference = cycle.difference_percent(reported, own)
    by = "" if difference is None else f" by {percent(difference, 2)}"
    return [
        f"The reported {tons(reported)} t C differs{by} from the verifier's {tons(own)} t C. "
        f"More than {cycle.MATERIAL_PERCENT}% is a material misstatement."
    ]
