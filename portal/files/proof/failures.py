"""The ways in which a document can fail its check."""

from portal.errors import InputError


class NotProven(InputError):
    heading: str


class Unsigned(NotProven):
    heading = "This file is not a signed document"


class Altered(NotProven):
    heading = "This file was changed after it was signed"


class OtherKey(NotProven):
    heading = "This file was not signed by the registry"


class WrongFigures(NotProven):
    heading = "The figures do not follow from the inputs"


class NotRecomputable(NotProven):
    heading = "The figures cannot be recomputed"
