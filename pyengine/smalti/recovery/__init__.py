"""Recovering true pixel art from an enlarged, blurred or compressed copy, or an imitation.

`finding` lays a lattice over the picture, `cells` reads one colour from each cell, and `colors`
tells which of those are meant to be the same.
"""
