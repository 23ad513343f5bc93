"""Making a drawing: the stages of Olsen and Gooch's paper, in order.

A stage is cached by its arguments, so a change reruns only the stages that it reaches.
"""

from dataclasses import replace

from smalti.drawing import flow, tones
from smalti.drawing.artwork import Shapes, Traced
from smalti.drawing.attention import Attention, find_attention
from smalti.drawing.budget import trace_within
from smalti.drawing.job import Draft, DrawingJob
from smalti.drawing.painting import paint
from smalti.drawing.shading import shade
from smalti.drawing.sharpen import Grey, sharpen
from smalti.imaging.arrays import Floats, Ints
from smalti.stages import StageCache
from smalti.steps import Steps, Update, Updates

# What the options stand for, in pixels of the grid where they are lengths.
_BLUR = 1.5  # at the default detail: the paper's 0.2% of the width
_DETAIL_RANGE = 5.0  # the blur at no detail, over that at full detail
_STRENGTH = 0.6  # p at full edge strength
_TENSOR_SIGMA = 4.5  # over which the direction of edges is averaged
_FLOW_SIGMA = 12.5  # at full flow: the paper's 1.6% of the width
_LINE_ART_FLOW = 0.12  # of that: a longer stroke would run on past corners and ends


def convert(job: DrawingJob, cache: StageCache, flat_first: bool = False) -> Updates[Draft]:
    """Stylize, trace and reconstruct. Each stage ends with an update."""
    grey, options, call = job.grey, job.options, cache.call
    coarseness = _DETAIL_RANGE ** (0.5 - options.detail)
    attention = yield from call(
        "drawing attention", find_attention, grey.size, job.framing, job.focus, job.painted
    )
    care = attention.care

    # Section 3.1: blur, and sharpen with an unsharp mask.
    blur, strength = _BLUR * coarseness, _STRENGTH * options.edge_strength
    sharp = yield from call("drawing sharpened", sharpen, grey.values, blur, strength, care)
    picture = tones.as_bytes(tones.to_levels(sharp, None))
    yield Update(Draft("sharpened", picture), 0.15, "Following edges")

    # Section 3.2: smooth along the edges.
    directions = yield from call("drawing directions", _directions, grey)
    sigma = _FLOW_SIGMA * options.flow * (_LINE_ART_FLOW if grey.is_line_art else 1)
    greys, levels = yield from call(
        "drawing flow", _smoothed, grey, sharp, directions, sigma, attention
    )
    yield Update(Draft("flow", tones.as_bytes(greys)), 0.45, "Setting tones")

    # Section 3.3: map the greys to three tones, and quantize softly.
    levels = replace(levels, points=job.tones or levels.points)
    picture = tones.stylized(greys, levels.points, options.softness)
    yield Update(Draft("tones", picture, levels), 0.55, "Tracing")

    # Sections 3.4 and 4: trace the tones' boundaries, with the sharpness of each.
    shades, steep = tones.tone_map(levels.points).take(greys), tones.steepness(options.softness)
    budget = round(options.budget * 1000) or job.default_budget
    shapes, length = yield from call(
        "drawing shapes",
        trace_within,
        shades,
        care,
        coarseness,
        steep,
        budget,
        job.measure,
        grey.is_line_art,
    )

    # Section 6: shade the picture again from the curves alone.
    yield from reconstruct(Traced(shapes, job.size, length), cache, flat_first)


def reconstruct(traced: Traced, cache: StageCache, flat_first: bool = False) -> Updates[Draft]:
    """Draw curves on their grid. With `flat_first`, they show in flat tones before the shading."""
    shapes = traced.shapes
    grid = shapes.width, shapes.height
    if flat_first:
        picture = yield from paint(shapes, None, grid)
        yield Update(Draft("shapes", picture, traced=traced), 0.75, "Shading")
    picture = yield from paint(shapes, (yield from fields_of(shapes, cache)), grid)
    yield Update(Draft("drawing", picture, traced=traced), 1)


def fields_of(shapes: Shapes, cache: StageCache) -> Steps[list[Floats]]:
    """What `paint` needs to give these shapes their soft edges."""
    return cache.call("drawing fields", shade, shapes)


def _directions(grey: Grey) -> Steps[tuple[Floats, Floats]]:
    tensor = yield from flow.structure_tensor(grey.values, _TENSOR_SIGMA)
    yield
    return flow.edge_directions(*tensor)


def _smoothed(
    grey: Grey, sharp: Floats, directions: tuple[Floats, Floats], sigma: float, attention: Attention
) -> Steps[tuple[Ints, tones.Levels]]:
    """The smoothed greys as places in the tone tables, and their automatic tone points."""
    values = yield from flow.smooth_along(sharp, directions, sigma, attention.care)
    greys = tones.to_levels(values, grey.opacity)
    yield
    points = tones.automatic_points(greys, attention.faces)
    return greys, tones.Levels(points, tuple(tones.histogram(greys).round(5).tolist()))
