"""Table sets, and reading a stand's stem carbon out of one (sections 4.5 and 4.6)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from portal.carbon.forests import reconstruction
from portal.carbon.forests.plantations import FIRST_AGE
from portal.carbon.forests.reconstruction import PLACES, Rows
from portal.carbon.forests.stands import Choice, Stand, unthinned_stands
from portal.carbon.forests.wood import Stem
from portal.errors import InputError


class Source(Choice):
    """Where one year's figure comes from."""

    PUBLISHED = "published", "Printed in the protocol"
    RECONSTRUCTED = "reconstructed", "Reconstructed table"
    IMPORTED = "imported", "Imported table"
    MEASURED = "measured", "Measured"
    MODELLED = "modelled", "Modeled"


@dataclass(frozen=True)
class Table:
    """`stems` holds one row for each age from `first_age` on."""

    stand: Stand
    first_age: int
    stems: tuple[Stem, ...]

    @property
    def rows(self) -> Rows:
        return dict(enumerate(self.stems, self.first_age))


@dataclass(frozen=True)
class TableSet:
    """The reconstruction, with any tables that an administrator imported in place of its own."""

    name: str = reconstruction.NAME
    imported: tuple[Table, ...] = ()

    def only(self, stand: Stand) -> "TableSet":
        """All that this stand can ever read, thinned or not: small enough to keep in a signed record."""
        unthinned = stand.thinned(None)
        return replace(self, imported=tuple(t for t in self.imported if t.stand.thinned(None) == unthinned))

    def stem(self, stand: Stand, age: int) -> Stem:
        """Before a thinning the unthinned table holds; from it on, the table nearest in thinning age."""
        header = self._header(stand, age)
        rows = self._rows(header)
        first = min(rows)
        if age >= first:
            return rows[min(age, max(rows))]
        if header.thinned_at:
            return self._thinned_early(stand.thinned(None), age, first, rows[first])
        if age >= FIRST_AGE and rows[first].total:
            raise InputError(
                f"In the table set “{self.name}”, this stand's table starts at age {first}.",
                field="start_age",
            )
        return Stem()

    def source(self, stand: Stand, age: int) -> Source:
        header = self._header(stand, age)
        if any(table.stand == header for table in self.imported):
            return Source.IMPORTED
        return Source.PUBLISHED if age in reconstruction.published_rows(header) else Source.RECONSTRUCTED

    def rows(self, stand: Stand) -> Rows:
        """The table that this stand reads last: after its thinning, if it has one."""
        return self._rows(self._header(stand, stand.thinned_at or 0))

    def by_family(self) -> dict[Stand, "TableSet"]:
        """`only` for every unthinned stand, in one pass."""
        families: dict[Stand, list[Table]] = {stand: [] for stand in unthinned_stands()}
        for table in self.imported:
            families[table.stand.thinned(None)].append(table)
        return {stand: replace(self, imported=tuple(tables)) for stand, tables in families.items()}

    def all_tables(self) -> Iterator[tuple[Stand, Rows, Source]]:
        """Every table in a fixed order, and whether it was imported or reconstructed."""
        for unthinned, family in self.by_family().items():
            imported = {table.stand for table in family.imported}
            for age in (None, *family._thinning_ages(unthinned)):
                stand = unthinned.thinned(age)
                yield (
                    stand,
                    family._rows(stand),
                    Source.IMPORTED if stand in imported else Source.RECONSTRUCTED,
                )

    def _thinning_ages(self, stand: Stand) -> list[int]:
        imported = (table.stand.thinned_at for table in self.only(stand).imported)
        return sorted({*reconstruction.thinning_ages(stand), *filter(None, imported)})

    def _header(self, stand: Stand, age: int) -> Stand:
        thinned_at = stand.thinned_at
        if thinned_at is None:
            return stand
        if age < thinned_at:
            return stand.thinned(None)
        return stand.thinned(min(self._thinning_ages(stand), key=lambda offered: abs(offered - thinned_at)))

    def _rows(self, header: Stand) -> Rows:
        for table in self.imported:
            if table.stand == header:
                return table.rows
        return reconstruction.shipped_table(header)

    def _thinned_early(self, unthinned: Stand, age: int, first_age: int, first_row: Stem) -> Stem:
        """Until the nearest thinned table starts, the stand keeps the share that its first row keeps."""
        now, then = self.stem(unthinned, age), self.stem(unthinned, first_age)
        products = zip(now.parts, first_row.parts, then.parts, strict=True)
        return Stem(*(part * left / whole if whole else part for part, left, whole in products)).rounded(
            PLACES
        )


SHIPPED = TableSet()
