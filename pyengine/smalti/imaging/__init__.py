"""Colour spaces, filters, resampling and the values that every style shares."""
