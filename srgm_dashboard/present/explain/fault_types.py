"""Simple, hard and complex faults, and what the data can say about them."""

import math
from collections.abc import Mapping
from functools import partial

from srgm_core import FailureData
from srgm_core.comparison.criteria import criteria
from srgm_core.models import fault_types
from srgm_core.studies.fault_types.split import Part, Split, shares
from srgm_dashboard.present import formatting
from srgm_dashboard.present.explain import fit as about_fit
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.present.explain.remaining import Faults
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, Settings, fit_cache

MODELS = {model.id: model for model in fault_types.MODELS}
DEFAULT_MODEL = "erlang_logistic"
_METHOD = (
    "Kapur et al. take a simple fault to be removed in one stage, a hard one in two and a "
    "complex one in three. With learning, the hard and complex ones are found late at first.",
    "With counts per severity, each type is fitted to its own counts, with its own beta.",
    "In the stochastic model the detection rate fluctuates with strength sigma. The mean depends "
    "almost only on b - sigma²/2, so a fit cannot tell the two apart. We measure sigma from the "
    "path instead: from the steps of -ln(1 - N/a), while at least five faults remain. A random "
    "path can dip, though real counts cannot.",
    "The instantaneous MTBF is one over the type's failure rate; the cumulative MTBF is the time "
    "so far over its failures so far.",
)


def answer(split: Split) -> str:
    if failed := next((fit for fit in split.fits if fit.curve is None), None):
        return about_fit.failure(failed)
    if not split.parts:
        return "The data cannot yet tell simple, hard and complex faults apart."
    if endless := [part.name for part in split.parts if math.isinf(part.total)]:
        return f"The {formatting.listed(endless)} faults show no sign of running out yet."
    left = ", ".join(f"{part.name} {remaining.left(part.remaining)}" for part in split.parts)
    basis = "By one of many splits that fit" if split.total_fit else "By this model"
    return f"{basis}, the faults left are: {left}."


def left_in_all(release: Release, split: Split) -> tuple[float, float]:
    """The other pages' range, widened to hold that of the types added up."""
    low, high = remaining.bounds(release)
    if split.total_fit or not split.parts:
        return low, high
    least, most = split.remaining(partial(fit_cache.spread, settings=release.settings))
    return min(low, least), max(high, most)


def advice(release: Release, split: Split) -> str:
    low, high = left_in_all(release, split)
    if high == remaining.bounds(release)[1]:
        return remaining.advice(release, "For all types together, plan on {} left ({sure} sure).")
    plan = f"plan on {remaining.amount(low, high)} left" if high < math.inf else ""
    return (
        f"Counted type by type, {plan or 'there is no upper limit yet'}. The other pages use only "
        "the total, and give a narrower range."
    )


def next_step(split: Split) -> str:
    """What would give a split, or a better one. It asks for nothing that is there already."""
    if not split.data.severities:
        return "For a split to act on, load counts per severity."
    if split.total_fit is None:
        return "A split needs some failures."
    return "For a split to act on, switch on the counts per severity under Options."


def caveat(split: Split, types: Mapping[str, str]) -> str:
    if split.total_fit:
        return f"From totals alone, quite different splits fit as well. {next_step(split)}"
    groups = [f"{formatting.listed(_of_type(part, types))} as {part.name}" for part in split.parts]
    return (
        f"This counts {'; '.join(groups)}. Severity is not difficulty, so check that under Options."
    )


def table(release: Release, split: Split, types: Mapping[str, str]) -> Table:
    """Without counts per severity, nobody knows how many of each type were found."""
    data, rows = split.data, []

    def duration(value: float) -> str:
        return formatting.number(value, 2) if value < 100 * data.end else "very long"

    for part, share in zip(split.parts, shares(split.parts), strict=True):
        name = formatting.sentence(part.name)
        if math.isnan(part.total):
            rows.append([name, *["–"] * (4 if split.total_fit else 6)])
            continue
        cells = [formatting.percent(share), remaining.left(part.remaining)]
        if part.fit:
            found = sum(
                int(release.so_far.severities[each].sum()) for each in _of_type(part, types)
            )
            faults = Faults(found, part.remaining)
            span = about_fit.count_range(*fit_cache.spread(part.fit, release.settings).remaining)
            cells = [f"{found:,}", faults.left, faults.in_all, span]
        times = (float(mtbf(data.end)) for mtbf in (part.mtbf, part.cumulative_mtbf))
        rows.append([name, *cells, *map(duration, times)])
    level = f"Left, {formatting.confidence(release.settings.level)} range"
    counts = ["Share", "Left"] if split.total_fit else ["Found", "Left", "In all", level]
    return Table(
        ["Type", *counts, f"MTBF now, {formatting.plural(data.unit)}", "MTBF so far"], rows
    )


def paths_note(split: Split) -> str:
    if not split.processes:
        return "Random paths need a total, and more periods while faults were still being found."
    return (
        "The band shows how differently this test could have gone. It takes the total as known, "
        "so it is no forecast."
    )


def method(split: Split) -> list[str]:
    names = ["all"] if split.total_fit else [part.name for part in split.parts]
    sigmas = [
        f"{formatting.number(process.sigma, 2)} for {name} faults"
        for process, name in zip(split.processes, names, strict=False)
    ]
    return [*_METHOD, *([f"Here sigma is {formatting.listed(sigmas)}."] if sigmas else [])]


def model_table(data: FailureData, settings: Settings) -> Table:
    rows = []
    for model in MODELS.values():
        own = criteria(fit_cache.fit(data, model.id, settings))
        numbers = (own.mse, own.r_squared, own.bias, own.variation, own.rmspe, own.aic)
        rows.append([model.name, *(formatting.number(round(value, 4), 4) for value in numbers)])
    return Table(["Fitted to the total", "MSE", "R²", "Bias", "Variation", "RMSPE", "AIC"], rows)


def _of_type(part: Part, types: Mapping[str, str]) -> list[str]:
    return [severity for severity, own in types.items() if own == part.name]
