"""Inputs that say what is wrong with them. They are saved with the release."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from srgm_core import DataError
from srgm_core.data import checks
from srgm_dashboard.web import elements, saved_grid, state

Check = Callable[[float, str], float]
_Row = TypeVar("_Row")


class Fields:
    """A page's inputs. One that is wrong gives its default, and `require` then stops the page."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._errors: list[str] = []

    def keep(self, label: str, usable: Callable[[Any], bool] = lambda _: True) -> dict[str, Any]:
        """Widget arguments. With no release open, the first input starts one, to be saved in."""
        arguments = state.local(f"{self._name}_{label}", usable)

        def changed() -> None:
            arguments["on_change"]()
            state.start_release()

        return {**arguments, "on_change": changed}

    def number(
        self, label: str, default: float, check: Check = checks.positive, **more: Any
    ) -> float:
        value = self._typed(label, default, **more)
        with self.checking():
            return check(float("nan") if value is None else value, f"“{label}”")
        return default

    def optional(
        self, label: str, default: float | None = None, check: Check = checks.positive, **more: Any
    ) -> float | None:
        value = self._typed(label, default, **more)
        with self.checking():
            return None if value is None else check(value, f"“{label}”")
        return None

    def rows(
        self,
        name: str,
        example: pd.DataFrame,
        build: Callable[..., _Row],
        choices: dict[str, Sequence[Any]] | None = None,
    ) -> list[_Row]:
        """An editable table. `build` takes one row's cells; blank rows are skipped."""
        table = saved_grid.show(f"{self._name}_{name}", name, example, choices or {})
        built = []
        for number, cells in enumerate(table.itertuples(index=False), start=1):
            blank = [column for column, cell in zip(table, cells, strict=True) if pd.isna(cell)]
            with self.checking(f"{name}, row {number}: "):
                if 0 < len(blank) < len(cells):
                    raise DataError(f"{blank[0]} is blank. Fill it in, or delete the row.")
                if not blank:
                    built.append(build(*cells))
        return built

    @contextmanager
    def checking(self, place: str = "") -> Iterator[None]:
        try:
            yield
        except DataError as error:
            self._errors.append(f"{place}{error}")

    def require(self, head: DeltaGenerator) -> None:
        """The message stands at the `head` of the page, as its input may be in a closed menu."""
        if self._errors:
            with head:
                elements.answer("An input needs correcting first.")
                elements.notice(" ".join(self._errors), "error")
            st.stop()

    def _typed(self, label: str, default: float | None, **more: Any) -> float | None:
        keep = self.keep(label, lambda saved: isinstance(saved, float | None))
        if keep["key"] not in st.session_state:
            st.session_state[keep["key"]] = None if default is None else float(default)
        step = 10.0 ** int(f"{default or 1:e}".partition("e")[2])
        return st.number_input(
            elements.label(label), value=None, step=step, format="%g", **keep, **more
        )


def within(low: float, high: float) -> Check:
    return lambda value, what: checks.within(value, what, low, high)
