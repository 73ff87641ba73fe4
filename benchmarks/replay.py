"""Replay real releases at cuts fixed in advance, and score the forecast beside a simple rule."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import corpus as real
from benchmarks import releases as real_releases
from benchmarks.corpus import Corpus
from benchmarks.forecasts import PROBS, gain_from_previous, naive, score
from benchmarks.releases import RealRelease
from srgm_core import FailureData
from srgm_core.forecasting.build import build
from srgm_core.forecasting.tuning import Tuning
from srgm_core.working_calendar import NO_LULLS, Calendar

CUTS, EARLY_CUTS = (8, 14, 22, 32, 46), (4, 8, 14, 22)
MONTH, QUARTER, HALF_YEAR = 4, 12, 26
FEWEST_FOUND, FEWEST_LATELY = 10, 2
NO_RELEASES = "Skipped: there are no real releases. Name their folder with --releases."
RIVALS = {
    "After New Year": [Tuning(lull_doubt=doubt) for doubt in (0.5, 2.0)],
    "With the previous release": [
        Tuning(inherited_trust=1.0),
        Tuning(inherited_share=0.7, inherited_stretch=0.4),
    ],
    "Effort, no plan": [
        Tuning(weak_effort=0.25),
        Tuning(effort_doubt=0.0),
        Tuning(effort_persistence=0.5),
    ],
}
"""Other values of the constants that were chosen on each question."""


@dataclass(frozen=True)
class Case:
    """One forecast: of `data` as it stood at `cut`, for each question's periods ahead."""

    family: str
    data: FailureData
    cut: int
    questions: tuple[tuple[str, int], ...]
    prior: FailureData | tuple[FailureData, ...] | None = None
    effort: float | tuple[float, ...] | None = None
    calendar: Calendar | None = None


def tables(corpus_folder: Path, folder: Path) -> Iterator[tuple[str, pd.DataFrame | str]]:
    corpus, releases = real.load(corpus_folder), real_releases.load(folder)
    if not releases:
        yield "The replay", NO_RELEASES
        return
    cases = [
        *new_bugs(releases),
        *after_new_year(releases),
        *with_previous(releases),
        *in_test_phases(corpus),
        *with_effort(real_releases.with_effort(corpus_folder, folder / "effort")),
    ]
    rows = outcomes(cases)
    yield "The replay", summary(rows)
    by_family = summary(
        rows[rows["family"].isin({each.family for each in releases})], ("question", "family")
    )
    yield "Its score in each family", by_family["score"].unstack(sort=False)
    yield "Leaving out whole families", leaving_families_out(cases, rows)
    if any(real.consecutive(corpus)):
        yield "The previous release, in the real series", gain_from_previous(corpus)


def leaving_families_out(cases: list[Case], usual: pd.DataFrame) -> pd.DataFrame:
    """Each family is scored with the constants, of those tried, that suit the others best."""
    held_out = []
    for question, rivals in RIVALS.items():
        own = [case for case in cases if case.questions[0][0] == question]
        tried = [usual[usual["question"] == question], *(outcomes(own, each) for each in rivals)]
        for family in {case.family for case in own}:
            best = min(tried, key=lambda rows: rows["ours"][rows["family"] != family].sum())
            held_out.append(best[best["family"] == family])
    return summary(pd.concat(held_out))


def new_bugs(releases: list[RealRelease]) -> Iterator[Case]:
    asked = ("New bugs", MONTH), ("New bugs", QUARTER), ("New bugs in half a year", HALF_YEAR)
    for release in releases:
        for cut in CUTS:
            if _is_alive(release.data, cut):
                yield Case(release.family, release.data, cut, asked)


def after_new_year(releases: list[RealRelease]) -> Iterator[Case]:
    for release in releases:
        for cut, sunday in enumerate(release.data.dates or (), 1):
            if (
                cut >= CUTS[0]
                and sunday.month == 1
                and sunday.day <= 7
                and _is_alive(release.data, cut)
            ):
                case = Case(release.family, release.data, cut, _soon("After New Year"))
                yield case
                yield replace(
                    case, questions=_soon("After New Year, calendar off"), calendar=NO_LULLS
                )


def with_previous(releases: list[RealRelease]) -> Iterator[Case]:
    """Earlier releases are known only as they stood on the day."""
    for release, earlier in real_releases.with_forerunners(releases):
        for cut in (cut for cut in EARLY_CUTS if cut + QUARTER <= release.data.periods):
            today = release.data.date_at(cut)
            assert today is not None
            known = [data for each in earlier if (data := each.as_known(today))]
            if _is_alive(release.data, cut) and known[0].periods >= cut + QUARTER:
                case = Case(
                    release.family, release.data, cut, _soon("Without the previous release")
                )
                yield case
                yield replace(case, questions=_soon("With the previous release"), prior=known[0])
                yield replace(
                    case, questions=_soon("With all earlier releases"), prior=tuple(known)
                )


def in_test_phases(corpus: Corpus) -> Iterator[Case]:
    for name, data in corpus.items():
        for cut in range(CUTS[0], data.periods, MONTH):
            if not name.startswith("eclipse") and _is_alive(data, cut):
                yield Case(real.product(name), data, cut, _soon("Test phases"))


def with_effort(series: Corpus) -> Iterator[Case]:
    for name, data in series.items():
        assert data.effort is not None
        for cut in range(6, data.periods - MONTH + 1):
            plan = data.effort[cut : cut + MONTH]
            if data.cumulative[cut - 1] >= FEWEST_FOUND and plan.any():
                for question, effort in (
                    ("Effort, no plan", None),
                    ("Effort, planned on average", float(plan.mean())),
                    ("Effort, planned by period", tuple(plan.tolist())),
                ):
                    yield Case(real.product(name), data, cut, ((question, MONTH),), effort=effort)


def outcomes(cases: Iterable[Case], tuning: Tuning | None = None) -> pd.DataFrame:
    rows = []
    for case in cases:
        past = case.data.up_to(case.cut)
        asked = [each for each in case.questions if case.cut + each[1] <= case.data.periods]
        forecast = build(
            past,
            case.prior,
            future_effort=case.effort,
            calendar=case.calendar,
            horizon=max(ahead for _, ahead in asked),
            tuning=tuning,
        )
        for question, ahead in asked:
            actual = int(case.data.cumulative[case.cut + ahead - 1]) - past.total
            ours = forecast.quantiles(ahead, PROBS)
            rows.append(
                {
                    "question": question,
                    "family": case.family,
                    "ours": score(ours, actual),
                    "rule": score(naive(past, ahead), actual),
                    "in 90% range": ours[0] <= actual <= ours[-1],
                    "above it": actual > ours[-1],
                    "over the middle": (1 + np.sign(actual - ours[len(PROBS) // 2])) / 2,
                }
            )
    return pd.DataFrame(rows)


def summary(rows: pd.DataFrame, by: tuple[str, ...] = ("question",)) -> pd.DataFrame:
    groups = rows.groupby(list(by), sort=False)
    table = groups.mean(numeric_only=True)
    table.insert(0, "score", table.pop("ours") / table.pop("rule"))
    table.insert(0, "forecasts", groups.size())
    return table


def _soon(question: str) -> tuple[tuple[str, int], ...]:
    return (question, MONTH), (question, QUARTER)


def _is_alive(data: FailureData, cut: int) -> bool:
    """Judged from the past alone: choosing by what came later would bias the score."""
    past = data.period_counts[:cut]
    enough = past.sum() >= FEWEST_FOUND and past[-MONTH:].sum() >= FEWEST_LATELY
    return bool(enough) and cut + MONTH <= data.periods
