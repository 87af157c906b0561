"""What the shared pages need to know about each of the three programmes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from flask.typing import ResponseReturnValue

from portal.blueprints.common.forms import Form
from portal.drawing.charts import Line
from portal.models.applications import Answers, Application, Typed
from portal.models.projects import Part, Project
from portal.models.users import User


@dataclass(frozen=True)
class Step:
    """A page of the application. Its fields are drawn in order, unless `template` draws them."""

    key: str
    title: str
    form: type[Form]
    intro: str = ""
    template: str = ""


@dataclass(frozen=True)
class Action:
    """A link on the start page. `due` marks one that is waiting for this user."""

    label: str
    url: str
    detail: str = ""
    due: bool = False


@dataclass(frozen=True)
class Comparison:
    """A project's column on the compare page: label → text with its unit, and its stocks over time."""

    facts: dict[str, str]
    line: Line | None = None


@dataclass(frozen=True)
class Programme:
    title: str
    summary: str
    # The steps after "participant". One has the key "project" and a field "name".
    steps: Callable[[Typed], list[Step]]
    fee: Callable[[Answers], Decimal | None]
    # The accounts that staff choose or invite. A step whose key is the part gives their name and email.
    parts: tuple[Part, ...]
    # Makes the Pending project, inside the operation that accepts the application.
    create: Callable[[Application], Project]
    # The page at /projects/<id>, and its certificate.pdf. The visitor may see the project.
    page: Callable[[Project], ResponseReturnValue]
    certificate: Callable[[Project], ResponseReturnValue]
    # The programme's part of the project's administration page, as HTML.
    staff_panel: Callable[[Project], str]
    # By project id, in a number of queries that does not grow with the projects.
    actions: Callable[[User, Sequence[Project]], dict[int, list[Action]]]
    compare: Callable[[Sequence[Project]], dict[int, Comparison]]
