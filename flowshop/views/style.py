"""The style sheet that the views need, in light, dark and print."""

from flowshop.views.palette import JOB_COLOURS, ON_JOB, THEME


def highlight_css(job: int | None) -> str:
    """Rules that make one job stand out in every view at once."""
    if job is None:
        return ""
    it = f'[data-job="{job:d}"]'
    return (
        f".fs-svg [data-job]:not({it}, text, :hover, :focus) {{ opacity: .25 }}"
        f".fs-when-lit{it} {{ visibility: visible }}"
        f".fs-svg text{it} {{ font-weight: 700 }}"
        f".fs-svg path{it}, .fs-op{it} > rect {{ stroke: var(--fs-ink); stroke-width: 1 }}"
        f".fs-chip{it} {{ box-shadow: 0 0 0 1px var(--fs-paper), 0 0 0 3px var(--fs-ink) }}"
        f".fs-table tr{it} > * {{ background: var(--fs-tint) }}"
    )


def _theme() -> str:
    light = "".join(f"--fs-{role}:{colour};" for role, (colour, _) in THEME.items())
    dark = "".join(f"--fs-{role}:{colour};" for role, (_, colour) in THEME.items())
    swaps = "".join(
        f'.fs-svg [{paint}="{colour}"]{{{paint}:var(--fs-{role})}}'
        for role, (colour, _) in THEME.items()
        for paint in ("fill", "stroke")
    )
    jobs = "".join(f".fs-c{index}{{--fs-job:{colour}}}" for index, colour in enumerate(JOB_COLOURS))
    return (
        f":root{{color-scheme:light dark;{light}--fs-on-job:{ON_JOB}}}\n"
        f"@media screen and (prefers-color-scheme:dark){{:root{{{dark}}}}}\n{swaps}\n{jobs}\n"
    )


_CHARTS = """
:root { --fs-font: system-ui, -apple-system, "Segoe UI", Roboto, Arial, sans-serif }
/* Labels are measured for fonts as narrow as these, which system-ui need not be. */
.fs-svg { display: block; max-width: 100%; height: auto; overflow: visible; direction: ltr;
  font-family: -apple-system, "Segoe UI", Roboto, Arial, "Liberation Sans", sans-serif;
  font-variant-numeric: tabular-nums; break-inside: avoid }
.fs-svg text { cursor: default }
.fs-op, .fs-stop { outline: none }
.fs-op:is(:hover, :focus) > :is(rect, path:first-child) { stroke: var(--fs-ink); stroke-width: 2 }
.fs-now, .fs-when-lit { pointer-events: none }
.fs-when-lit { visibility: hidden }
.fs-tip { display: none; pointer-events: none }
:is(.fs-op, .fs-stop):hover > .fs-tip,
.fs-svg:not(:has(.fs-op:hover, .fs-stop:hover)) :focus > .fs-tip { display: inline }
.fs-svg:has(.fs-op:hover, .fs-op:focus) .fs-over > :not(.fs-when-lit) { opacity: .2 }
.fs-stop > circle { fill-opacity: 0; cursor: crosshair }
.fs-stop:is(:hover, :focus) > circle { fill-opacity: 1 }
.fs-cursor { --x: calc((var(--fs-moment, -1e30) - var(--fs-from)) * var(--fs-zoom));
  transform: translateX(calc(clamp(0, var(--x), var(--fs-plot)) * 1px)); pointer-events: none;
  opacity: clamp(0, min(var(--x) + 1, var(--fs-plot) + 1 - var(--x)), 1) }
"""

_SENTENCES = """
.fs-headline { margin: 0 0 .4rem; font-size: clamp(1.2rem, 1rem + 1vw, 1.6rem); line-height: 1.3;
  letter-spacing: -.01em; font-variant-numeric: tabular-nums; overflow-wrap: anywhere }
.fs-headline strong { color: var(--fs-accent); font-weight: 700 }
.fs-facts { display: flex; flex-wrap: wrap; align-items: baseline; gap: .2rem 1rem; margin: 0;
  padding: 0; list-style: none; font-size: .875rem; color: var(--fs-muted) }
.fs-facts b { color: var(--fs-ink); font-weight: 600; font-variant-numeric: tabular-nums;
  overflow-wrap: anywhere }
.fs-status { padding: 0 .55em; border: 1px solid; border-radius: 1em; font-size: .8rem;
  color: var(--fs-muted); white-space: nowrap }
.fs-status.fs-optimal, .fs-optimal .fs-status, .fs-optimal strong { color: var(--fs-good) }
.fs-note { font-size: .875rem; font-weight: 400; color: var(--fs-muted) }
p.fs-note, .fs-savings { margin: .4rem 0 }
.fs-reason { max-width: 44em; margin: .9rem 0 .4rem; font-size: 1.05rem; overflow-wrap: anywhere }
.fs-demands { max-width: 44em; margin: .4rem 0; padding-left: 1.3rem; overflow-wrap: anywhere }
.fs-demands li { margin: .2rem 0 }
.fs-holdups { margin: .5rem 0 0; padding: 0; list-style: none; font-size: .9rem }
.fs-holdups li { margin: .2rem 0; padding-left: .6rem; border-left: 3px solid var(--fs-late);
  overflow-wrap: anywhere }
.fs-verdict { margin: .75rem 0; font-size: 1.1rem }
.fs-chip { display: inline-block; box-sizing: border-box; min-width: 1.9em; max-width: 13em;
  padding: .15em .55em; border-radius: 5px; overflow: hidden; text-overflow: ellipsis;
  white-space: nowrap; text-align: center; vertical-align: middle; font-size: .875rem;
  line-height: 1.5; font-weight: 500; background: var(--fs-job); color: var(--fs-on-job) }
.fs-order { display: flex; flex-wrap: wrap; align-items: center; gap: 5px; margin: .75rem 0;
  padding: 0; list-style: none }
.fs-order li { display: flex }
.fs-orders { display: grid; grid-template-columns: fit-content(30%) 1fr; align-items: baseline;
  gap: .5rem .75rem; margin: .75rem 0 }
.fs-orders div { display: contents }
.fs-orders dt { font-size: .875rem; color: var(--fs-muted); overflow-wrap: anywhere }
.fs-orders :is(dd, .fs-order) { margin: 0; min-width: 0 }
"""

_TABLES = """
.fs-scroll { max-width: 100%; margin: .75rem 0; overflow-x: auto }
.fs-scroll:focus-visible { outline: 2px solid var(--fs-accent); outline-offset: 2px }
.fs-table { border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums }
.fs-table caption, .fs-figure figcaption { padding-bottom: .35rem; text-align: left;
  font-size: .875rem; font-weight: 600 }
.fs-table :is(th, td) { padding: .3rem min(.75rem, 1.5vw); font-weight: 400;
  border-bottom: 1px solid var(--fs-grid); text-align: left; vertical-align: baseline }
.fs-table th:first-child { padding-left: .25rem }
.fs-table tbody th > div { width: max-content; max-width: min(22em, 40vw); font-weight: 500;
  overflow-wrap: anywhere }
.fs-table thead > tr > * { color: var(--fs-muted); border-color: var(--fs-line) }
.fs-table tr { break-inside: avoid }
.fs-table .fs-number { text-align: right; white-space: nowrap }
:is(.fs-times, .fs-jobs, .fs-work) td { white-space: nowrap }
.fs-table .fs-marked { background: var(--fs-tint); color: var(--fs-accent); font-weight: 700 }
.fs-jobs .fs-marked { background: none; color: var(--fs-late); font-weight: 600 }
.fs-key { display: inline-block; width: .75em; height: .75em; margin-right: .5em;
  border-radius: 2px; background: var(--fs-job) }
.fs-limits { container-type: inline-size }
.fs-meter { display: inline-block; width: min(10rem, 100cqw - 25rem); background: var(--fs-grid);
  border-radius: 3px }
@container (max-width: 28rem) { .fs-meter { display: none } }
.fs-meter span { display: block; height: .5rem; background: var(--fs-accent); border-radius: 3px }
.fs-work { display: flex; flex-wrap: wrap; align-items: start; gap: 0 2.5rem }
.fs-work > div, .fs-sheets > div { max-width: 100% }
.fs-sheets > div { margin-bottom: 1.5rem; break-inside: avoid }
.fs-loads :is(th, td) { padding: 2px; white-space: nowrap }
.fs-loads thead th { padding-inline: .4rem; font-size: .8rem }
.fs-load { display: block; min-width: 3.5rem; padding: .2rem .4rem; border-radius: 3px;
  text-align: right; background: linear-gradient(to right,
  color-mix(in srgb, var(--fs-accent) 28%, transparent) var(--fs-share, 0%), var(--fs-panel) 0) }
"""

_FIGURES = """
.fs-step { margin: 0 0 1.5rem }
.fs-step h3 { margin: 0 0 .3rem; font-size: 1.05rem; break-after: avoid; overflow-wrap: anywhere }
.fs-step h3 .fs-note { display: block }
.fs-step > p { max-width: 44em; margin: .3rem 0; overflow-wrap: anywhere }
.fs-fold { margin: .25rem 0 }
.fs-fold:has(.fs-step) { margin-bottom: 1.5rem }
.fs-fold summary { padding: .4rem 0; color: var(--fs-accent); cursor: pointer }
.fs-figure { margin: 1rem 0; min-width: 0 }
.fs-figure figcaption { overflow-wrap: anywhere; font-weight: 400;
  color: var(--fs-muted) }
.fs-flagged > figcaption { color: var(--fs-late) }
.fs-flagged > figcaption::before { content: "▲ " }
.fs-gallery { display: grid; gap: 16px }
.fs-gallery > .fs-figure { margin: 0; break-inside: avoid }
.fs-slots { display: flex; flex-wrap: wrap; align-items: start; gap: 6px }
.fs-slot { display: flex; border-radius: 5px }
.fs-slot.fs-open { box-sizing: border-box; width: 1.7rem; height: 1.575rem;
  border: 1px dashed var(--fs-muted) }
.fs-slot.fs-marked { outline: 2px solid var(--fs-accent); outline-offset: 1px }
.fs-bracket { margin-right: 4px; text-align: center }
.fs-bracket > .fs-slots { justify-content: center; padding: 0 4px 5px; border-radius: 0 0 6px 6px;
  border-bottom: 2px solid var(--fs-line) }
.fs-nesting { display: flex; align-items: center; gap: 6px; width: max-content; padding: 6px;
  border: 1px solid var(--fs-line); border-radius: 8px }
.fs-nesting > div { display: flex; align-items: center; gap: 6px }
.fs-series > div + div::before { content: "→"; color: var(--fs-muted) }
.fs-parallel { flex-direction: column; border-style: dashed; background: var(--fs-panel) }
.fs-series { background: var(--fs-paper) }
.fs-svg, .fs-chip, .fs-key, .fs-meter, .fs-load, .fs-marked { print-color-adjust: exact;
  -webkit-print-color-adjust: exact }
@media (forced-colors: active) {
  .fs-svg { background: var(--fs-paper) }
  .fs-chip, .fs-key, .fs-meter { forced-color-adjust: none }
}
@media print {
  .fs-scroll { overflow: visible; break-inside: avoid }
  .fs-times :is(th, td) { padding: .15rem .4rem; white-space: normal }
  :is(.fs-jobs, .fs-work) td { white-space: normal }
  .fs-work { display: block }
  .fs-work .fs-scroll { margin-bottom: 1.5rem }
  :is(.fs-work, .fs-sheets) .fs-table { width: 100% }
  .fs-by-day > div { break-before: page }
  .fs-by-day .fs-table { font-size: .72rem }
  .fs-by-day .fs-table :is(th, td) { padding: .3rem .25rem }
  .fs-work caption { font-size: 1.1rem }
  .fs-fold::details-content { content-visibility: visible }
  .fs-fold summary, .fs-cursor { display: none }
}
"""

STYLE = _theme() + _CHARTS + _SENTENCES + _TABLES + _FIGURES
