import pytest
from jinja2 import ChoiceLoader, DictLoader

from portal.carbon import documents as document_types
from portal.registry import signing
from tests.proof.support import HERE, TALLY, registered_project, sound_tally

TEMPLATE = """{% extends "pdf/base.html" %}{% block title %}{{ title }}{% endblock %}
{% block content %}<p>{{ project.name }} holds {{ proof.results["Stock, tons"] }} tons.</p>{% endblock %}"""


@pytest.fixture
def project(app, admin, monkeypatch):
    """A registered project, in a registry that also knows the tally sheet."""
    monkeypatch.setattr(document_types, "__path__", [*document_types.__path__, str(HERE / "types")])
    monkeypatch.setattr(
        app.jinja_env, "loader", ChoiceLoader([app.jinja_env.loader, DictLoader({"tally.html": TEMPLATE})])
    )
    return registered_project(admin)


@pytest.fixture
def document(project):
    return TALLY.obtain("valid", project, sound_tally)


@pytest.fixture
def saved(tmp_path):
    def save(name, content):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return save


@pytest.fixture
def pem(document, saved):
    return saved("registry.pem", signing.published_certificates())
