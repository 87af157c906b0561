"""Buildings at each stage on the way to their credits, made by the real operations."""

from datetime import date
from decimal import Decimal
from itertools import count

from sqlalchemy import select

from portal import clock
from portal.carbon.buildings.assessment import buffer_for
from portal.carbon.buildings.claim import Evidence, Party, Team
from portal.demo.buildings import new_building
from portal.models.base import db
from portal.models.credits import Block
from portal.models.projects import Kind
from portal.models.users import Role
from portal.models.verification import Answer
from portal.registry import projects
from portal.registry.buildings import answers, attachments, lines
from portal.registry.buildings.claims import current_claim
from portal.registry.buildings.describe import describe
from portal.registry.checks import ledger
from portal.registry.checks import opinions as opinion_check
from portal.registry.credits import claims, issuance, transfers
from portal.registry.uploads import Upload
from portal.registry.verification import bodies, opinions
from tests.buildings.support import steel, timber
from tests.support.people import make_user

PRIVATE = Party("Test Owen", "Pat Private", "12 Private Lane", "pat@example.org", "912 555 0142")


class World:
    def __init__(self, admin, owner):
        self.admin, self.owner = admin, owner
        self.buyer = make_user("bea", Role.HOLDER)
        self.verifier = make_user("vera", Role.VERIFIER)
        self.body = bodies.add_body(admin, bodies.Listing("Oconee Assurance", "ISO 14065", [Kind.BUILDING]))
        bodies.add_verifier(admin, self.body, self.verifier)

    def draft(self, credits=18):
        """A building whose owner would get this many."""
        whole = next(whole for whole in count(credits) if whole - buffer_for(whole) == credits)
        project = new_building(self.admin, self.owner, "Mill Hall", completed_on=date(2024, 5, 1))
        answers.save_team(self.owner, project, Team(PRIVATE, PRIVATE), answers.state_of(project, "team"))
        lines.add_line(self.owner, project, timber(whole, a1_a3=100, stored=1000))
        lines.add_line(self.owner, project, steel(whole, a1_a3=100))
        return project

    def submit(self, project, body=None):
        claim = current_claim(project)
        return claims.submit(self.owner, project, body or self.body, claim, describe(claim))

    def tick(self, revision, **unmet):
        given = [Answer(check.key, unmet.get(check.key, True)) for check in revision.scope.checklist]
        opinions.save_checklist(self.verifier, revision, given, opinions.state_of(revision))

    def sign(self, revision, *, positive=True):
        return opinions.sign(
            self.verifier, revision, "Examined.", opinions.state_of(revision), positive=positive
        )

    def verified(self, credits=18, **lacking):
        revision = self.submit(self.draft(credits))
        self.tick(revision)
        self.sign(revision)
        return self.admit(revision, **lacking)

    def admit(self, revision, *, fee=True, occupancy=True):
        if fee:
            projects.record_fee(self.admin, revision.project, Decimal(100), clock.today())
        if occupancy:
            attachments.attach(
                self.owner, revision.project, Evidence.OCCUPANCY, Upload("occupancy.txt", b"Fit")
            )
        return revision

    def issued(self, credits=18):
        return issuance.approve(self.admin, self.verified(credits)).issuance

    def offer(self, issued, quantity, seller=None, buyer=None):
        return transfers.propose(seller or self.owner, issued, quantity, buyer or self.buyer, clock.today())

    def sell(self, issued, quantity, seller=None, buyer=None):
        return transfers.accept(buyer or self.buyer, self.offer(issued, quantity, seller, buyer))


def blocks(issued):
    found = select(Block).filter_by(project_id=issued.project_id).order_by(Block.first)
    return [(block.first, block.last, block.status, block.holder_id) for block in db.session.scalars(found)]


def faults():
    return [*ledger.problems(), *opinion_check.problems()]
