"""A sketch's changes and its chances, as the room would say them."""

from collections import Counter

from srgm_core.backlog.futures import has_weeks
from srgm_core.release import Assessment, Criterion, Range, Sketch
from srgm_core.release.criteria import COUNTED
from srgm_core.release.sketches import UNCHANGED, Sketched, Trial
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, forecast_cache, what_if

_PACES = {0.5: "half as fast", 1.0: "as now", 2.0: "twice as fast"}


def obstacle(assessment: Assessment) -> str | None:
    """Why nothing can be tried."""
    if any(each.kind in COUNTED for each in assessment.unmatched):
        return "First mend the criterion that cannot be judged, under Edit criteria."
    if assessment.chance is None:
        return "Sign-offs and fixes to verify have no chance to work out. Add another criterion."
    return None


def enough_line(release: Release) -> str | None:
    """For the banner: "To be 90% sure, close 2 more Majors a week, or wait until 6 Sep."."""
    assessment = forecast_cache.assessment(release)
    if assessment.outcome not in ("at_risk", "not_met") or not what_if.enough(assessment):
        return None
    ways = [in_short(assessment, sketch) for sketch in what_if.enough(assessment)]
    goal = "meet the limits" if assessment.is_counted else f"be {_asked(assessment)} sure"
    besides = " The sign-offs are needed too." * bool(assessment.missing_sign_offs)
    return f"To {goal}, {', or '.join(ways[:2])}.{besides if assessment.is_counted else ''}"


def opening(assessment: Assessment) -> str:
    """The line above the smallest changes that would be enough, or the one in their place."""
    if ways := what_if.enough(assessment):
        which = "Any one of these" if len(ways) > 1 else "This"
        if assessment.outcome == "confirm_first":
            return f"If the unsure bugs all count, {which.lower()} would be enough:"
        return f"{which} would be enough:"
    is_sure = what_if.chances(assessment).chance >= assessment.target.confidence
    if assessment.is_green:
        return "No change is needed." if is_sure else "The target is met today, but may not last."
    if assessment.caution == "rising":
        return "Until failures clearly fall, no change here can put the release on track."
    if assessment.caution:
        return "It is too early to rely on these chances."
    if is_sure:
        return "The chance is high enough. No change here settles what the verdict is waiting for."
    if assessment.unmatched:
        return "These chances leave out what cannot be judged."
    if assessment.target.open_limits or assessment.target.has_tests:
        return f"Neither waiting nor working faster makes it {_asked(assessment)} sure."
    return f"No date in the next {rounding.reach(assessment.data)} is {_asked(assessment)} sure."


def ways_table(assessment: Assessment) -> Table | None:
    """For a report: the smallest changes that would be enough."""
    rows = [
        [
            formatting.sentence(in_short(assessment, sketch)),
            _chance(assessment, what_if.chances(assessment, sketch)),
        ]
        for sketch in what_if.enough(assessment)
    ]
    return Table(["What would be enough", "Chance that all criteria hold"], rows) if rows else None


def in_short(assessment: Assessment, sketch: Sketch) -> str:
    """Such as "defer 7 Majors and wait until 6 Sep"."""
    return formatting.listed(changes(assessment, sketch, brief=True))


def changes(assessment: Assessment, sketch: Sketch, brief: bool = False) -> list[str]:
    """Each as a request, such as "close 2 more Majors a week". Bugs are named by key alone."""
    parts = []
    if sketch.planned_time is not None:
        parts.append(_moving(assessment, sketch))
    if sketch.promised:
        parts.append(f"fix {_bugs(assessment, sketch.promised, brief)}")
    if sketch.deferred:
        parts.append(f"defer {_bugs(assessment, sketch.deferred, brief)}")
    if sketch.left_out:
        parts.append(f"leave out {formatting.listed(sketch.left_out)}")
    if sketch.more_closings:
        parts.append(f"close {more_closings(assessment, sketch)}")
    if sketch.fixing != 1:
        parts.append(f"fix {pace(sketch.fixing)}")
    if sketch.testing != 1:
        parts.append(f"test {pace(sketch.testing)}")
    return parts


def summary(assessment: Assessment, sketch: Sketch) -> str:
    """The line above the table, which says that this is no verdict."""
    if sketch == UNCHANGED:
        return "Try a change. It is only a sketch: nothing is saved until you apply it."
    return f"Only a sketch: {in_short(assessment, sketch)}. {_result(assessment, sketch)}"


def recorded(assessment: Assessment, sketch: Sketch) -> list[str]:
    """What a decision keeps of a sketch."""
    if sketch == UNCHANGED:
        return []
    asked = (f"{formatting.sentence(each)}." for each in changes(assessment, sketch))
    return [*asked, _result(assessment, sketch)]


def table(assessment: Assessment, sketch: Sketch) -> Table:
    """Each criterion's chance and the joint one, as things stand and under the sketch."""
    sides = [what_if.chances(assessment)]
    headings = [
        "Criterion",
        f"{formatting.sentence(_on(assessment, sides[0]))} (90% range)",
        "Chance",
    ]
    if sketch != UNCHANGED:
        sides.append(what_if.chances(assessment, sketch))
        headings += [f"What if: {_on(assessment, sides[1])}", "What if: chance"]
    rows = []
    for same in zip(*(side.prospects for side in sides), strict=True):
        rows.append([_title(assessment, same[0].criterion)])
        for side, (criterion, figure, chance) in zip(sides, same, strict=True):
            shown = _chance(assessment, side, chance, criterion)
            rows[-1] += [_figure(assessment, criterion, figure), shown]
    if len(rows) > 1:
        together = (cell for side in sides for cell in ("", _chance(assessment, side)))
        rows.append(["All together", *together])
    return Table(headings, rows)


def day(assessment: Assessment, time: float) -> str:
    """A day of release on the data's axis, as a choice."""
    if time == what_if.days(assessment)[0]:
        return "Today"
    name = formatting.sentence(rounding.when(assessment.data, time))
    return f"{name} (planned)" if time == assessment.planned else name


def pace(factor: float) -> str:
    change = f"{abs(factor - 1):.0%} {'faster' if factor > 1 else 'slower'}"
    return _PACES.get(factor, change)


def more_closings(assessment: Assessment, sketch: Sketch) -> str:
    """What follows "close": "2 more Majors a week", or "3 more bugs" where they are few or due."""
    trial = Trial.of(assessment, Sketch(planned_time=sketch.planned_time))
    limits = [each for each in assessment.criteria if each.scope]
    short = [each for each in limits if (each.chance or 0) < assessment.target.confidence] or limits
    name, weeks = short[0].name if len(short) == 1 else "blocking", trial.weeks
    if weeks and sketch.more_closings >= 1 and weeks >= 1:
        step = "week" if has_weeks(assessment.data) else formatting.period_noun(assessment.data)
        return f"{sketch.more_closings:g} more {_noun(name, sketch.more_closings)} a {step}"
    total = int(sketch.more_closings * (weeks or 1) + 1e-9)
    return f"{total:,} more {_noun(name, total)}{' than expected' if weeks else ''}"


def _result(assessment: Assessment, sketch: Sketch) -> str:
    before, after = what_if.chances(assessment), what_if.chances(assessment, sketch)
    if _is_fact(after):
        return f"Then {'every limit holds' if after.chance else 'a limit is missed'} today."
    was = "" if _is_fact(before) else f", against {_chance(assessment, before)} as things stand"
    return f"That gives {rounding.a_chance(after.chance, assessment.target)}{was}."


def _moving(assessment: Assessment, sketch: Sketch) -> str:
    if (time := Trial.of(assessment, Sketch(planned_time=sketch.planned_time)).time) is None:
        return "release today"
    sooner = assessment.planned is not None and time < assessment.planned
    verb = f"release {'on' if assessment.data.dates else 'by'}" if sooner else "wait until"
    return f"{verb} {rounding.when(assessment.data, time)}"


def _bugs(assessment: Assessment, keys: tuple[str, ...], brief: bool) -> str:
    if not brief or len(keys) == 1:
        return formatting.listed(keys)
    wanted = set(keys)
    severities = Counter(bug.severity for bug in assessment.blocking if bug.key in wanted)
    return f"{len(keys):,} {_noun(next(iter(severities)) if len(severities) == 1 else '', 2)}"


def _noun(name: str, count: float) -> str:
    """Such as "Majors", "High bugs" or "bug"."""
    plural = names.open_title(name).removeprefix("Open ")
    plural = plural if plural.endswith("s") else f"{plural} bugs"
    return plural.removesuffix("s") if count == 1 else plural


def _title(assessment: Assessment, criterion: Criterion) -> str:
    bound = "at least" if criterion.kind in rounding.SHARES else "limit"
    return f"{names.title(assessment, criterion)} ({bound} {rounding.limit(assessment, criterion)})"


def _figure(assessment: Assessment, criterion: Criterion, figure: Range) -> str:
    if criterion.kind == "rate":
        return rounding.with_rate_range(assessment.data, assessment.target, figure)
    if criterion.kind in rounding.SHARES:
        return rounding.with_share_range(figure, criterion.limit)
    if figure.low == figure.high:
        return rounding.count(figure.middle)
    return rounding.with_range(figure)


def _chance(
    assessment: Assessment,
    side: Sketched,
    chance: float | None = None,
    criterion: Criterion | None = None,
) -> str:
    chance = side.chance if chance is None else chance
    if _is_fact(side, criterion):
        return "Met" if chance else "Not met"
    return rounding.percent(chance, assessment.target)


def _is_fact(side: Sketched, criterion: Criterion | None = None) -> bool:
    """Counts that are judged today have no chance."""
    criteria = [criterion] if criterion else [each.criterion for each in side.prospects]
    return side.time is None and all(each.kind in COUNTED and not each.old for each in criteria)


def _on(assessment: Assessment, side: Sketched) -> str:
    if side.time is None:
        return "today"
    return f"{'on' if assessment.data.dates else 'by'} {rounding.when(assessment.data, side.time)}"


def _asked(assessment: Assessment) -> str:
    return formatting.confidence(assessment.target.confidence)
