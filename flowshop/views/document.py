"""One HTML file that needs nothing else, and prints well."""

from collections.abc import Iterable

from flowshop.views.markup import Markup, tag
from flowshop.views.style import STYLE

WIDTH = 860

_HEAD = Markup(
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    '<meta http-equiv="Content-Security-Policy" '
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">"
)
_PAGE_STYLE = f"""
body {{ margin: 0; font: 15px/1.5 var(--fs-font); color: var(--fs-ink);
  background: var(--fs-paper) }}
main {{ max-width: {WIDTH}px; margin: 0 auto; padding: 2.5rem 1rem 4rem }}
h1 {{ margin: 0; font-size: 1rem; overflow-wrap: anywhere }}
h1 + p {{ margin: 0 0 1.5rem }}
h2 {{ margin: 2.5rem 0 .75rem; padding-top: 1rem; border-top: 1px solid var(--fs-grid);
  font-size: 1.15rem; break-after: avoid }}
main > .fs-scroll {{ padding-top: .5rem }}
@media screen {{ main > .fs-scroll > .fs-svg {{ min-width: 700px }} }}
@page {{ margin: 16mm }}
@media print {{
  html {{ font-size: 13px }}
  body {{ font-size: 1rem }}
  main {{ max-width: none; padding: 0 }}
}}
"""


def document_html(title: str, parts: Iterable[str], style: str = "") -> str:
    sheet = tag("style", Markup(STYLE + _PAGE_STYLE + style))
    head = tag("head", _HEAD, tag("title", title), sheet)
    body = tag("body", tag("main", tag("h1", title), *parts))
    return f"<!doctype html>\n{tag('html', head, body, lang='en')}\n"
