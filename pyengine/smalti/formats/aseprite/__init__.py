"""Aseprite's documents, after its `docs/ase-file-specs.md`.

parsing   bytes → a `Sprite`, with nothing inflated
drawing   a `Sprite` → one frame, its layers flattened by `blending`
writing   frames → bytes
"""
