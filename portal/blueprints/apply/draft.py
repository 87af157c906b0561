"""A saved application, read back through its own forms."""

from functools import cached_property

from werkzeug.datastructures import MultiDict

from portal.blueprints.apply.people import PARTICIPANT
from portal.blueprints.common.forms import Form
from portal.blueprints.common.programme import Step
from portal.blueprints.programmes import programme
from portal.models.applications import Answers, Application, Section


class Draft:
    def __init__(self, application: Application) -> None:
        self.application = application
        self.programme = programme(application.kind)
        self.steps = {step.key: step for step in [PARTICIPANT, *self.programme.steps(application.typed)]}

    def form(self, step: Step) -> Form:
        typed = self.application.typed.get(step.key)
        return step.form(formdata=None if typed is None else MultiDict(typed))

    @cached_property
    def forms(self) -> dict[str, Form]:
        return {key: self.form(step) for key, step in self.steps.items()}

    @cached_property
    def unfinished(self) -> list[Step]:
        saved = self.application.typed
        return [
            self.steps[key] for key, form in self.forms.items() if key not in saved or not form.validate()
        ]

    def neighbor(self, step: Step, distance: int) -> Step | None:
        place = list(self.steps).index(step.key) + distance
        return list(self.steps.values())[place] if 0 <= place < len(self.steps) else None

    @property
    def answers(self) -> Answers:
        return {key: form.data for key, form in self.forms.items()}

    @property
    def sections(self) -> list[Section]:
        return [
            Section(key, self.steps[key].title, tuple(form.answer_rows())) for key, form in self.forms.items()
        ]
