"""Files of materials: into a claim, into the what-if calculator, and the administrator's prototype values."""

from dataclasses import replace

from flask import Response, url_for

from portal import clock
from portal.blueprints.buildings.shared import blueprint, editable_building, path_to
from portal.blueprints.common import fields
from portal.blueprints.common.access import logged_in, me, public, staff_only
from portal.blueprints.common.forms import Form
from portal.blueprints.common.responses import done
from portal.blueprints.imports.flow import Confirmed, ImportPage
from portal.carbon.buildings.assessment import assess
from portal.carbon.buildings.bill import Bill, Line, Terms
from portal.carbon.buildings.claim import Claim
from portal.carbon.buildings.notices import Notice, review
from portal.carbon.buildings.prototypes import PrototypeValue
from portal.files.buildings import prototypes
from portal.files.buildings.bills import TEMPLATE, read_bill
from portal.formats import counted
from portal.registry.buildings import claims, library, lines

INTRO = (
    "A bill in our columns, a take-off or bill from any tool, or Tally’s flat export made without biogenic "
    "carbon. It can hold the project, the baseline, or both."
)


class ImportForm(Form):
    add = fields.Radios(
        "What about the lines that the claim already has?",
        {False: "Replace those of each building that this file covers", True: "Keep them, and add these"},
        default=False,
    )


def _alone(found: list[Line], terms: Terms) -> tuple[Claim, list[Notice]]:
    """The file's lines as a claim of their own, with the notices on them."""
    bill = Bill(tuple(replace(line, id=number) for number, line in enumerate(found)), terms)
    assessment = assess(bill)
    return Claim(name="", bill=bill, assessment=assessment), review(bill, assessment, clock.today())


@blueprint.route("/buildings/<int:project_id>/bill/upload", methods=["GET", "POST"])
@logged_in
def import_bill(project_id: int) -> Response:
    project = editable_building(project_id)
    bill = claims.current_bill(project)

    def save(confirmed: Confirmed[list[Line]]) -> Response:
        add = bool(bill.lines and confirmed.form.add.data)
        lines.import_lines(me(), project, confirmed.result, confirmed.upload, add=add)
        following = "match" if any(map(lines.needs_factors, confirmed.result)) else "bill"
        return done(f"Imported {counted(len(confirmed.result), 'line')}.", path_to(following, project))

    return ImportPage(
        title="Upload a bill of materials",
        noun="bill",
        read=read_bill,
        shape=list[Line],
        preview="buildings/_upload.html",
        columns=TEMPLATE,
        intro=INTRO,
        confirm=save,
        confirm_label="Import these lines",
        form_for=lambda _: ImportForm() if bill.lines else Form(),
        caption=project.name,
        back=("Bill of materials", path_to("bill", project)),
        context={"alone": lambda found: _alone(found, bill.terms)},
    ).respond()


@blueprint.route("/what-if/file", methods=["GET", "POST"])
@public
def what_if_file() -> Response:
    return ImportPage(
        title="Try your own bill of materials",
        noun="bill",
        read=read_bill,
        shape=list[Line],
        preview="buildings/_upload.html",
        columns=TEMPLATE,
        intro=INTRO,
        back=("What-if calculator", url_for(".what_if")),
        context={"alone": lambda found: _alone(found, Terms())},
    ).respond()


@blueprint.route("/admin/prototypes/upload", methods=["GET", "POST"])
@staff_only
def import_prototypes() -> Response:
    def save(confirmed: Confirmed[list[PrototypeValue]]) -> Response:
        library.load_prototypes(me(), confirmed.result, confirmed.upload)
        return done(f"Loaded {counted(len(confirmed.result), 'value')}.", url_for(".prototypes"))

    return ImportPage(
        title="Load DOE prototype values",
        noun="prototype values",
        read=prototypes.read_prototypes,
        shape=list[PrototypeValue],
        preview="buildings/_prototype_upload.html",
        columns=prototypes.COLUMNS,
        intro="One row for each building type and system, per unit of floor area, without biogenic carbon. "
        "They replace any values loaded before.",
        confirm=save,
        confirm_label="Load these values",
        back=("DOE prototype values", url_for(".prototypes")),
    ).respond()
