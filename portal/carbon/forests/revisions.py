"""A forester's revised figures for a report year and the years after it (sections 7.8.1 and 7.9)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from portal.carbon.forests.basis import NO_STEMS, AcreRow, Basis, Change, last_table_age, without_repeats
from portal.carbon.forests.classification import Classification
from portal.carbon.forests.inventory import carry_forward, check_plausible
from portal.carbon.forests.soil import soil_per_acre
from portal.carbon.forests.tables import Source
from portal.carbon.forests.wood import Stem
from portal.carbon.units import ZERO
from portal.errors import InputError


@dataclass(frozen=True)
class Entry:
    """One year as typed, in short tons of carbon an acre. None is an empty cell."""

    pulpwood: Decimal | None = None
    sawtimber: Decimal | None = None
    soil: Decimal | None = None
    cut: Stem = NO_STEMS
    measured: bool = False


def revision(classification: Classification, basis: Basis, year: int, entries: Sequence[Entry]) -> Change:
    """`entries` begin in `year`.

    Empty cells keep their figures until the first year in which stems change. From then on they grow as the
    matching table does, less what is cut.
    """
    thinnings = [change.year for change in basis.changes if change.kind == "thinning"]
    stand = classification.stand.thinned(basis.age_in(thinnings[-1])) if thinnings else classification.stand
    blanks = [Entry()] * (last_table_age(classification) - basis.age_in(year) - len(entries) + 1)
    rows: list[AcreRow] = []
    stems_changed, soil_difference = False, ZERO
    for this_year, entry in enumerate([*entries, *blanks], year):
        age, old = basis.age_in(this_year), basis.figures_in(this_year)
        if stems_changed:
            uncut = carry_forward(rows[-1].stem, classification.tables, stand, age - 1, age)
        else:
            uncut = old.uncut.stem
        stem = _standing(entry, uncut, this_year)
        stems_changed = stems_changed or stem != old.stem

        most_soil = soil_per_acre(stand.species, age) if classification.soil else ZERO
        if entry.soil is not None:
            if entry.soil > most_soil:
                raise InputError(
                    f"Soil in {this_year} can be at most {most_soil} tons an acre, the protocol's figure.",
                    field=f"soil_{this_year}",
                )
            soil_difference = entry.soil - old.soil
        soil = min(max(old.soil + soil_difference, ZERO), most_soil)

        source = Source.MEASURED if entry.measured else Source.MODELLED if stems_changed else old.source
        rows.append(AcreRow(stem, soil, source, entry.cut))
    return Change(year, "revision", without_repeats(rows))


def _standing(entry: Entry, uncut: Stem, year: int) -> Stem:
    field = f"pulpwood_{year}"
    if entry.measured and None in (entry.pulpwood, entry.sawtimber):
        raise InputError(f"Enter the pulpwood and sawtimber measured in {year}.", field=field)
    check_plausible(entry.cut, f"cut_{field}")
    stem = Stem(
        uncut.pulpwood - entry.cut.pulpwood if entry.pulpwood is None else entry.pulpwood,
        uncut.sawtimber - entry.cut.sawtimber if entry.sawtimber is None else entry.sawtimber,
    )
    if min(stem.parts) < 0:
        raise InputError(f"More is cut in {year} than would be standing. Enter what is left.", field=field)
    check_plausible(stem, field)
    return stem
