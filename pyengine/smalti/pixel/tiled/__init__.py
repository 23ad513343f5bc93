"""Pixel art within a machine's limits, or within a number of tiles.

rules      which colours a machine allows
defaults   the options that it brings
vivid      the picture's colours → wanted colours
fitting    wanted colours → a screen
merged     an artwork → one with fewer tiles
converting the stages of making a screen
limiting   converting, iterating and editing so that the limits always hold
"""
