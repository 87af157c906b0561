"""The public estimate: what a piece of land stores, and whether it could be registered."""

from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from urllib.parse import urlencode

from flask import Blueprint, Response, get_template_attribute, request
from markupsafe import Markup
from werkzeug.datastructures import MultiDict

from portal import clock
from portal.blueprints.common.access import public
from portal.blueprints.common.fields import Checks, Number, Radios, Whole, Year
from portal.blueprints.common.responses import page, wants_partial
from portal.blueprints.forests.stand_form import UNKNOWN, StandForm
from portal.carbon.forests.classification import OLDEST_AGE, Classification
from portal.carbon.forests.eligibility import Condition, Eligibility, PriorUse, eligibility_of
from portal.carbon.forests.stands import Density, Management, Site
from portal.carbon.forests.statement import statement_of
from portal.registry.forests import table_sets
from portal.registry.forests.figures import Figures, figures_of

blueprint = Blueprint("estimate", __name__)

# What is assumed of a stand until the landowner says otherwise.
TYPICAL = {
    "site": Site.MEDIUM,
    "density": Density.LOW,
    "management": Management.EXTENSIVE,
    "genetics": UNKNOWN,
}


class EstimateForm(StandForm):
    FOLDED = (*TYPICAL, "thinned_at")

    acres = Number("Area", unit="acres", places=2, above_zero=True, most=1_000_000)
    start_age = Whole(
        "Age of the trees", hint="In the starting year. A good guess will do.", unit="years", most=OLDEST_AGE
    )
    start_year = Year("Starting year", hint="This year, or any year back to 1990.")
    prior_use = Radios("What was the land before these trees?", PriorUse)
    met = Checks("Which of these are true?", Condition, optional=True)

    classification: Classification | None = None
    eligibility: Eligibility | None = None

    def __init__(self, answers: "MultiDict[str, str]") -> None:
        answers.setdefault("start_year", str(clock.today().year))
        for name, typical in TYPICAL.items():
            if not answers.get(name) and not answers.get(self.DEPENDENT[name]):
                answers[name] = typical
        # A typed figure is better than the typical class that the page offered.
        for name, figure in self.DEPENDENT.items():
            if figure and answers.get(figure):
                answers.pop(name, None)
        super().__init__(answers)

    def check(self) -> None:
        this_year, start_year, start_age = clock.today().year, self.start_year.data, self.start_age.data
        stand = self.stand(start_year - start_age)
        classification = Classification(stand, start_year, start_age, tables=table_sets.tables_for(stand))
        classification.check(this_year)
        origin = self.origin.data if "origin" in self else None
        self.eligibility = eligibility_of(self.prior_use.data, origin, start_year - start_age, self.met.data)
        self.classification = replace(classification, soil=self.eligibility.soil)

    @property
    def application(self) -> str:
        """The address that starts an application from these answers, and later fills in its classification."""
        chosen = self.classification
        assert chosen and self.eligibility
        answers = {
            "acres": self.acres.data,
            "project_type": "afforestation" if self.eligibility.afforestation else "forest-management",
            **vars(chosen.stand),
            "start_year": chosen.start_year,
            "start_age": chosen.start_age,
            "soil": "yes" if chosen.soil else None,
        }
        return "/apply/forest?" + urlencode(
            {name: value for name, value in answers.items() if value not in (None, "all")}
        )


@blueprint.get("/estimate")
@public
def estimate() -> Response:
    form = EstimateForm(MultiDict(request.args))
    form.validate()
    if wants_partial() or not request.args:
        form.hush()
    figures, table = None, None
    if form.classification:
        figures, table = _drawn(form.classification, form.acres.data, clock.today().year)
    return page(
        "forests/estimate.html", partial="forests/_estimate.html", form=form, figures=figures, table=table
    )


@lru_cache(maxsize=64)
def _drawn(classification: Classification, acres: Decimal, this_year: int) -> tuple[Figures, Markup]:
    """Ticking a condition, reloading or sharing the address asks for the same figures again."""
    figures = figures_of(statement_of(classification, acres, this_year))
    return figures, get_template_attribute("forests/_stand.html", "year_table")(figures)
