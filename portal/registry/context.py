"""The running registry's settings."""

from flask import current_app

from portal.settings import Settings


def settings() -> Settings:
    return current_app.config["SETTINGS"]


def is_demo() -> bool:
    return current_app.config["DEMO"]


def link(path: str) -> str:
    """A full address for mail and PDFs. It never depends on a request's Host header."""
    return (settings().base_url or "http://127.0.0.1:8000").rstrip("/") + path
