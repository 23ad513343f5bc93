"""The picture, made ready for the grid: samples, lines, faces and tones."""
