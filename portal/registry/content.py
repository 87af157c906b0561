"""The news and contacts of this registry. An edit shows at once, and a broken file never reaches visitors."""

from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeVar

from portal.errors import InputError
from portal.files.content import read_contacts, read_news
from portal.paths import CONTENT
from portal.registry.context import settings

Item = TypeVar("Item")


class ContentFile(Generic[Item]):
    def __init__(self, name: str, read: Callable[[Path], list[Item]]) -> None:
        self._name, self._read = name, read
        self._last_good: dict[Path, list[Item]] = {}

    @property
    def path(self) -> Path:
        own = settings().folder / "content" / self._name
        return own if own.exists() else CONTENT / self._name

    def load(self) -> tuple[list[Item], str]:
        """The items, and what is wrong with the file if these are from its last good reading."""
        path = self.path
        try:
            self._last_good[path] = self._read(path)
        except InputError as error:
            return self._last_good.get(path, []), error.message
        return self._last_good[path], ""


NEWS = ContentFile("News.xml", read_news)
CONTACTS = ContentFile("Contacts.xml", read_contacts)


def problems() -> list[str]:
    return [problem for _, problem in (NEWS.load(), CONTACTS.load()) if problem]
