"""How far a fit's estimates may be off, if its model is right."""

from srgm_core.data.dispersion import Dispersion
from srgm_core.fitting.fitted import Fitted
from srgm_core.intervals.bootstrap import Bootstrap
from srgm_core.intervals.profile import Profile
from srgm_core.intervals.quantities import Quantity, named
from srgm_core.intervals.spread import IntervalMethod, Spread
from srgm_core.intervals.wald import Wald

__all__ = ["IntervalMethod", "Quantity", "Spread", "named", "uncertainty"]


def uncertainty(
    fit: Fitted,
    level: float = 0.95,
    method: IntervalMethod = "profile",
    overdispersion: bool = True,
    prior_uncertainty: bool = False,
) -> Spread:
    """The ranges of a fit that has a curve. At a limit of the model they are the profile's."""
    if method not in ("profile", "wald", "bootstrap"):
        raise ValueError(f"There is no method {method!r}. Choose profile, wald or bootstrap.")
    if not 0 < level < 1:
        raise ValueError(f"The level must lie between 0 and 1, not {level}.")
    settings = (fit, level, fit.dispersion if overdispersion else Dispersion(), prior_uncertainty)
    if method == "bootstrap" and fit.status == "converged":
        return Bootstrap(*settings)
    if method == "wald" and (wald := Wald(*settings)).applies:
        return wald
    return Profile(*settings)
