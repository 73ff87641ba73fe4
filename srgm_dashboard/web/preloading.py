"""Loads the program before the first visit, and takes it out of the garbage collector's sight.

Streamlit collects garbage after every run, and nobody is served meanwhile. Nearly all the objects
that it would walk through belong to modules, which never become garbage.
"""

import gc
import pkgutil
from importlib import import_module

from srgm_dashboard import paths


def load_for_good() -> None:
    for module in pkgutil.walk_packages([str(paths.WEB)], f"{__package__}."):
        if module.name != f"{__package__}.{paths.SHELL.stem}":
            import_module(module.name)
    gc.collect()
    gc.freeze()
