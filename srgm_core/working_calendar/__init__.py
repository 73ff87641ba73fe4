"""When testing runs at its normal pace, and when it does not."""

from srgm_core.working_calendar.lulls import NO_LULLS as NO_LULLS
from srgm_core.working_calendar.lulls import YEAR_END_SHARE as YEAR_END_SHARE
from srgm_core.working_calendar.lulls import Calendar, Lull
from srgm_core.working_calendar.lulls import Stretch as Stretch
from srgm_core.working_calendar.lulls import follows_dates as follows_dates

__all__ = ["Calendar", "Lull"]
