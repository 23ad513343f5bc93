"""The wheel's build hook: adds the pinned models and the page's sources."""

import importlib
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class SmaltiHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        # An empty stand-in for the package, whose own __init__ needs numpy.
        package = ModuleType("smalti")
        package.__path__ = [str(root / "pyengine" / "smalti")]
        sys.modules["smalti"] = package
        importlib.import_module("smalti.site.models").ensure_models()
        if version != "editable":
            build_data["force_include"][str(root / "web")] = "smalti/site/web"
