"""Modules that have moved since a release can still be imported from where they were."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

MOVED = {
    "arrays": "data.arrays",
    "backlog.severities": "data.severities",
    "bugs": "data.bugs",
    "costs": "release.costs",
    "demonstration": "studies.demonstration",
    "dispersion": "data.dispersion",
    "effort": "studies.effort",
    "exposure": "studies.exposure",
    "fault_types": "studies.fault_types",
    "measures": "fitting.measures",
    "planning.checks": "data.checks",
    "planning": "studies.planning",
    "prior": "studies.prior",
    "public_holidays": "working_calendar.public_holidays",
    "settling": "studies.settling",
    "straight_lines": "fitting.straight_lines",
    "system": "studies.system",
    "turning": "trend.turning",
    "units": "data.units",
    "validation": "data.validation",
    "working_time": "working_calendar.working_time",
}


def install() -> None:
    # First, or a module inside a moved package would be loaded a second time under its old name.
    sys.meta_path.insert(0, _Redirect())


def _present_name(name: str) -> str | None:
    for former, present in MOVED.items():
        if f"{name}.".startswith(f"srgm_core.{former}."):
            return name.replace(f"srgm_core.{former}", f"srgm_core.{present}", 1)
    return None


class _Redirect(MetaPathFinder, Loader):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        present = _present_name(name) if name.startswith("srgm_core.") else None
        if present is None or find_spec(present) is None:
            return None
        return ModuleSpec(name, self, loader_state=present)

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None
        sys.modules[module.__name__] = import_module(module.__spec__.loader_state)
