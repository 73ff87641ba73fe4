"""The eleven models that pysrat also has, fitted by both."""

import gc
import time
import warnings

import pandas as pd
from pysrat.data.nhpp import NHPPData
from pysrat.nhpp import models as peer

import srgm_core as srgm
from benchmarks.corpus import Corpus
from srgm_dashboard.release import samples

MODELS = {
    "goel_okumoto": peer.ExponentialNHPP,
    "gamma": peer.GammaNHPP,
    "pareto": peer.Pareto2NHPP,
    "truncated_normal": peer.TruncatedNormalNHPP,
    "lognormal": peer.LogNormalNHPP,
    "inflection_s": peer.TruncatedLogisticNHPP,
    "loglogistic": peer.LogLogisticNHPP,
    "truncated_gumbel_max": peer.TruncatedExtremeValueMaxNHPP,
    "frechet": peer.LogExtremeValueMaxNHPP,
    "truncated_gumbel_min": peer.TruncatedExtremeValueMinNHPP,
    "weibull": peer.LogExtremeValueMinNHPP,
}
REPEATS = 9


def seconds(data: srgm.FailureData) -> pd.DataFrame:
    """CPU time for each model."""
    theirs = NHPPData.from_intervals(counts=data.period_counts.tolist())
    rows = {}
    # A full collection takes as long as fifty of our fits, and would fall on either side by chance.
    gc.collect()
    for name, model in MODELS.items():
        start = time.process_time()
        srgm.fit(data, name)
        middle = time.process_time()
        with warnings.catch_warnings(action="ignore"):
            model().fit(theirs)
        rows[name] = {"ours": middle - start, "pysrat": time.process_time() - middle}
    return pd.DataFrame(rows).T


def on_telecom() -> pd.DataFrame:
    data = samples.load(samples.DEFAULT).full
    return _compared(pd.concat(seconds(data) for _ in range(REPEATS)).groupby(level=0).median())


def on_corpus(corpus: Corpus) -> pd.DataFrame:
    return _compared(pd.concat(map(seconds, corpus.values())).groupby(level=0).sum())


def _compared(table: pd.DataFrame) -> pd.DataFrame:
    table.loc["all eleven"] = table.sum()
    return (
        (1000 * table)
        .add_suffix(", ms")
        .assign(**{"times faster": table["pysrat"] / table["ours"]})
    )
