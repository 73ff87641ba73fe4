"""One line for each saved release: how it stands, without opening it."""

from dataclasses import dataclass

from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.charts import theme
from srgm_dashboard.present.meeting import cautions, terms, verdict
from srgm_dashboard.release import Release, forecast_cache

TREND_PERIODS = 26
_URGENCY = {"at_risk": 0, "too_early": 1, "on_track": 2, "met": 3}


@dataclass(frozen=True)
class Standing:
    verdict: str | None
    label: str
    tone: str
    chance: float | None
    chance_shown: str
    planned: str
    scope: str
    trend: list[float]
    """Failures in the latest periods."""

    @property
    def urgency(self) -> tuple[int, float]:
        """Sorts those at risk first, and among them the least likely."""
        return _URGENCY.get(self.verdict or "", len(_URGENCY)), self.chance or 0


def standing(release: Release) -> Standing:
    scope = formatting.sentence(cautions.scope(release))
    facts = (
        terms.planned(release) or "",
        f"A look back: {cautions.scope(release)}" if release.looks_back else scope,
        theme.bar_heights(release.data)[-TREND_PERIODS:].round(3).tolist(),
    )
    if not release.target.is_set:
        return Standing(None, verdict.LABELS[None], "info", None, "", *facts)
    headline, chance = verdict.of(release), verdict.chance(forecast_cache.assessment(release))
    shown = "" if chance is None else rounding.percent(chance, release.target)
    return Standing(headline.verdict, headline.label, headline.tone, chance, shown, *facts)
