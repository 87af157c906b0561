"""Marking the words that changed between two revisions."""

import re
from difflib import SequenceMatcher

from markupsafe import Markup, escape


def marked(text: str, other: str | None, element: str) -> Markup:
    """`text`, with the words that `other` lacks inside an `ins` or `del` element."""
    if other is None:
        return escape(text)
    words, others = (re.findall(r"\S+|\s+", each) for each in (text, other))
    runs = SequenceMatcher(None, words, others).get_opcodes()
    parts = (("".join(words[start:end]), verdict) for verdict, start, end, _, _ in runs if end > start)
    return Markup().join(
        part if verdict == "equal" else Markup("<{0}>{1}</{0}>").format(element, part)
        for part, verdict in parts
    )
