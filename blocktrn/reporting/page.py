"""Builds one HTML page that needs no network. Every text that enters it is escaped here."""

import html
import json
import math
from collections.abc import Iterable, Sequence
from importlib.resources import files
from typing import Any

from ..version import VERSION

Chart = dict[str, Any]
"""A plotly figure, as its `data` and `layout`."""

COLOURS = ("#1f6fb2", "#d9631e", "#2e8b57", "#b8323f", "#7a5aa6", "#8a6a3b", "#c45a9c", "#5f6b73")
MOST_ROWS = 500
_PROSE = 100  # characters; a wide table would squeeze such a cell to a word a line
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
_UNITS = {"1": "-", "degC": "°C", "degF": "°F"}


def plain(text: object) -> str:
    """For a chart's labels, in which plotly would obey tags."""
    return html.escape(str(text), quote=False)


def shown_unit(unit: str) -> str:
    return _UNITS.get(unit) or unit.replace("m2", "m²").replace("m3", "m³")


def labelled(name: str, unit: str) -> str:
    """The unit "" is one that is not known, as of a constant that is a bare number."""
    return f"{name} [{shown_unit(unit) or 'its default unit'}]"


def axis(name: str, unit: str | None = None, **settings: Any) -> dict[str, Any]:
    title = plain(name if unit is None else labelled(name, unit))
    return {"title": {"text": title, "standoff": 10}, "automargin": True, "exponentformat": "none", **settings}


def number(value: float | None, digits: int = 5) -> str:
    if value is None or not math.isfinite(value):
        return "–"
    if 10 ** (digits - 1) <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value + 0.0:,.{digits}g}"


def table(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> str:
    def cell(value: Any, tag: str, is_number: bool) -> str:
        text = number(value) if value is None or isinstance(value, float) else str(value)
        style = " class=n" if is_number else " class=prose" * (len(text) > _PROSE)
        return f"<{tag}{style}>{html.escape(text)}</{tag}>"

    numeric = [any(isinstance(row[i], int | float) for row in rows) for i in range(len(header))]
    lines = (
        "<tr>" + "".join(cell(value, tag, n) for value, n in zip(row, numeric, strict=True)) + "</tr>"
        for tag, part in (("th", [header]), ("td", rows[:MOST_ROWS]))
        for row in part
    )
    cut = note(f"The first {MOST_ROWS} of {len(rows):,} rows are shown.") * (len(rows) > MOST_ROWS)
    return f"<div class=scroll><table>{''.join(lines)}</table></div>{cut}"


def note(text: str) -> str:
    return f"<p class=note>{html.escape(text)}</p>"


def folded(title: str, content: str) -> str:
    return f"<details><summary>{html.escape(title)}</summary>{content}</details>"


def listing(text: str) -> str:
    return f"<pre>{html.escape(text)}</pre>"


def cards(figures: Iterable[tuple[str, float | None, str]]) -> str:
    """Headline figures, each a name, a value and a unit."""
    return "<div class=cards>{}</div>".format(
        "".join(
            f"<div><span>{html.escape(name).replace('_', '_<wbr>')}</span><b>{number(value)}</b> "
            f"{html.escape('' if unit == '1' else shown_unit(unit))}</div>"
            for name, value, unit in figures
        )
    )


class Page:
    """`data` is handed to the page's script. Sections take markup from this module's functions."""

    def __init__(self, title: str, subtitle: str, warnings: Sequence[str]) -> None:
        self.data: dict[str, Any] = {"charts": [], "colours": COLOURS}
        self._title, self._subtitle, self._warnings = html.escape(title), subtitle, warnings
        self._sections: dict[str, str] = {}

    def section(self, heading: str, *parts: str) -> None:
        """A section with nothing in it is left out."""
        if any(parts):
            self._sections[html.escape(heading)] = "\n".join(parts)

    def chart(self, chart: Chart | None) -> str:
        return self.choice("", {"": chart} if chart else {})

    def choice(self, label: str, charts: dict[str, Chart]) -> str:
        """One chart at a time, picked from a list."""
        if not charts:
            return ""
        self.data["charts"].append(list(charts.values()))
        options = "".join(f"<option>{html.escape(name)}</option>" for name in charts)
        picker = f"<label>{html.escape(label)} <select>{options}</select></label>" * bool(label)
        return f"<div data-chart={len(self.data['charts']) - 1}>{picker}<div class=plot></div></div>"

    def html(self) -> str:
        from plotly.offline import get_plotlyjs

        style, script = (files(__package__).joinpath(name).read_text("utf-8") for name in ("page.css", "page.js"))
        # With no "<" left, nothing in the data can end its script element.
        data = json.dumps(self.data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
        sections = list(enumerate(self._sections.items()))
        return "\n".join(
            [
                '<!doctype html><html lang="en"><head><meta charset="utf-8">',
                f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
                '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">',
                f"<title>{self._title}</title><style>{style}</style></head><body>",
                f"<h1>{self._title}</h1>{note(self._subtitle)}",
                "<nav>" + "".join(f'<a href="#s{n}">{heading}</a>' for n, (heading, _) in sections) + "</nav>",
                *(f"<p class=warning><b>Warning:</b> {html.escape(text)}</p>" for text in self._warnings),
                *(f'<section id="s{n}"><h2>{heading}</h2>{body}</section>' for n, (heading, body) in sections),
                note(f"Written by blocktrn {VERSION}."),
                f'<script type="application/json" id="data">{data}</script>',
                f"<script>{get_plotlyjs()}</script><script>{script}</script></body></html>\n",
            ]
        )
