from dataclasses import dataclass
from datetime import date
from decimal import Decimal as D

from portal import clock
from portal.carbon.forests.classification import Classification
from portal.demo.common import forest_answers, pending_forest
from portal.demo.forest_years import SLASH
from portal.demo.forests import register, sign
from portal.files.counties import inside_point
from portal.models.projects import Part, Project
from portal.models.users import User
from portal.registry.forests import reports, signing, updates, years
from portal.registry.forests.activity import parcel_activity, project_activity
from portal.registry.parcels import Deed, Land, parcels_of

EXAMPLE_1 = Classification(SLASH, 2007, 10, soil=True)


def open_update(year):
    clock.move_to(date(year + 1, 3, 1))


@dataclass
class Forest:
    """A registered project, and short ways to file for it. Parcels go by their numbers."""

    project: Project
    owner: User
    forester: User

    @property
    def url(self):
        return f"/projects/{self.project.id}"

    def record(self, number=1):
        return years.records_of(self.project)[number - 1]

    def classify(self, parcel, signed):
        sign(self.forester, parcel, signed)

    def standard(self, year, *numbers):
        left = [
            record
            for record in years.records_of(self.project)
            if record.next_year == year and not record.ended
        ]
        chosen = [self.record(number) for number in numbers] or left
        updates.file_standard(self.owner, self.project, year, [record.parcel_id for record in chosen])

    def quiet_until(self, year):
        """File standard updates for the years before `year`, and open its own."""
        open_update(year)
        for earlier in range(years.report_year(self.project), year):
            self.standard(earlier)

    def change(self, make_report, year, *answers, number=1, finalize=False):
        record = self.record(number)
        report = make_report(record, year, *answers)
        seen = signing.seal(record.parcel, reports.preview(record, report))
        updates.file_change(self.owner, self.forester, record, report, seen, finalize=finalize)

    def row(self, year, number=None):
        activity = parcel_activity(self.record(number).parcel) if number else project_activity(self.project)
        return next(each.row for each in activity.years if each.year == year)


def register_forest(admin, owner, forester, *parcels, name="Example Pines"):
    """Each parcel is (classification, {county: acres}). Registered in March 2008, so through 2007."""
    parcels = parcels or [(EXAMPLE_1, {"Coffee": 75})]
    open_update(2007)
    lands = [
        Land(
            *inside_point(next(iter(counties))),
            [Deed(county, D(acres), name, str(page)) for county, acres in counties.items()],
        )
        for page, (_, counties) in enumerate(parcels, 1)
    ]
    people = {Part.PARTICIPANT: owner, Part.LANDOWNER: owner, Part.FORESTER: forester}
    forest = Forest(pending_forest(admin, forest_answers(name, lands, owner.name), people), owner, forester)
    for parcel, (signed, _) in zip(parcels_of(forest.project), parcels, strict=True):
        forest.classify(parcel, signed)
    register(admin, forest.project)
    return forest
