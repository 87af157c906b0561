from flask import Blueprint, Response, abort, render_template, request, session, url_for

from portal.blueprints.apply.draft import Draft
from portal.blueprints.apply.people import PARTICIPANT, as_typed
from portal.blueprints.common.access import limit, public, visitor
from portal.blueprints.common.fields import Email, Hidden, Radios, Text, Tick
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.programme import Step
from portal.blueprints.common.responses import done, download, go_to, page
from portal.blueprints.common.submissions import repeatable
from portal.blueprints.forests.application import typed_from_estimate
from portal.blueprints.programmes import offered
from portal.errors import InputError
from portal.files.pdf import render_pdf
from portal.models.applications import Application, Typed
from portal.models.projects import Kind
from portal.registry import applications
from portal.registry.transactions import fingerprint

blueprint = Blueprint("apply", __name__)

LONGEST_STEP = 100_000


class StartForm(Form):
    kind = Radios("What do you want to register?")


class ReviewForm(Form):
    seen = Hidden()
    true = Tick("These answers are true and complete, to the best of my knowledge.")


class LinkForm(Form):
    email = Email("Email address", autocomplete="email")


class GuidForm(Form):
    guid = Text("Application GUID", hint="The long code that was given when it was submitted.")

    def check(self) -> None:
        self.application = applications.by_guid(self.guid.data)
        if self.application is None:
            raise InputError("No application has that GUID. Check it and try again.", field="guid")


def load_application(token: str) -> Application:
    application = applications.by_token(token)
    return application if application and application.kind in offered() else abort(404)


def step_url(application: Application, step: Step | None) -> str:
    """The review follows the last step."""
    if step is None:
        return url_for("apply.review", token=application.token)
    return url_for("apply.answer", token=application.token, key=step.key)


@blueprint.route("/apply", methods=["GET", "POST"], defaults={"kind": None})
@blueprint.route("/apply/<any(forest, building, entity):kind>", methods=["GET", "POST"])
@public
@repeatable
def start(kind: str | None) -> Response:
    form, user = StartForm(kind=kind or Kind.FOREST), visitor()
    form.kind.options = {each: programme.title for each, programme in offered().items()}
    form.kind.hints = {each: programme.summary for each, programme in offered().items()}
    if form.validate_on_submit():
        with errors_shown_on(form):
            limit("applications")
            typed: Typed = typed_from_estimate(request.args) if form.kind.data is Kind.FOREST else {}
            if user and not user.is_administrator:
                typed[PARTICIPANT.key] = as_typed(user)
            application = applications.start(form.kind.data, user, typed)
            session["application"] = application.token
            return go_to(step_url(application, PARTICIPANT))
    saved = applications.by_token(session["application"]) if "application" in session else None
    return page("apply/start.html", form=form, saved=saved if saved and saved.is_open else None)


@blueprint.get("/apply/<token>/resume")
@public
def resume(token: str) -> Response:
    application = load_application(token)
    if not application.is_open:
        return page("apply/submitted.html", application=application)
    return go_to(step_url(application, next(iter(Draft(application).unfinished), None)))


@blueprint.route("/apply/<token>/step/<key>", methods=["GET", "POST"])
@public
@repeatable
def answer(token: str, key: str) -> Response:
    application = load_application(token)
    draft = Draft(application)
    if key not in draft.steps or (request.method == "GET" and not application.is_open):
        return go_to(url_for(".resume", token=token))
    step = draft.steps[key]
    form = step.form() if request.method == "POST" else draft.form(step)
    if request.method == "POST":
        with errors_shown_on(form):
            after = request.args.get("typing", type=int)
            applications.save_step(application, key, _typed_into(form), while_typing_after=after)
            if response := _after_saving(Draft(application), step, form):
                return response
    elif "unfinished" in request.args:
        form.validate()
    sent = applications.times_sent(application, key)
    return page(
        "apply/step.html", application=application, draft=draft, step=step, form=form, times_sent=sent
    )


def _typed_into(form: Form) -> dict[str, list[str]]:
    typed = {name: values for name, values in request.form.lists() if name.partition("-")[0] in form}
    if sum(len(name) + len("".join(values)) for name, values in typed.items()) > LONGEST_STEP:
        raise InputError(f"A step can hold at most {LONGEST_STEP:,} characters.")
    return typed


def _after_saving(draft: Draft, step: Step, form: Form) -> Response | None:
    application, action = draft.application, request.args.get("then")
    if "typing" in request.args:
        return Response(status=204)
    if action in ("stay", "back"):
        return go_to(step_url(application, draft.neighbor(step, -1 if action == "back" else 0) or step))
    if action == "later":
        return go_to(url_for(".later", token=application.token))
    if not form.validate():
        return None
    return go_to(step_url(application, None if action == "review" else draft.neighbor(step, 1)))


@blueprint.route("/apply/<token>/later", methods=["GET", "POST"])
@public
def later(token: str) -> Response:
    application = load_application(token)
    form = LinkForm(email="".join(application.typed.get(PARTICIPANT.key, {}).get("email", [])))
    if form.validate_on_submit():
        with errors_shown_on(form):
            limit("applications")
            applications.mail_link(application, form.email.data)
            return done(f"We have sent the link to {form.email.data}.", request.path)
    return page(
        "apply/later.html", application=application, form=form, address=applications.resume_link(application)
    )


@blueprint.route("/apply/<token>/review", methods=["GET", "POST"])
@public
def review(token: str) -> Response:
    application = load_application(token)
    if not application.is_open:
        return go_to(url_for(".resume", token=token))
    draft, seen = Draft(application), fingerprint(application.typed)
    if draft.unfinished:
        first = draft.unfinished[0]
        return go_to(step_url(application, first) + ("?unfinished" if first.key in application.typed else ""))
    form, fee = ReviewForm(seen=seen), draft.programme.fee(draft.answers)
    if form.validate_on_submit():
        with errors_shown_on(form):
            limit("applications")
            applications.submit(application, draft.answers, draft.sections, fee, form.seen.data)
            return go_to(url_for(".resume", token=token))
    return page("apply/review.html", application=application, draft=draft, form=form, fee=fee)


@blueprint.get("/apply/<token>/application.pdf")
@public
def printed(token: str) -> Response:
    application = load_application(token)
    draft, sections, fee = Draft(application), list(application.sections), application.fee
    if application.is_open:
        if draft.unfinished:
            return go_to(url_for(".review", token=token))
        sections, fee = draft.sections, draft.programme.fee(draft.answers)
    limit("applications")
    html = render_template(
        "pdf/application.html", application=application, draft=draft, sections=sections, fee=fee
    )
    return download(render_pdf(html), f"application-{application.guid[:8]}.pdf")


@blueprint.get("/applications")
@public
def look_up() -> Response:
    form = GuidForm(request.args)
    if request.args and form.validate() and form.application:
        return go_to(url_for(".status", guid=form.application.guid))
    return page("apply/look_up.html", form=form)


@blueprint.get("/applications/<guid>")
@public
def status(guid: str) -> Response:
    return page("apply/status.html", application=applications.by_guid(guid) or abort(404))
