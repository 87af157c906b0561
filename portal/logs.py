import logging


def log_to_stderr(level: str) -> None:
    """The portal's own messages from `level` up, and only the errors of its libraries."""
    logging.basicConfig(level=logging.ERROR, format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    logging.getLogger("portal").setLevel(level.upper())
