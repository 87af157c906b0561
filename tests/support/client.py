"""A visitor without JavaScript: follows links by their text, and fills in the forms that pages really have."""

import contextvars
from functools import cached_property
from io import BytesIO
from urllib.parse import urlencode, urljoin, urlsplit

from bs4 import BeautifulSoup
from flask import has_app_context
from pypdf import PdfReader
from werkzeug.datastructures import MultiDict

from portal.models.base import db

PASSWORD = "correct horse battery"


def words(element):
    return " ".join(element.get_text(" ").split())


def pdf_text(content):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages).split())


class Client:
    def __init__(self, app):
        self.http = app.test_client()

    def request(self, method, url, *, htmx=False, follow=True, headers=None, **options):
        headers = {**({"HX-Request": "true"} if htmx else {}), **(headers or {})}

        def send():
            return self.http.open(
                url, method=method, headers=headers, follow_redirects=follow, buffered=True, **options
            )

        # An empty context, so that the request shares no session or login with the test.
        response = contextvars.Context().run(send)
        if has_app_context():
            db.session.rollback()
        return Page(self, response)

    def get(self, url, **options):
        return self.request("GET", url, **options)

    def post(self, url, data=None, **options):
        """Post with a valid CSRF token, whether or not any page offers the form."""
        token = self.get("/login").soup.select_one("[name=csrf_token]")["value"]
        return self.request("POST", url, data={"csrf_token": token, **(data or {})}, **options)

    def log_in(self, username, password=PASSWORD, **fields):
        return self.get("/login").submit("Log in", username=username, password=password, **fields)


class Page:
    def __init__(self, client, response):
        self.client, self.response = client, response
        self.status, self.data, self.headers = response.status_code, response.data, response.headers
        self.path, self.url = response.request.path, response.request.full_path.rstrip("?")

    @cached_property
    def soup(self):
        return BeautifulSoup(
            self.response.text if self.response.mimetype == "text/html" else "", "html.parser"
        )

    @property
    def text(self):
        if self.response.mimetype == "application/pdf":
            return pdf_text(self.data)
        return words(self.soup.main or self.soup) or self.response.text

    @property
    def json(self):
        return self.response.json

    @property
    def heading(self):
        return words(self.soup.h1)

    @property
    def errors(self):
        return [words(item) for item in self.soup.select(".error-summary li, .note.error")]

    def value(self, name):
        return dict(_current_values(self.soup)).get(name)

    def follow(self, text):
        return self.client.get(urljoin(self.url, self._named("a[href]", text)["href"]))

    def submit(self, button, values=None, /, *, htmx=False, follow=True, **fields):
        """Press a button. A value is text, a list, True or False for a checkbox, or (name, bytes) for a file."""
        pressed = self._named("button", button)
        form = self.soup.find(id=pressed["form"]) if pressed.has_attr("form") else pressed.find_parent("form")
        data = MultiDict(_current_values(form))
        for name, value in {**(values or {}), **fields}.items():
            control = form.find(attrs={"name": name})
            assert control, f"no field {name!r} among {[each['name'] for each in form.select('[name]')]}"
            data.setlist(name, _as_sent(value, control))
        if pressed.has_attr("name"):
            data[pressed["name"]] = pressed.get("value", "")
        url = urljoin(self.url, pressed.get("formaction") or form.get("action", ""))
        if pressed.get("formmethod", form.get("method", "get")) == "get":
            return self.client.get(
                f"{urlsplit(url).path}?{urlencode(list(data.items(multi=True)))}", htmx=htmx
            )
        return self.client.request("POST", url, data=data, htmx=htmx, follow=follow)

    def _named(self, selector, text):
        every = (self.soup.main or self.soup).select(selector) + self.soup.select(selector)
        found = [each for each in every if _label(each) == text] or [
            each for each in every if text in _label(each)
        ]
        assert found, f"no {selector} {text!r} on {self.url} ({self.status}): {self.text[:600]}"
        return found[0]


def _label(element):
    return words(element).replace(" : ", ": ")


def _as_sent(value, control):
    if isinstance(value, bool):
        return [control.get("value", "on")] if value else []
    if isinstance(value, tuple):
        return [(BytesIO(value[1]), value[0])]
    return [str(each) for each in value] if isinstance(value, list) else [str(value)]


def _current_values(form):
    for control in form.select("input[name], select[name], textarea[name]"):
        if control.name == "select":
            if option := control.find("option", selected=True) or control.find("option"):
                yield control["name"], option.get("value", option.text)
        elif control.name == "textarea":
            yield control["name"], control.text
        elif control.get("type") not in ("file", "checkbox", "radio") or control.has_attr("checked"):
            yield control["name"], control.get("value", "")
