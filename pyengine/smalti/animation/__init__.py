"""Pixel art of many frames, in one palette and without flicker.

The frames stream past twice. `survey` gathers their colours and measures their noise, `palette`
fits one palette to those colours, and `steady` converts each frame, starting from the last.
"""
