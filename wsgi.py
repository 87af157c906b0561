"""For gunicorn and its like: `gunicorn wsgi:app`."""

from portal import create_app

app = create_app()
