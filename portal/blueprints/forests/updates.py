"""The annual update: a project's parcels, one parcel's year, and one change."""

from collections.abc import Sequence
from dataclasses import dataclass

from flask import Blueprint, Response, abort, request, url_for
from markupsafe import Markup

from portal import clock
from portal.blueprints.common.access import load, logged_in, me, own_project, parcel_of
from portal.blueprints.common.fields import Hidden, Tick
from portal.blueprints.common.forms import Form, errors_flashed, errors_shown_on
from portal.blueprints.common.paging import Paging
from portal.blueprints.common.responses import done, go_to, page, wants_partial
from portal.blueprints.forests.change_forms import FORMS, form_for
from portal.blueprints.forests.sign_off import SignOff
from portal.carbon.forests.deadlines import opens, standing
from portal.carbon.forests.history import YearRow
from portal.carbon.units import tco2e
from portal.drawing.charts import Line, line_chart
from portal.formats import counted
from portal.models.forests.events import EventKind, ForestEvent, Update
from portal.models.forests.signatures import SignatureRequest
from portal.models.forests.years import ParcelRecord
from portal.models.projects import Kind, Method, Part, Project, Status
from portal.models.users import User
from portal.registry.access import require_status
from portal.registry.forests import reports, signing, updates, years
from portal.registry.forests.activity import parcel_activity

blueprint = Blueprint("updates", __name__, url_prefix="/projects/<int:project_id>")

PARCELS_A_PAGE = 50
EARLIER_YEARS_CHARTED = 10
_ON_ANY_PARCEL = (EventKind.DISTURBANCE, EventKind.SALE, EventKind.RESTRICTION)
CHANGES_OFFERED = {
    Method.TABLES: (EventKind.THINNING, *_ON_ANY_PARCEL, EventKind.SWITCH),
    Method.INVENTORY: (EventKind.REVISION, *_ON_ANY_PARCEL),
}

LINE_NAMES = {
    EventKind.SWITCH: ("Default tables", "Inventory"),
    EventKind.WITHDRAWAL: ("As it stands", "Once taken back"),
}


class StandardForm(Form):
    # The year and the parcels that the page showed, so that a stale page cannot attest to others.
    shown = Hidden()
    attest = Tick(
        "I attest that there was no thinning, harvest, disturbance or change of ownership.",
        missing="Confirm that nothing changed.",
    )


@dataclass(frozen=True)
class Task:
    """A parcel in the report year. `bar` is why it cannot have a standard update."""

    record: ParcelRecord
    is_open: bool
    bar: str
    waiting: SignatureRequest | None

    @property
    def unchanged(self) -> bool:
        return self.is_open and not self.bar and not self.waiting


def _project(project_id: int) -> Project:
    project = own_project(project_id, *signing.PREPARERS, kind=Kind.FOREST)
    require_status(project, Status.REGISTERED)
    return project


def _record(project_id: int, number: int) -> ParcelRecord:
    return load(ParcelRecord, parcel_of(_project(project_id), number).id)


def _tasks(project: Project, year: int | None, events: list[ForestEvent]) -> list[Task]:
    records, waiting = years.records_of(project, with_basis=True), signing.requests_of(project)
    is_due = standing(year, clock.today()) != "current"
    return [
        Task(
            record,
            is_open := is_due and record.next_year == year and not record.ended,
            updates.bar_to_standard(record, record.next_year, records, events) if is_open else "",
            waiting.get(record.parcel_id),
        )
        for record in records
    ]


def _attest(project: Project, form: StandardForm) -> Response | None:
    if form.validate_on_submit():
        words = form.shown.data.split()
        if not (words and all(word.isdecimal() and len(word) < 10 for word in words)):
            abort(400)
        year, *parcel_ids = map(int, words)
        with errors_shown_on(form):
            updates.file_standard(me(), project, year, parcel_ids)
            message = f"You filed {year} for {counted(len(parcel_ids), 'parcel')}."
            return done(message, url_for(".overview", project_id=project.id))
    return None


@blueprint.route("/update", methods=["GET", "POST"])
@logged_in
def overview(project_id: int) -> Response:
    project, form = _project(project_id), StandardForm()
    if response := _attest(project, form):
        return response
    year, events = years.report_year(project), years.events_of(project)
    tasks = _tasks(project, year, events)
    classified = {task.record.parcel_id for task in tasks}
    return page(
        "years/update.html",
        project=project,
        form=form,
        year=year,
        opens=year and opens(year),
        state=standing(year, clock.today()),
        tasks=tasks,
        paging=Paging.asked(len(tasks), PARCELS_A_PAGE),
        disturbances=[
            e for e in events if e.kind is EventKind.DISTURBANCE and e.new_parcel_id not in classified
        ],
        attests=Part.PARTICIPANT in project.parts_of(me()),
    )


@blueprint.route("/parcels/<int:number>/update/<int:year>", methods=["GET", "POST"])
@logged_in
def parcel(project_id: int, number: int, year: int) -> Response:
    record, form = _record(project_id, number), StandardForm()
    project = record.parcel.project
    if response := _attest(project, form):
        return response
    reports.require_open(record, year)
    events = years.events_of(project)
    return page(
        "years/update_parcel.html",
        project=project,
        form=form,
        year=year,
        task=next(task for task in _tasks(project, year, events) if task.record is record),
        signed=years.signed_changes(record, year, events),
        offered=CHANGES_OFFERED[record.method],
        forms=FORMS,
        obstacle=lambda kind: reports.obstacle(record, EventKind(kind), year),
        activity=parcel_activity(record.parcel),
        attests=Part.PARTICIPANT in project.parts_of(me()),
    )


@blueprint.route(
    f"/parcels/<int:number>/update/<int:year>/<any({','.join(FORMS)}):name>", methods=["GET", "POST"]
)
@logged_in
def change(project_id: int, number: int, year: int, name: str) -> Response:
    record, kind = _record(project_id, number), EventKind(name)
    reports.require_possible(record, kind, year)
    panel = SignOff(record.parcel, updates.subject(year))
    form = form_for(kind, record, year, panel.answers)
    if form.validate():
        panel.show(form.update)
    if request.method == "GET" or wants_partial():
        form.hush()

    def sign(forester: User, seen: str) -> None:
        updates.file_change(me(), forester, record, form.report(), seen, finalize=form.finalize.data)

    parcels = url_for(".overview", project_id=project_id)
    this_parcel = url_for(".parcel", project_id=project_id, number=number, year=year)
    closes = form.finalize.data or kind is EventKind.FINAL
    if response := panel.respond(sign, signed=parcels if closes else this_parcel, sent=parcels):
        return response
    earlier = years.registered_rows(record)[-EARLIER_YEARS_CHARTED:]
    context = {"record": record, "year": year, "kind": kind, "earlier": earlier, "back": this_parcel}
    context["displaced"] = not panel.sent and signing.request_for(record.parcel)
    chart = form.update and _before_and_after(earlier, form.update)
    return page(
        "years/change.html", partial="years/_change.html", form=form, panel=panel, chart=chart, **context
    )


def _before_and_after(earlier: list[YearRow], update: Update) -> Markup:
    def line(name: str, rows: Sequence[YearRow]) -> Line:
        return Line(name, {row.year: tco2e(row.stock) for row in rows}, update.report.year + 1)

    before, after = LINE_NAMES.get(update.report.kind, ("As it stands", "With this change"))
    lines = [line(before, [*earlier, *update.before])]
    if update.after != update.before:
        lines.append(line(after, [*earlier[-1:], *update.after]))
    return line_chart("The parcel's stock before and after", lines)


@blueprint.post("/availability")
@logged_in
def availability(project_id: int) -> Response:
    project, back = _project(project_id), url_for(".overview", project_id=project_id)
    with errors_flashed():
        updates.set_availability(me(), project, request.form.get("available") == "yes")
        return done(f"The project is now {'' if project.available else 'not '}available to buyers.", back)
    return go_to(back)


@blueprint.post("/disturbances/<int:event_id>/register")
@logged_in
def register_again(project_id: int, event_id: int) -> Response:
    project = _project(project_id)
    with errors_flashed():
        new = updates.register_again(me(), project, load(ForestEvent, event_id))
        classify = url_for("classify.parcel", project_id=project_id, number=new.number)
        return done(
            f"Those acres are now parcel {new.number}. Classify it to put it on the record.", classify
        )
    return go_to(url_for(".overview", project_id=project_id))
