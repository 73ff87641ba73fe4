"""The terms on which a release is judged, each in a few words."""

from srgm_dashboard.present import active_filters, formatting, rounding
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.release import Release


def criteria(release: Release) -> list[str]:
    """Such as "Open Majors: at most 10"."""
    data, target = release.data, release.target
    found = [f"{names.open_title(name)}: at most {n:,}" for name, n in target.open_limits.items()]
    if target.rate is not None:
        found.append(f"Target: {rounding.target_rate(data, target)}")
    if target.ceiling is not None:
        span = rounding.span(data, target.ceiling_periods)
        found.append(f"Failures in the next {span}: at most {target.ceiling:,}")
    for kind, least in (("run", target.min_run), ("passed", target.min_passed)):
        if least is not None:
            found.append(f"{names.TITLES[kind]}: at least {rounding.share_asked(least)}")
    if target.max_unverified is not None:
        found.append(f"{names.TITLES['unverified']}: at most {target.max_unverified:,}")
    if target.sign_offs:
        found.append(f"Sign-offs: {', '.join(target.sign_offs)}")
    return found


def planned(release: Release) -> str | None:
    """With its year, so that it reads the same whenever it is read."""
    data, time = release.data, release.target.planned_time
    if time is None:
        return None
    day = release.full.date_at(time - release.full.origin)
    return f"{day.day} {day:%b %Y}" if day else rounding.when(data, time - data.origin)


def described(release: Release) -> dict[str, str]:
    """All that the user chooses and that moves the verdict. Blank is not set."""
    calendar = release.calendar
    kept = [
        "" if calendar.year_end else "no year-end lull",
        calendar.country and f"holidays of {calendar.country}",
        *(f"{lull.start:g} to {lull.end:g} at {lull.share:.0%}" for lull in calendar.lulls),
    ]
    return {
        "criteria": "; ".join(criteria(release)),
        "confidence": formatting.confidence(release.target.confidence),
        "planned date": planned(release) or "",
        "filter": active_filters.kept(release) or "",
        "start": formatting.period_name(release.data, 1) if release.first > 1 else "",
        "previous release": release.previous.name if release.previous else "",
        "waivers": ", ".join(sorted(waiver.key for waiver in release.waivers)),
        "calendar": ", ".join(filter(None, kept)),
        "effort plan": ", ".join(f"{effort:g}" for _, effort in release.effort_plan),
    }
