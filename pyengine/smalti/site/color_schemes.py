"""Rewriting `light-dark()`, which Safari lacks before 17.5, in a form that every browser knows.

Of two custom properties, one is invalid and the other empty. So one `var()` gives its fallback,
and the other nothing.
"""

import re

_LIGHT, _DARK = "--if-light: initial; --if-dark: ;", "--if-light: ; --if-dark: initial;"
_BY_SYSTEM = f"""\
:where(:root) {{ {_LIGHT} }}
@media (prefers-color-scheme: dark) {{ :where(:root) {{ {_DARK} }} }}
"""
_COLOR = r"(?:[^(),]|\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))+"
_PAIR = re.compile(rf"light-dark\(({_COLOR}),\s*({_COLOR})\)")
_CHOICE = re.compile(r"(?<![\w-])color-scheme: (light|dark);")


def without_light_dark(css: str) -> str:
    """The same style sheet. The scheme must be chosen on the root element."""
    css = _PAIR.sub(r"var(--if-light, \1) var(--if-dark, \2)", css)
    css = _CHOICE.sub(lambda match: f"{match[0]} {_DARK if match[1] == 'dark' else _LIGHT}", css)
    return css + _BY_SYSTEM if "color-scheme: light dark;" in css else css
