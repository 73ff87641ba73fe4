"""Simple, hard and complex faults, and what the data can say about them."""

import math
import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from srgm_core import FailureData, Fit
from srgm_core.comparison.criteria import criteria
from srgm_core.models import fault_types
from srgm_core.studies.fault_types import process, split
from srgm_core.studies.fault_types.process import Process
from srgm_core.studies.fault_types.split import Part
from srgm_dashboard.present import formatting
from srgm_dashboard.present.explain import fit as about_fit
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Settings, fit_cache

MODELS = {model.id: model for model in fault_types.MODELS}
DEFAULT_MODEL = "erlang_logistic"
Assignment = tuple[tuple[str, str], ...]
"""Pairs of a severity and its type."""
_HINTS = {
    "complex": "crit|krit|crít|block|bloq|urgent|highest|very high|fatal|complex",
    "simple": "minor|low|trivial|cosmetic|simple|gering|niedrig|mineur|baj",
}
METHOD = (
    "Kapur et al. take a simple fault to be removed in one stage, a hard one in two and a "
    "complex one in three. With learning, the hard and complex ones are found late at first.",
    "With counts per type, each type is fitted to its own counts, with its own beta.",
    "In the stochastic model the detection rate fluctuates with strength sigma. The mean depends "
    "almost only on b - sigma²/2, so a fit cannot tell the two apart. We measure sigma from the "
    "path instead: from the steps of -ln(1 - N/a), while at least five faults remain.",
    "The instantaneous MTBF is one over the type's failure rate; the cumulative MTBF is the time "
    "so far over its failures so far.",
)


@dataclass(frozen=True, eq=False)
class Split:
    data: FailureData
    parts: list[Part]
    total_fit: Fit | None
    """The fit to the total; None where the parts have their own counts."""

    @property
    def fits(self) -> list[Fit]:
        return [self.total_fit] if self.total_fit else [p.fit for p in self.parts if p.fit]

    @cached_property
    def processes(self) -> list[Process]:
        """Empty unless the noise of every part can be measured."""
        found = [each for fit in self.fits if (each := process.process_of(fit))]
        return found if len(found) == len(self.fits) else []


def likely_type(severity: str) -> str:
    return next((name for name, hint in _HINTS.items() if re.search(hint, severity, re.I)), "hard")


@lru_cache(maxsize=32)
def split_of(data: FailureData, model: str, settings: Settings, assigned: Assignment) -> Split:
    if not assigned:
        fit = fit_cache.fit(data, model, settings)
        return Split(data, split.from_total(fit), fit)
    groups = {name: [s for s, own in assigned if own == name] for name in fault_types.TYPES}
    return Split(data, split.from_counts(data, groups, model != "erlang", settings.method), None)


def answer(result: Split) -> str:
    if failed := next((fit for fit in result.fits if fit.curve is None), None):
        return about_fit.failure(failed)
    if not result.parts:
        return "The data cannot yet tell the types apart: simple, hard and complex faults."
    if endless := [part.name for part in result.parts if math.isinf(part.total)]:
        return (
            f"The {formatting.listed(endless)} faults show no sign of running "
            "out, so their number cannot be told yet."
        )
    left = formatting.listed([f"{_about(part.remaining)} {part.name}" for part in result.parts])
    basis = "By one of many splits that fit" if result.total_fit else "If this model is right"
    return f"{basis}, {left} faults remain."


def nothing_to_draw(has_severities: bool) -> str:
    advice = "Try another model" if has_severities else "Counts per severity would help"
    return f"Without a split there is nothing to draw. {advice}, or wait for more data."


def _about(count: float) -> str:
    return f"about {formatting.number(round(count), 2)}" if count >= 0.95 else "under 1"


def limits(result: Split) -> str:
    """What the data cannot identify."""
    if (fit := result.total_fit) is None:
        return (
            "Each type is fitted to its own counts. Severity is not "
            "difficulty: check the mapping under Options."
        )
    return (
        f"Total counts cannot tell the types apart. This model has {fit.parameter_count} unknowns "
        f"for {formatting.counted(fit.data.periods, 'count')}, so quite different splits fit as "
        "well. For a split to act on, load counts per severity."
    )


def table(result: Split, settings: Settings) -> Table:
    data, rows = result.data, []

    def duration(value: float) -> str:
        return formatting.number(value, 2) if value < 1e4 * data.end else "longer than can be told"

    for part, share in zip(result.parts, split.shares(result.parts), strict=True):
        if math.isnan(part.total):
            rows.append([formatting.sentence(part.name), *[formatting.UNKNOWN] * 5])
            continue
        left = formatting.failures(max(part.remaining, 0))
        if part.fit and math.isfinite(part.total):
            left += f" ({about_fit.remaining_range(fit_cache.spread(part.fit, settings))})"
        times = (float(mtbf(data.end)) for mtbf in (part.mtbf, part.cumulative_mtbf))
        rows.append(
            [
                formatting.sentence(part.name),
                formatting.percent(share),
                formatting.number(part.total, 2),
                left,
                *map(duration, times),
            ]
        )
    left = "Remaining" + (
        "" if result.total_fit else f" ({formatting.confidence(settings.level)} range)"
    )
    unit = formatting.plural(data.unit)
    in_all = f"In all, from {formatting.period_name(data, 1)} on" if data.origin else "In all"
    return Table(["Type", "Share", in_all, left, f"MTBF now, {unit}", "Cumulative MTBF"], rows)


def noise_line(result: Split) -> str:
    found = result.processes
    if not found:
        return (
            "The noise cannot be measured: that needs a finite total, and "
            "more periods than parameters while faults remain."
        )
    names = ["all faults"] if result.total_fit else [f"{part.name} faults" for part in result.parts]
    sigmas = [
        f"{formatting.number(p.sigma, 2)} for {name}" for p, name in zip(found, names, strict=True)
    ]
    return (
        f"Measured from the path, sigma is {formatting.listed(sigmas)}. The band "
        f"shows how differently "
        "this test could have gone. It takes the total as known, so it is no forecast. A path "
        "can dip: the model allows that, though real counts cannot."
    )


def model_table(data: FailureData, settings: Settings) -> Table:
    rows = []
    for model in MODELS.values():
        own = criteria(fit_cache.fit(data, model.id, settings))
        numbers = (own.mse, own.r_squared, own.bias, own.variation, own.rmspe, own.aic)
        rows.append([model.name, *(formatting.number(round(value, 4), 4) for value in numbers)])
    return Table(["Fitted to the total", "MSE", "R²", "Bias", "Variation", "RMSPE", "AIC"], rows)
