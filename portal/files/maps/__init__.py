"""Boundaries from users' map files. The modules here load shapely and pyproj, so import them on first use."""

PICTURE_STARTS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\x00", b"MM\x00*")


def is_picture(content: bytes) -> bool:
    """A PDF or an image, which is kept as an attachment and yields no boundary."""
    return content.startswith(PICTURE_STARTS) or content[8:12] == b"WEBP" or content[4:11] == b"ftyphei"
