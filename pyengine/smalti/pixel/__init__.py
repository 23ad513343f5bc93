"""Pixel art: the methods, the guidance that steers them and the finish."""
