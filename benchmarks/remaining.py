"""Does the range for the faults that remain hold on real releases, and is it ever finite?

Only the bugs reported by a release's last week are known, so each exceedance is a certain one,
and the true share can only be higher.
"""

import argparse
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import srgm_dashboard  # noqa: F401 - keeps BLAS to one thread, before NumPy loads

# isort: split
import numpy as np
import pandas as pd

import srgm_core as srgm
from srgm_core import intervals
from srgm_core.comparison.remaining import has_run_its_course
from srgm_core.data.arrays import Ints
from srgm_core.fitting.estimate import carry_over
from srgm_core.studies import prior

DEFAULT_FOLDER = Path(__file__).resolve().parents[2] / "shared" / "releases"
CUTS, EARLY_CUTS, KNOWN_AFTER = (8, 14, 22, 32, 46), (8, 22), 26
LEVEL = 0.95
QUIET_WEEKS = 12
METHODS = ("the best model alone", "allowing for the choice of model")


def weekly_counts(folder: Path) -> Iterator[tuple[str, Ints]]:
    """`index.csv` gives each release's file, first day and weeks; a file has a `created` column."""
    for entry in pd.read_csv(folder / "index.csv").itertuples():
        created = pd.to_datetime(pd.read_csv(folder / entry.file)["created"])
        weeks = (created - pd.Timestamp(entry.start)).dt.days // 7
        yield entry.file, np.bincount(weeks, minlength=entry.weeks)


def outcomes(folder: Path, every: int = 1) -> pd.DataFrame:
    """A row for each cut. The cuts are fixed in advance, and chosen by their past alone."""
    rows = []
    for name, counts in list(weekly_counts(folder))[::every]:
        for cut in _cuts(counts, CUTS):
            past = counts[:cut]
            data = srgm.FailureData.from_counts(past)
            ranking = srgm.compare(data)
            assert ranking.best is not None
            alone = intervals.uncertainty(ranking.best, LEVEL)
            own = float(alone.counts(intervals.quantities.REMAINING)[1])
            rows.append(
                {
                    "family": "eclipse" if name.startswith("eclipse") else "jira",
                    "found": data.total,
                    "later": counts[cut:].sum(),
                    "active": past[-4:].sum() >= 2,
                    "run its course": has_run_its_course(data),
                    "silent": cut > QUIET_WEEKS and not past[-QUIET_WEEKS:].any(),
                    **dict(zip(METHODS, (own, ranking.remaining(LEVEL)[1]), strict=True)),
                }
            )
    return pd.DataFrame(rows)


def with_previous(folder: Path, every: int = 1) -> pd.Series:
    """Each release with the last of its kind, main or service, as that stood on the day."""
    index = pd.read_csv(folder / "index.csv", parse_dates=["start"]).set_index("file")["start"]
    counts, rows = dict(weekly_counts(folder)), []
    latest: dict[tuple[str, bool], str] = {}
    for number, name in enumerate(index.sort_values().index):
        project, version = name.removesuffix(".csv").rsplit("_", 1)
        kind = project, set(version.split(".")[2:]) <= {"0"}
        before, latest[kind] = latest.get(kind), name
        if before is None or number % every:
            continue
        for cut in _cuts(counts[name], EARLY_CUTS):
            known = (index[name] - index[before]).days // 7 + cut
            data, previous = map(
                srgm.FailureData.from_counts, (counts[name][:cut], counts[before][:known])
            )
            rows.append({"later": counts[name][cut:].sum(), "end": _lent_end(data, previous)})
    cuts = pd.DataFrame(rows)
    lent = cuts.dropna()
    exceeded = (lent["later"] > lent["end"]).mean()
    return pd.Series({"cuts": len(cuts), "lent a total": len(lent), "exceeded, of those": exceeded})


def _lent_end(data: srgm.FailureData, previous: srgm.FailureData) -> float:
    if not prior.levelled_off(previous):
        return np.nan
    fit = prior.best_carried(srgm.compare(previous), partial(carry_over, data))
    if not (fit and fit.prior and prior.lends_total(fit.prior)):
        return np.nan
    spread = intervals.uncertainty(fit, LEVEL, prior_uncertainty=True)
    return float(spread.counts(intervals.quantities.REMAINING)[1])


def _cuts(counts: Ints, weeks: tuple[int, ...]) -> list[int]:
    return [cut for cut in weeks if cut + KNOWN_AFTER <= len(counts) and counts[:cut].sum() >= 10]


def summary(cuts: pd.DataFrame) -> pd.DataFrame:
    groups = {
        "all cuts": cuts,
        "two bugs in the last four weeks": cuts[cuts["active"]],
        "run its course": cuts[cuts["run its course"]],
        f"none for {QUIET_WEEKS} weeks": cuts[cuts["silent"]],
        **{f"{family} only": own for family, own in cuts.groupby("family")},
    }
    rows = {}
    for group, own in groups.items():
        for method in METHODS:
            finite, exceeded = np.isfinite(own[method]), own["later"] > own[method]
            rows[group, method] = {
                "cuts": len(own),
                "finite": finite.mean(),
                "exceeded": exceeded.mean(),
                "exceeded, of the finite": exceeded[finite].mean(),
                "median end / found": (own[method] / own["found"])[finite].median(),
            }
    return pd.DataFrame(rows).T


def measure(folder: Path = DEFAULT_FOLDER, every: int = 1) -> str:
    if not (folder / "index.csv").is_file():
        return f"Skipped: there are no real releases in {folder}."
    alone, lent = summary(outcomes(folder, every)), with_previous(folder, every)
    return f"{alone.round(3).to_string()}\n\nWith the previous release\n{lent.round(3).to_string()}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.remaining", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=DEFAULT_FOLDER)
    parser.add_argument("--every", type=int, default=1, help="take only every Nth release")
    arguments = parser.parse_args()
    print(measure(arguments.folder, arguments.every))
