"""How one set of default tables differs from another, and from the values that the protocol prints."""

from dataclasses import dataclass
from decimal import Decimal

from portal.carbon.forests.plantations import FIRST_AGE
from portal.carbon.forests.reconstruction import (
    modelled_rows,
    printed,
    shipped_table,
    thinning_ages,
)
from portal.carbon.forests.stands import Stand
from portal.carbon.forests.tables import SHIPPED, Table, TableSet


@dataclass(frozen=True)
class Gap:
    """Stem carbon an acre at one age, as it is in a reference and in what is compared with it."""

    stand: Stand
    age: int
    reference: Decimal
    compared: Decimal

    @property
    def difference(self) -> Decimal:
        return self.compared - self.reference

    @property
    def percent(self) -> Decimal | None:
        return self.difference / self.reference * 100 if self.reference else None


def gaps_from_printed() -> dict[Stand, list[Gap]]:
    """The models' own figures against each printed value."""
    gaps = {}
    for stand, rows in printed().items():
        modelled = modelled_rows(stand)
        gaps[stand] = [Gap(stand, age, stem.total, modelled[age].total) for age, stem in rows.items()]
    return gaps


def root_mean_square(gaps: list[Gap]) -> Decimal:
    return (sum((gap.difference**2 for gap in gaps), Decimal(0)) / len(gaps)).sqrt()


def is_shipped(table: Table) -> bool:
    """Whether the table is one of the reconstruction's, unchanged."""
    stand = table.stand
    exists = stand.thinned_at is None or stand.thinned_at in thinning_ages(stand)
    return exists and table.rows == shipped_table(stand)


def shorter_than_shipped(table: Table) -> bool:
    """Whether some age that has carbon in the shipped table lies outside this one."""
    ages = [age for age, stem in SHIPPED.rows(table.stand).items() if stem.total and age >= FIRST_AGE]
    return min(table.rows) > min(ages) or max(table.rows) < max(ages)


def changes(current: TableSet, proposed: TableSet) -> list[Gap]:
    """For each table that would read differently, the age at which it differs most. Largest first."""
    old, new = ({table.stand: table for table in tables.imported} for tables in (current, proposed))
    old_families, new_families = current.by_family(), proposed.by_family()
    gaps = []
    for stand in {**old, **new}:
        if old.get(stand) != new.get(stand):
            before, after = (families[stand.thinned(None)] for families in (old_families, new_families))
            gaps.append(_widest_gap(stand, before, after))
    return sorted(gaps, key=lambda gap: -abs(gap.difference))


def _widest_gap(stand: Stand, before: TableSet, after: TableSet) -> Gap:
    old, new = before.rows(stand), after.rows(stand)
    ages = range(max(min(old), min(new)), max(*old, *new) + 1)
    gaps = (Gap(stand, age, old[min(age, max(old))].total, new[min(age, max(new))].total) for age in ages)
    return max(gaps, key=lambda gap: abs(gap.difference))
