"""An entity taken through the real operations."""

from dataclasses import replace
from decimal import Decimal as D

import msgspec

from portal.carbon.entities.report import Answers, Report
from portal.demo.common import apply_and_accept, person_answers
from portal.models.projects import Kind, Part
from portal.models.verification import Answer
from portal.registry.entities import drafts, reports
from portal.registry.uploads import Upload
from portal.registry.verification import bodies, opinions
from tests.entities import examples


def listed_body(admin, verifier):
    body = bodies.add_body(admin, bodies.Listing("Test Assurance", "Forest sector", [Kind.ENTITY]))
    bodies.add_verifier(admin, body, verifier)


def new_entity(admin, owner, **changes):
    summary = msgspec.to_builtins(replace(examples.summary(), **changes))
    answers = {
        "participant": person_answers(owner.name),
        "project": {"name": "Fern Gulch", "owner": "Fern Gulch Trust", **summary},
        "boundaries": {},
        "description": summary["description"],
    }
    project = apply_and_accept(admin, Kind.ENTITY, answers, {Part.PARTICIPANT: owner}, drafts.create)
    entity = drafts.entity_of(project)
    drafts.add_map(owner, entity, Upload("map.pdf", b"%PDF-1.4"))
    drafts.edit_inventory(owner, entity, lambda _: examples.inventory(), "Entered the inventory.", None)
    return entity


def send(owner, entity, modeled=None, **draft):
    answers = Answers("Pat Example", "Lee Example", modeled and D(modeled), "FVS", other_gases=())
    drafts.save_draft(
        owner, entity, replace(entity.draft, answers=answers, **draft), "Saved.", str(entity.edition)
    )
    return reports.freeze(owner, entity, bodies.choices_for(entity.project)[0], str(entity.edition))


def verify(verifier, revision, estimate=None):
    answers = [Answer(check.key, True) for check in revision.scope.checklist]
    estimate = revision.read(Report).results.tons_c if estimate is None else estimate
    opinions.save_checklist(verifier, revision, answers, opinions.state_of(revision), estimate)
    opinions.sign(verifier, revision, "", opinions.state_of(revision), positive=True)
    return revision
