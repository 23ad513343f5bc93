"""SVG as Chromium draws it."""

import base64
import io

import numpy as np
from PIL import Image


def render(page, svg, width, height):
    """RGBA (height, width, 4) on a transparent ground."""
    page.set_viewport_size({"width": width, "height": height})
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
    page.set_content(f'<body style="margin:0"><img width={width} height={height} src="{source}">')
    return np.asarray(Image.open(io.BytesIO(page.screenshot(omit_background=True))).convert("RGBA"))
