"""Drawings, after Olsen and Gooch, "Image Simplification and Vectorization" (2011).

    convert                     the whole method, stage by stage
    attention                   faces, saliency and the user's paint → where detail is kept
    sharpen, flow, tones        a photo → the stylized picture (section 3)
    trace, splines, budget      that picture → `Shapes`: curves and their sharpness (section 4)
    shading, solver, coherence  `Shapes` → smooth shades on the drawing's grid (section 6)
    painting                    those → pixels at any size

Lengths are in pixels of the grid.
"""
