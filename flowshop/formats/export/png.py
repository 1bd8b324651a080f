"""Charts as PNG on the desktop. The page uses the browser's canvas instead."""

from flowshop.model.errors import FlowshopError


def svg_to_png(svg: str) -> bytes:
    """A standalone chart at twice its size, which is sharp in print."""
    try:
        from resvg_py import svg_to_bytes
    except ImportError:
        raise FlowshopError(
            "Writing PNG needs one more package: pip install resvg-py. SVG needs none."
        ) from None
    return svg_to_bytes(svg_string=svg, zoom=2)
