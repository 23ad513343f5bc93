"""Pixel art. Each part imports only from those below it.

steering    edits, and iterating after them
convert     the stages of a conversion
building    from a method's solution to an artwork
options     the user's settings, and the `job` that they describe
methods     how pixels and colours are chosen     finish   clean-up, dither, outline
palette     which colours may be used, and fitting them
problem     what a method is given and gives back
sampling    the picture, made ready for the grid
artwork     the result
guidance    the user's own colours and pins
"""
