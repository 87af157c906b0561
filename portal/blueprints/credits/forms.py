from portal.blueprints.common import fields
from portal.blueprints.common.forms import Form
from portal.blueprints.verification.forms import CodeForm
from portal.models.credits import Action, CreditStatus


class MoveForm(CodeForm):
    """Sent twice: to see what would happen, and then, with `seen` and any code, to confirm it."""

    quantity = fields.Whole("Number of credits", above_zero=True)
    seen = fields.Hidden()

    @property
    def questions(self) -> list[fields.Input]:
        return [field for field in self if field.name not in ("seen", "code")]


class TransferForm(MoveForm):
    recipient = fields.Text("Buyer’s username or email address")
    buyer_name = fields.Text(
        "Buyer’s name",
        optional=True,
        hint="Only if they have no account yet. We make one and invite them by email.",
    )
    sold_on = fields.Date(
        "Date of the sale",
        hint="Month, day and year, like 3/27/2024. A sale must be reported within ten days.",
    )


class RetireForm(MoveForm):
    beneficiary = fields.Text(
        "Beneficiary", hint="The person or organization that claims the benefit. This is public."
    )
    purpose = fields.Text("Purpose", hint="Such as “Business travel in 2025”. This is public.", longest=300)


class CancelForm(MoveForm):
    programme = fields.Text(
        "Program they are converted to",
        hint="Such as the California Air Resources Board’s offset program. This is public.",
    )


class ReversalForm(CodeForm):
    quantity = fields.Whole("Carbon lost", unit="tCO2e", above_zero=True, hint="Round up to a whole number.")
    lost_on = fields.Date("Date of the loss")
    cause = fields.Text("Cause", hint="Such as a fire or a demolition. This is public.", longest=300)
    final = fields.Tick("I understand that a reversal is public and cannot be undone.")


class AccountForm(Form):
    name = fields.Text("Your name", autocomplete="name", missing="Enter your name.")
    organization = fields.Text(
        "Organization",
        optional=True,
        autocomplete="organization",
        hint="Credits are held in this name, or in yours if you give none. It is public once you accept any.",
    )
    email = fields.Email("Email address", autocomplete="email")


class SerialForm(Form):
    serial = fields.Text("Serial number", hint="Like GCR-00012-2024-000007")


class FilterForm(Form):
    status = fields.Select(
        "Status",
        {status: status.capitalize() for status in CreditStatus},
        blank="Any",
        optional=True,
        width="medium",
    )
    action = fields.Select("Type", Action, blank="Any", optional=True, width="medium")
