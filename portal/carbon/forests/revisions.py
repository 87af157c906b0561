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
    """One year as typed, in short tons of carbon an acre. None means that it follows from the year before."""

    stem: Stem | None = None
    soil: Decimal | None = None
    cut: Stem = NO_STEMS
    measured: bool = False


def revision(classification: Classification, basis: Basis, year: int, entries: Sequence[Entry]) -> Change:
    """`entries` begin in `year`. A blank year grows as the matching table does, less what was cut in it."""
    thinnings = [change.year for change in basis.changes if change.kind == "thinning"]
    stand = classification.stand.thinned(basis.age_in(thinnings[-1])) if thinnings else classification.stand
    blanks = [Entry()] * (last_table_age(classification) - basis.age_in(year) - len(entries) + 1)
    rows: list[AcreRow] = []
    for this_year, entry in enumerate([*entries, *blanks], year):
        age = basis.age_in(this_year)
        most_soil = soil_per_acre(stand.species, age) if classification.soil else ZERO
        if rows:
            grown = carry_forward(rows[-1].stem, classification.tables, stand, age - 1, age)
            gain = most_soil - soil_per_acre(stand.species, age - 1) if classification.soil else ZERO
            soil = rows[-1].soil + gain
        else:
            grown, soil = basis.figures_in(year).stem, basis.figures_in(year).soil
        if entry.soil is not None and entry.soil > most_soil:
            raise InputError(
                f"Soil in {this_year} can be at most {most_soil} tons an acre, the protocol's figure.",
                field=f"soil_{this_year}",
            )
        check_plausible(entry.cut, f"cut_pulpwood_{this_year}")
        stem = entry.stem or _after_cut(grown, entry.cut, this_year)
        check_plausible(stem, f"pulpwood_{this_year}")
        source = Source.MEASURED if entry.measured else Source.MODELLED
        rows.append(AcreRow(stem, soil if entry.soil is None else entry.soil, source, entry.cut))
    return Change(year, "revision", without_repeats(rows))


def _after_cut(stem: Stem, cut: Stem, year: int) -> Stem:
    if cut.pulpwood > stem.pulpwood or cut.sawtimber > stem.sawtimber:
        raise InputError(
            f"More is cut in {year} than the stand would hold. Enter what is left standing.",
            field=f"pulpwood_{year}",
        )
    return Stem(stem.pulpwood - cut.pulpwood, stem.sawtimber - cut.sawtimber, stem.unsplit)
