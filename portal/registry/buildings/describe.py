"""A claim in words: for checking answers, for the report, and for comparing two revisions."""

from collections.abc import Iterator

from portal.carbon.buildings.bill import Factors, Line, Stage
from portal.carbon.buildings.claim import Claim, Party, Product
from portal.formats import counted, day, exact, listed

Rows = list[tuple[str, str]]


def describe(claim: Claim) -> Iterator[tuple[str, str, str]]:
    """The key, label and text of every answer and line. A key is the same in every revision."""
    for part, rows in sections(claim, private=True).items():
        yield from ((f"{part}: {label}", label, text) for label, text in rows)
    for attachment in claim.attachments:
        text = f"{attachment.filename} (SHA-256 {attachment.sha256[:16]}…)"
        yield f"file-{attachment.id}", attachment.kind.label, text
    yield from ((f"line-{line.id}", line.label, line_in_words(line)) for line in claim.bill.lines)


def sections(claim: Claim, *, private: bool = False) -> dict[str, Rows]:
    """By task. People's names and contact details are given only if `private`."""
    parts = {
        "site": _site(claim),
        "team": _team(claim, private),
        "methods": [
            ("Method for quantities", claim.methods.quantities),
            ("Method for carbon", claim.methods.carbon),
        ],
        "baseline": _baseline(claim),
        "scope": _scope(claim),
        "products": [(product.material, _product(product, claim, private)) for product in claim.products],
    }
    return {part: [(label, text) for label, text in rows if text] for part, rows in parts.items()}


def line_in_words(line: Line) -> str:
    parts = [
        f"{exact(line.quantity)} {line.unit.symbol_for(line.quantity)}, {line.kind}",
        factors_in_words(line.factors),
    ]
    if haul := line.haul:
        parts.append(
            f"Carried {exact(haul.miles or haul.km)} {'miles' if haul.miles else 'km'} by {haul.mode}"
        )
    if line.service_life is not None:
        parts.append(f"Service life {counted(line.service_life, 'year')} ({line.life_source or 'no source'})")
    return ". ".join(parts)


def factors_in_words(factors: Factors) -> str:
    figures = [f"{stage.code} {exact(factors.of(stage))}" for stage in Stage if factors.of(stage) is not None]
    parts = [
        f"In kg CO2e per {factors.per.symbol}: {', '.join([*figures, f'stored {exact(factors.stored)}'])}"
    ]
    parts += [
        f"{exact(kg)} kg/{per}" for kg, per in ((factors.kg_per_m3, "m³"), (factors.kg_per_m2, "m²")) if kg
    ]
    parts += [f"Source: {factors.source}"] if factors.source else []
    parts += [f"Valid until {day(factors.valid_until)}"] if factors.valid_until else []
    return ". ".join(parts)


def _team(claim: Claim, private: bool) -> Rows:
    def party(one: Party) -> str:
        details = [one.contact, one.address, one.email, one.phone] if private else []
        return ", ".join(filter(None, dict.fromkeys([one.organization, *details])))

    team = claim.team
    return [
        ("Owner", party(team.owner)),
        ("Primary consultant", party(team.consultant)),
        ("Architect", team.architect),
        ("Structural engineer", team.engineer),
        ("General contractor", team.contractor),
    ]


def _site(claim: Claim) -> Rows:
    site, unit = claim.site, claim.bill.terms.area_unit.symbol
    return [
        ("Address", site.address),
        ("County", site.county),
        ("Completed", day(site.completed_on)),
        ("Waiver of the cut-off date", claim.waiver),
        (
            "Uses and floor area",
            "; ".join(f"{use.name}, {exact(use.floor_area)} {unit}" for use in site.uses),
        ),
    ]


def _baseline(claim: Claim) -> Rows:
    baseline, terms = claim.baseline, claim.bill.terms
    if baseline.from_prototypes:
        return [("Baseline", "DOE prototype values, weighted by the floor area of each use")]
    area = f"{exact(terms.baseline_floor_area)} {terms.area_unit.symbol}"
    equivalence = "Same function, site, orientation and operating energy; same LCA tool and data"
    return [
        ("Baseline", baseline.description),
        ("Baseline floor area", area if terms.baseline_floor_area else "The same as the project’s"),
        ("Equivalence", equivalence if baseline.equivalent else ""),
        *(
            (f"Comparable building {number}", f"{one.name}, {one.place}, {one.year}: {one.construction}")
            for number, one in enumerate(baseline.comparables, 1)
        ),
    ]


def _scope(claim: Claim) -> Rows:
    terms = claim.bill.terms
    return [
        ("Stages counted", listed([stage.label for stage in claim.assessment.stages])),
        *((f"Why {omission.stage.code} is left out", omission.reason) for omission in terms.omissions),
        ("The same in both buildings", listed(terms.same_systems).capitalize()),
        ("Building’s service life", counted(terms.service_life, "year")),
    ]


def _product(product: Product, claim: Claim, private: bool) -> str:
    file = next((one.filename for one in claim.attachments if one.id == product.epd_attachment_id), "")
    facts = {
        "EPD": product.epd,
        "File": file if private else "",
        "Forest or farm": product.origin,
        "Mill or plant": product.mill,
        "Further processing": product.processing,
        "Transport": product.transport,
        "Life-cycle data": product.inventory_data,
    }
    return " ".join(f"{label}: {text.rstrip('.')}." for label, text in facts.items() if text)
