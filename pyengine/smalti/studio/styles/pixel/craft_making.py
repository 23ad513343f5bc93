"""Making a pattern from the page: its chart, and the cells that are ticked off."""

from dataclasses import astuple, replace
from typing import Any

import numpy as np

from smalti.crafts.craft import key_of
from smalti.formats.pattern.truetype import TYPEFACES
from smalti.on_demand import arrival_of
from smalti.steps import Steps
from smalti.studio.style import Context, Message
from smalti.studio.styles.pixel.craft import chart_of
from smalti.studio.styles.pixel.edits import cell_mask
from smalti.studio.styles.pixel.state import PixelState
from smalti.studio.values import swatch_json


def _tick(context: Context[PixelState], cells: Any, done: bool) -> PixelState:
    state, art = context.state, context.state.result
    return replace(state, progress=state.progress.ticked(art, cell_mask(art, cells), done))


def _chart(context: Context[PixelState]) -> Steps[Message]:
    """`cells` holds places in the legend, and `pieces` rows of left, top, width and height."""
    yield from arrival_of("pdf")
    state, chart = context.state, chart_of(context)
    yield
    legend = [
        {**swatch_json(swatch), "key": key_of(swatch), "symbol": symbol}
        for swatch, symbol in zip(chart.legend, chart.symbols, strict=True)
    ]
    yield
    pieces = [piece[:4] for piece in chart.pieces] if chart.options.joins_cells else []
    header = {
        "width": chart.whole.width,
        "height": chart.whole.height,
        "legend": legend,
        "boards": [astuple(board) for board in chart.boards()],
        "boardSide": chart.options.board,
        "boardWord": chart.options.words.board,
        "cellsWord": chart.options.words.cells,
    }
    buffers = {
        "cells": chart.image.indices.astype(np.int16).tobytes(),
        "done": state.progress.done(state.result).tobytes(),
        "pieces": np.array(pieces, np.int16).tobytes(),
        "font": (TYPEFACES / "symbols.ttf").read_bytes(),
    }
    return Message(header, buffers)


EDITS = {"craft_tick": _tick}
QUERIES = {"craft_chart": _chart}
