"""Assembling and serving the page. Native only."""
