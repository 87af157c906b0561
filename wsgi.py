"""For gunicorn and its like: `gunicorn wsgi:app`."""

from portal import create_app
from portal.logs import log_to_stderr

app = create_app()
log_to_stderr(app.config["SETTINGS"].log_level)
