"""The colours. Charts are drawn in the light ones, which the style sheet swaps in dark mode."""

PAPER = "#ffffff"
PANEL = "#f3f5f8"
GRID = "#e2e6ec"
SHADE = "#d3d9e2"
LINE = "#aab2bf"
MUTED = "#586273"
INK = "#1b2230"
ACCENT = "#1f5bd0"
TINT = "#e7effd"
LATE = "#bd2a1e"
GOOD = "#14713d"

THEME = {
    "paper": (PAPER, "#14171c"),
    "panel": (PANEL, "#1e232b"),
    "grid": (GRID, "#2e3540"),
    "shade": (SHADE, "#39414e"),
    "line": (LINE, "#5c6675"),
    "muted": (MUTED, "#a5afbe"),
    "ink": (INK, "#e9edf3"),
    "accent": (ACCENT, "#8ab4ff"),
    "tint": (TINT, "#1d2c47"),
    "late": (LATE, "#ff8f84"),
    "good": (GOOD, "#6fd39a"),
}
"""Each role's light and dark colour."""

JOB_COLOURS = (
    "#77aadd",
    "#ee8866",
    "#eedd88",
    "#44bb99",
    "#ffaabb",
    "#99ddff",
    "#8585d6",
    "#bbcc33",
    "#b07ca0",
    "#a8834d",
)
"""Seven of Paul Tol's "light" scheme, which is made for colour-blind readers and for black labels.
A violet, a mauve and a brown, told apart by being darker, replace its olive and its idle grey."""

BUSY = "#8fa6c8"
"""Operations that are too many to draw one by one."""

ON_JOB = "#11151c"
"""Text on a job's colour, in either mode."""


def job_colour(job: int) -> str:
    return JOB_COLOURS[job % len(JOB_COLOURS)]
