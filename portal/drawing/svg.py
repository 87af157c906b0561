"""What every drawing shares: the palette, the frame, text and legends."""

from collections.abc import Iterable

from markupsafe import Markup, escape

FOREST = "#1b4d36"
LEAF = "#3f8f5f"
SAGE = "#a9cdb4"
SOIL = "#8a6240"
AMBER = "#c98a1b"
SLATE = "#3d6480"
INK = "#17231c"
MUTED = "#55635a"
LINE = "#d5ddd6"
PALE = "#eef3ee"

WIDTH = 400
EDGE = 8
LINE_HEIGHT = 19
# A generous average, since the reader's font is not known here.
LETTER_WIDTH = 8.2


def drawing(kind: str, title: str, height: float, body: Iterable[str]) -> Markup:
    """`title` is what a screen reader says in place of the picture."""
    return Markup(
        f'<svg class="{kind}" viewBox="0 0 {WIDTH} {height:.0f}" role="img" aria-label="{escape(title)}" '
        f'font-size="13" fill="{MUTED}"><rect width="{WIDTH}" height="{height:.0f}" rx="6" fill="#fff"/>'
        f"{''.join(body)}</svg>"
    )


def text(x: float, y: float, words: object, attributes: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}"{attributes and " " + attributes}>{escape(words)}</text>'


def group(attributes: str, body: Iterable[str]) -> str:
    return f"<g {attributes}>{''.join(body)}</g>"


def filled(path: str, color: str) -> str:
    return f'<path d="{path}" fill="{color}"/>'


def stroked(path: str, color: str, attributes: str = "") -> str:
    return f'<path d="{path}" fill="none" stroke="{color}"{attributes and " " + attributes}/>'


def polyline(points: Iterable[tuple[float, float]]) -> str:
    """Path data in whole units, each point relative to the last, which compresses best."""
    (x, y), *rest = ((round(x), round(y)) for x, y in points)
    start, moves = f"M{x} {y}l", []
    for next_x, next_y in rest:
        if (next_x, next_y) != (x, y):
            moves.append(f"{next_x - x} {next_y - y}")
            x, y = next_x, next_y
    return start + (" ".join(moves) or "0 0").replace(" -", "-")


def shortened(words: str, room: float) -> str:
    letters = int(room / LETTER_WIDTH)
    return words if len(words) <= letters else words[: letters - 1].rstrip() + "…"


def swatch(x: float, y: float, color: str) -> str:
    return filled(f"M{x:.0f} {y + 1:.0f}h12v-12h-12", color)


def legend_places(names: Iterable[str], top: float) -> list[tuple[float, float]]:
    """Where each entry of a legend begins, wrapping like words."""
    places = []
    x: float = EDGE
    for name in names:
        width = 17 + len(name) * LETTER_WIDTH
        if x > EDGE and x + width > WIDTH:
            x, top = EDGE, top + LINE_HEIGHT
        places.append((x, top))
        x += width + 10
    return places


def legend(colors: dict[str, str], top: float) -> tuple[str, tuple[float, float]]:
    """The legend, and where its last entry begins."""
    places = legend_places(colors, top)
    entries = (
        swatch(x, y, color) + text(x + 17, y, shortened(name, WIDTH - 30))
        for (name, color), (x, y) in zip(colors.items(), places, strict=True)
    )
    return "".join(entries), places[-1]
