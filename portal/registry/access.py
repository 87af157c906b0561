"""Who may do what. Each check raises NotAllowed."""

from portal.errors import NotAllowed, Refused
from portal.formats import listed
from portal.models.projects import Part, Project, Status
from portal.models.users import Role, User


def require_role(user: User, *roles: Role) -> None:
    if not (user.active and set(roles) & set(user.roles)):
        raise NotAllowed(f"Only an active {listed(roles, 'or')} may do this.")


def require_administrator(user: User) -> None:
    require_role(user, Role.ADMINISTRATOR)


def require_part(user: User, project: Project, *parts: Part) -> None:
    if not (user.active and set(parts) & project.parts_of(user)):
        raise NotAllowed(f"Only this project's {listed(parts, 'or')} may do this.")


def require_status(project: Project, *statuses: Status) -> None:
    if project.status not in statuses:
        raise Refused(
            f"This project is {project.status}. That can be done only while it is {listed(statuses, 'or')}."
        )


def sees_private(user: User | None, project: Project) -> bool:
    """Contact details, uploads, drafts and the audit trail are for staff and the project's people."""
    return user is not None and (user.is_administrator or bool(project.parts_of(user)))


def sees(user: User | None, project: Project) -> bool:
    return project.is_public or sees_private(user, project)
