"""Bytes in, bytes out: one module per file format."""
