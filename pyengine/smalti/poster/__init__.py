"""Posters: flat areas of a few colours and their blends, with smooth boundaries."""
