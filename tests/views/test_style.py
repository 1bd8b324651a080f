import pytest

from flowshop.views.palette import JOB_COLOURS, ON_JOB, THEME
from flowshop.views.style import STYLE, highlight_css


def contrast(one, other):
    """As WCAG 2 defines it."""

    def luminance(colour):
        parts = (part / 255 for part in bytes.fromhex(colour[1:]))
        r, g, b = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts)
        return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05

    darker, lighter = sorted(map(luminance, (one, other)))
    return lighter / darker


@pytest.mark.parametrize("mode", [0, 1], ids=["light", "dark"])
def test_all_text_is_legible_on_all_grounds(mode):
    for text in ("ink", "muted", "accent", "late", "good"):
        for ground in ("paper", "panel", "tint"):
            assert contrast(THEME[text][mode], THEME[ground][mode]) >= 4.5, (text, ground)


def test_labels_are_legible_on_every_job():
    assert min(contrast(ON_JOB, colour) for colour in JOB_COLOURS) >= 4.5


def test_dark_mode_can_tell_the_roles_by_their_light_colours():
    light = [colour for colour, _ in THEME.values()] + [ON_JOB, *JOB_COLOURS]
    assert len(set(light)) == len(light)
    assert all(f'[fill="{colour}"]' in STYLE for colour, _ in THEME.values())


def test_highlighting():
    assert '[data-job="0"]' in highlight_css(0)
    assert highlight_css(None) == ""
