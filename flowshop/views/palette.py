"""The colours. Charts are drawn in the light ones, which the style sheet swaps in dark mode."""

PAPER = "#ffffff"
PANEL = "#f3f5f8"
GRID = "#e2e6ec"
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
    "#aaaa00",
    "#dddddd",
    "#bbcc33",
)
"""Paul Tol's "light" scheme, made for colour-blind readers and for labels in black."""

ON_JOB = "#11151c"
"""Text on a job's colour, in either mode."""


def job_colour(job: int) -> str:
    return JOB_COLOURS[job % len(JOB_COLOURS)]
