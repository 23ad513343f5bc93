"""Pixel art as something to make by hand: colour ranges, physical sizes and counts."""
