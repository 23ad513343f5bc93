"""Assembling and serving the page. Native only.

`cache`, `fetch` and `models` use only the standard library, since the wheel's build hook runs them.
"""
