"""Forecasts of real series against what happened, beside a naive rule."""

from collections.abc import Iterator
from dataclasses import fields, replace

import numpy as np
import pandas as pd
from scipy import stats

import srgm_core as srgm
from benchmarks import corpus as real
from benchmarks.corpus import Corpus
from srgm_core import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.forecasting.build import build
from srgm_core.forecasting.tuning import Tuning
from srgm_core.release.assessment import shortage

PROBS = np.array([0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95])
RETUNE = (0.6, 1.5)
NEARBY = 4
NOT_FROM_COUNTS = ("inherited", "lull", "effort", "testing", "run_up", "triage", "after")


def cuts(data: FailureData) -> Iterator[FailureData]:
    pasts = (data.up_to(max(round(data.periods * share), 1)) for share in (0.4, 0.6, 0.8))
    return (past for past in pasts if past.periods >= 6 and past.total >= 10)


def score(quantiles: Floats, actual: float) -> float:
    """The quantile loss of ln(1 + count), so that large and small projects weigh alike."""
    miss = np.log1p(actual) - np.log1p(quantiles)
    return float(2 * np.mean(miss * (PROBS - (miss < 0))))


def naive(past: FailureData, ahead: int) -> Floats:
    """The mean of the last four periods, with a wide negative binomial."""
    recent = (past.period_counts[-4:].sum() + 0.5) / 4
    return stats.nbinom.ppf(PROBS, 2, 2 / (2 + recent * ahead))


def outcomes(corpus: Corpus, tuning: Tuning | None = None) -> pd.DataFrame:
    rows = []
    for name, data in corpus.items():
        for past in cuts(data):
            rest = data.periods - past.periods
            forecast = build(past, horizon=rest, tuning=tuning)
            for horizon, ahead in (("next 4", min(4, rest)), ("rest", rest)):
                actual = int(data.cumulative[past.periods + ahead - 1]) - past.total
                ours = forecast.quantiles(ahead, PROBS)
                rows.append(
                    {
                        "product": real.product(name),
                        "horizon": horizon,
                        "score": score(ours, actual),
                        "naive": score(naive(past, ahead), actual),
                        "in 90% range": ours[0] <= actual <= ours[-1],
                        "above it": actual > ours[-1],
                    }
                )
    return pd.DataFrame(rows)


def summary(rows: pd.DataFrame) -> pd.DataFrame:
    table = rows.drop(columns="product").groupby("horizon").mean()
    table.loc["both"] = table.mean()
    return table.assign(**{"score over naive": table.pop("score") / table.pop("naive")})


def leaving_products_out(corpus: Corpus) -> pd.DataFrame:
    """Each product is scored with the constants, of those tried, that suit the others best."""
    usual = Tuning()
    tried = [usual] + [
        replace(usual, **{each.name: factor * getattr(usual, each.name)})
        for each in fields(usual)
        for factor in RETUNE
        if not any(word in each.name for word in NOT_FROM_COUNTS)
    ]
    results = [outcomes(corpus, tuning) for tuning in tried]
    held_out = []
    for product in results[0]["product"].unique():
        best = min(results, key=lambda rows: rows["score"][rows["product"] != product].sum())
        held_out.append(best[best["product"] == product])
    return summary(pd.concat(held_out))


def gain_from_previous(corpus: Corpus) -> pd.DataFrame:
    """The score for the rest of the test, with the previous release over without."""
    table = {}
    for stage, shares in (("20-40% in", (0.2, 0.3, 0.4)), ("60-80% in", (0.6, 0.8))):
        rows = []
        for before, data in real.consecutive(corpus):
            for past in (data.up_to(round(data.periods * share)) for share in shares):
                rest, actual = data.periods - past.periods, data.total - past.total
                alone, helped = (
                    srgm.forecast(past, p).quantiles(rest, PROBS) for p in (None, before)
                )
                rows.append(
                    [score(alone, actual), score(helped, actual), helped[0] <= actual <= helped[-1]]
                )
        alone, helped, held = np.mean(rows, axis=0)
        table[stage] = {
            "cases": len(rows),
            "score with over without": helped / alone,
            "in 90% range": held,
        }
    return pd.DataFrame(table).T


def rate_statements(corpus: Corpus) -> pd.DataFrame:
    """The true rate is unknown, so the mean of the periods around that time stands in for it."""
    table = {}
    for ahead in (NEARBY // 2, 8):
        rows = []
        for data in corpus.values():
            for past in cuts(data):
                middle = past.periods + ahead
                seen = data.period_counts[middle - NEARBY // 2 : middle + NEARBY // 2]
                if len(seen) == NEARBY and not shortage(past):
                    rows.append(
                        seen.mean() <= srgm.forecast(past).rate_quantiles([0.5, 0.9], middle)
                    )
        table[f"in {ahead} periods"] = [len(rows), *np.mean(rows, axis=0)]
    return pd.DataFrame(table, index=["cases", "50% claim held", "90% claim held"]).T
