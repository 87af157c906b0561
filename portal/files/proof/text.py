from codecs import BOM_UTF16_BE, BOM_UTF16_LE


def encoding_of(start: bytes) -> str:
    """Windows PowerShell saves a redirected download as UTF-16."""
    return "utf-16" if start.startswith((BOM_UTF16_LE, BOM_UTF16_BE)) else "utf-8-sig"
