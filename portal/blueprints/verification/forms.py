from typing import Any
from urllib.parse import urlsplit

from portal.blueprints.common import fields
from portal.blueprints.common.forms import Form
from portal.errors import InputError
from portal.models.verification import ESTIMATE_PLACES, PROGRAMMES, Answer, Revision
from portal.registry.verification import opinions
from portal.registry.verification.bodies import Listing

PUBLISHED = "It is printed in the public verification report, so leave out people’s private details."


class Website(fields.Text):
    def parse(self, typed: str) -> str:
        address = super().parse(typed)
        address = address if "://" in address else f"https://{address}"
        parts = urlsplit(address)
        if parts.scheme not in ("http", "https") or "." not in parts.netloc or set(parts.netloc) & set(" @"):
            raise InputError("enter an address like www.example.org.")
        return address


class BodyForm(Form):
    name = fields.Text("Name of the body")
    qualification = fields.LongText(
        "Qualification", hint="Its accreditation or other grounds for listing. This is public.", longest=500
    )
    programmes = fields.Checks(
        "What may it verify?", {kind: name.capitalize() for kind, name in PROGRAMMES.items()}
    )
    website = Website("Website", optional=True)
    seen = fields.Hidden()

    @property
    def listing(self) -> Listing:
        return Listing(self.name.data, self.qualification.data, self.programmes.data, self.website.data)


class VerifierForm(Form):
    account = fields.Text("Username or email address")
    name = fields.Text(
        "Full name", optional=True, hint="For someone with no account. We invite them by email."
    )


class FindingForm(Form):
    text = fields.LongText("What is wrong?", hint=PUBLISHED, longest=2000)


class AnswerForm(Form):
    text = fields.LongText(
        "Your answer",
        hint="Say what you changed, or why it is right as it stands. Answers are not published.",
        missing="Enter your answer.",
    )


class JudgementForm(Form):
    resolved = fields.Radios("Is it resolved?", {True: "Yes, close the finding", False: "No, keep it open"})
    text = fields.LongText("Note to the team", optional=True)


class RemarkForm(Form):
    remark = fields.LongText("Reason", longest=2000)


class CodeForm(Form):
    """The code is shown only to those who use one, and `codes.confirm` is what insists on it."""

    code = fields.Text(
        "One-time code (or recovery code)", optional=True, width="medium", autocomplete="one-time-code"
    )


class OpinionForm(CodeForm):
    verdict = fields.Radios("What is your opinion?", {"positive": "Positive", "negative": "Negative"})
    statement = fields.LongText(
        "Your statement", optional=True, hint=f"Needed for a negative opinion. {PUBLISHED}"
    )
    independent = fields.Tick("Neither I nor my body has any interest in this project beyond our fee.")
    password = fields.Password(
        "Your password", autocomplete="current-password", missing="Enter your password."
    )
    seen = fields.Hidden()


class ChecklistForm(Form):
    """`checklist_form` adds the fields of a revision's own checklist."""

    seen = fields.Hidden()

    def answers(self, revision: Revision) -> list[Answer]:
        given = (
            (check.key, self[check.key].data, self[f"{check.key}_note"].data)
            for check in revision.scope.checklist
        )
        return [Answer(key, met, note) for key, met, note in given if met is not None]

    def check(self) -> None:
        for note in self:
            judged = note.name.removesuffix("_note")
            if judged != note.name and note.data and self[judged].data is None:
                raise InputError(f"Choose Met or Not met for “{self[judged].label.text}”.", field=judged)


def checklist_form(revision: Revision) -> ChecklistForm:
    added: dict[str, Any] = {}
    for check in revision.scope.checklist:
        added[check.key] = fields.Radios(
            check.title, {True: "Met", False: "Not met"}, hint=check.question, optional=True
        )
        added[f"{check.key}_note"] = fields.Text(f"Note on {check.topic}", optional=True, longest=1000)
    if revision.scope.estimate:
        added["estimate"] = fields.Number(
            revision.scope.estimate, places=ESTIMATE_PLACES, optional=True, width="medium"
        )
    saved: dict[str, object] = {"seen": opinions.state_of(revision), "estimate": revision.estimate}
    for answer in revision.answers:
        saved |= {answer.key: answer.met, f"{answer.key}_note": answer.note}
    return type("RevisionChecklist", (ChecklistForm,), added)(data=saved)
