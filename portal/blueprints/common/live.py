from collections.abc import Sequence

from portal.blueprints.common.forms import Form, inputs


class LiveForm(Form):
    """A form whose figures are redrawn while it is being filled in."""

    needed: Sequence[str] = ()

    def hush(self) -> None:
        """Turn errors into a list of what is still needed, for a form that nobody has submitted yet."""
        self.needed = [message for _, message in self.problems()]
        self.form_errors = []
        for field in inputs(self):
            field.errors = []
