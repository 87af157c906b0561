"""The steps of a forest application, and the two things that can fill them in: an estimate and a map."""

from collections.abc import Mapping, Sequence

from portal.blueprints.common.programme import Step
from portal.blueprints.forests import application_forms as forms
from portal.errors import InputError
from portal.models.applications import Typed
from portal.models.projects import Method, ProjectType
from portal.parsing import fold, parse_whole
from portal.registry.applications import ESTIMATE
from portal.registry.boundaries import Offer
from portal.registry.context import settings


def steps(typed: Typed) -> list[Step]:
    planted = fold(_first(typed.get("project", {}), "type")) == ProjectType.AFFORESTATION
    return [
        Step("landowner", "Who owns the land?", forms.LandownerForm, template="apply/_landowner.html"),
        Step("project", "About the project", forms.ProjectForm),
        Step(
            "eligibility",
            "Confirm that the project is eligible",
            forms.AfforestationEligibilityForm if planted else forms.EligibilityForm,
            template="apply/_eligibility.html",
        ),
        *(
            Step(f"parcel-{number}", f"Parcel {number}", forms.ParcelForm, template="apply/_parcel.html")
            for number in range(1, parcel_count(typed) + 1)
        ),
    ]


def parcel_count(typed: Typed) -> int:
    try:
        return min(max(parse_whole(_first(typed.get("project", {}), "parcels")), 1), settings().max_parcels)
    except InputError:
        return 1


def typed_from_estimate(estimate: Mapping[str, str]) -> Typed:
    if "acres" not in estimate:
        return {}
    given = {name[:40]: [value[:80]] for name, value in list(estimate.items())[:40]}
    return {
        ESTIMATE: given,
        "project": {"type": given.get("project_type", []), "method": [Method.TABLES], "parcels": ["1"]},
        "parcel-1": {"counties-0-acres": given["acres"], "counties-0-county": given.get("county", [])},
    }


def typed_from_offers(typed: Typed, first: int, offers: Sequence[Offer]) -> Typed:
    last = first + len(offers) - 1
    if last > settings().max_parcels:
        raise InputError(
            f"That would make {last:,} parcels. The limit is {settings().max_parcels:,}.", field="file"
        )
    filled = {"project": {**typed.get("project", {}), "parcels": [str(max(last, parcel_count(typed)))]}}
    for number, offer in enumerate(offers, first):
        filled[f"parcel-{number}"] = _parcel_from(offer, typed.get(f"parcel-{number}", {}))
    return filled


def _parcel_from(offer: Offer, before: Mapping[str, list[str]]) -> dict[str, list[str]]:
    """A name and deed references that were already typed are kept."""
    rows = {_first(before, name): name.removesuffix("county") for name in before if name.endswith("-county")}
    values = {
        "name": _first(before, "name") or offer.name[:80],
        "latitude": offer.latitude,
        "longitude": offer.longitude,
    }
    for place, (county, acres) in enumerate(offer.counties.items()):
        deed = {part: _first(before, rows.get(county, "") + part) for part in ("deed_book", "deed_page")}
        for part, value in {"county": county, "acres": acres, **deed}.items():
            values[f"counties-{place}-{part}"] = value
    return {name: [str(value)] for name, value in values.items()}


def _first(typed: Mapping[str, list[str]], name: str) -> str:
    return next(iter(typed.get(name, [])), "")
