"""Where each programme keeps its own part of verification."""

from collections.abc import Mapping
from importlib import import_module
from typing import Protocol, cast

from portal.carbon.documents import Figures
from portal.models.projects import Kind
from portal.models.verification import Revision

_MODULES = {
    Kind.BUILDING: "portal.registry.credits.claims",
    Kind.ENTITY: "portal.registry.entities.verifying",
}


class Rules(Protocol):
    # The template that shows a revision's figures, on its page and in its verification report.
    FIGURES_TEMPLATE: str

    def figures(self, revision: Revision) -> Mapping[str, object]:
        """What that template needs."""

    def obstacles(self, revision: Revision) -> list[str]:
        """The programme's own reasons why the opinion cannot be positive."""

    def evidence(self, revision: Revision) -> tuple[object, Figures]:
        """The public inputs and the results that its verification report embeds."""

    def workspace_path(self, revision: Revision) -> str:
        """Where the team works on it, and keeps its files."""

    def accept_path(self, revision: Revision) -> str:
        """Where staff act on a positive opinion."""


def rules_for(revision: Revision) -> Rules:
    # Imported by name, because those modules are themselves built on this package.
    return cast(Rules, import_module(_MODULES[revision.project.kind]))
