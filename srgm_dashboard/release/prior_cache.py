"""A release fitted with the previous release's curve, and the checks of that. All are cached."""

import math
from dataclasses import dataclass
from functools import lru_cache, partial

from srgm_core import FailureData, Fit
from srgm_core.fitting.estimate import carry_over
from srgm_core.studies import prior, settling
from srgm_core.studies.prior import CarryOverTest, Hindsight
from srgm_core.studies.settling import Settling
from srgm_dashboard.release import fit_cache
from srgm_dashboard.release.value import Release, Settings

WITH, ALONE = "With the previous release", "This release alone"


@dataclass(frozen=True)
class Carrying:
    """The method with all its inputs but this release's data, so that it can be run again."""

    name: str
    previous: FailureData
    size_ratio: float
    settings: Settings
    start: float
    """The time that a late start skips."""

    def __call__(self, data: FailureData) -> Fit:
        if self.settings.model is None:
            ranking = fit_cache.ranking(self.previous, self.settings)
            if best := prior.best_carried(ranking, partial(self.with_shape, data)):
                return best
        model = self.settings.model or fit_cache.FALLBACK_MODEL
        return self.with_shape(data, fit_cache.fit(self.previous, model, self.settings))

    def with_shape(self, data: FailureData, shape: Fit) -> Fit:
        curve = fit_cache.effort_curve(shape.model.id, self.settings)
        return carry_over(data, shape, self.size_ratio, effort_curve=curve, start=self.start)


@dataclass(frozen=True, eq=False)
class Comparison:
    carried: Fit
    own: Fit
    method: Carrying
    earlier: int
    """The failures before a late start."""

    @property
    def settings(self) -> Settings:
        return self.method.settings

    @property
    def shape(self) -> Fit:
        """The previous release's own fit."""
        return fit_cache.fit(self.method.previous, self.carried.model.id, self.settings)

    @property
    def has_total(self) -> bool:
        return prior.lends_total(self.shape) and math.isfinite(self.carried.total_faults)


def compare(release: Release) -> Comparison:
    previous, known = release.previous, release.prior
    assert previous is not None
    assert known is not None
    start = release.data.origin - release.full.origin
    method = Carrying(previous.name, known, previous.size_ratio, release.settings, start)
    return _compare(release.data, method, release.so_far.total - release.data.total)


@lru_cache(maxsize=32)
def _compare(data: FailureData, method: Carrying, earlier: int) -> Comparison:
    carried = method(data)
    own = fit_cache.fit(data, carried.model.id, method.settings)
    return Comparison(carried, own, method, earlier)


@lru_cache(maxsize=32)
def histories(both: Comparison, with_prior: bool) -> dict[str, Settling]:
    carried, settings = both.carried, both.settings
    cuts = map(carried.data.up_to, fit_cache.checkpoints(carried))
    fits = [both.method.with_shape(cut, both.shape) for cut in cuts]
    quantity = settling.followed_quantity(carried)
    return {
        WITH: fit_cache.follow(fits, quantity, settings, with_prior=with_prior),
        ALONE: fit_cache.history(both.own, settings),
    }


@lru_cache(maxsize=32)
def test(both: Comparison) -> CarryOverTest | None:
    return prior.carry_over_test(both.carried, both.own, both.settings.overdispersion)


@lru_cache(maxsize=32)
def hindsight(both: Comparison, with_prior: bool) -> list[Hindsight]:
    spread = partial(fit_cache.spread, settings=both.settings, with_prior=with_prior)
    return prior.hindsight(both.carried.data, both.method, spread)
