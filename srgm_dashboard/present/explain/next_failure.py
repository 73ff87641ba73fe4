"""Which model has foretold the next failure best: u-plots and prequential likelihood in words."""

import math
from collections.abc import Sequence
from operator import attrgetter

import numpy as np

from srgm_core import Fit
from srgm_core.comparison import prequential
from srgm_core.comparison.prequential import Prequential
from srgm_core.comparison.ranking import CLOSE
from srgm_dashboard.present import formatting
from srgm_dashboard.present.tables import Table

PLOTS = {
    "Too hopeful or too gloomy? (u-plot)": (
        attrgetter("u"),
        "The chance that the model gave to the failure coming so soon",
        "Above the diagonal, failures came sooner than the model said: it was too hopeful.",
    ),
    "Did its error change? (y-plot)": (
        attrgetter("y"),
        "Running share of the failures that the model expected",
        "Away from the diagonal, the model erred one way early on and the other way later.",
    ),
}
METHOD = (
    "Next failure: after the first quarter of the failures, each model is fitted by maximum "
    "likelihood to those before each failure, and gives its chances for the wait until that one. "
    f"With more than {prequential.MOST_STEPS} such failures, they are thinned evenly.",
    "A plot's distance is its widest gap from the diagonal (Kolmogorov's), judged at 5%. The "
    "prequential log-likelihood adds up how probable each wait was, over the failures that all "
    "the models shown could foretell. Higher is better, and a lead of under 2 is a tie.",
)


def answer(fits: Sequence[Fit], results: Sequence[Prequential]) -> str:
    scores = np.nan_to_num(prequential.shared_scores(results), nan=-np.inf, neginf=-np.inf)
    if math.isinf(scores.max()):
        return "None of these models could foretell the failures from the ones before them."
    best = int(scores.argmax())
    close = [
        fit.model.name
        for fit, score in zip(fits, scores, strict=True)
        if fit is not fits[best] and scores[best] - score <= CLOSE / 2
    ]
    rivals = f", and {formatting.listed(close)} about as well" if close else ""
    caveat = f" Even so, it was {_bias(results[best])}." if results[best].biased else ""
    return (
        f"Asked {len(results[best].failures)} times when the next failure would come, "
        f"{fits[best].model.name} answered best of the models shown{rivals}.{caveat}"
    )


def table(fits: Sequence[Fit], results: Sequence[Prequential]) -> Table:
    rows = []
    for fit, own, score in zip(fits, results, prequential.shared_scores(results), strict=True):
        if math.isnan(score):
            rows.append([fit.model.name, "could seldom be fitted", "", ""])
            continue
        rows.append(
            [
                fit.model.name,
                f"{_bias(own)} ({own.u_distance:.3f})",
                f"{'yes' if own.drifts else 'not clearly'} ({own.y_distance:.3f})",
                f"{score:,.1f}" if math.isfinite(score) else "ruled out a failure that came",
            ]
        )
    headings = [
        "Model",
        "Its answers were (u-plot distance)",
        "Its error changed (y-plot distance)",
        "Score, higher is better (prequential log-likelihood)",
    ]
    return Table(headings, rows)


def _bias(result: Prequential) -> str:
    if not result.biased:
        return "about right"
    return "too hopeful" if result.optimistic else "too gloomy"
