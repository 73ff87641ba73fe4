"""What changed since the last recorded decision, or else with the latest period, and why."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from srgm_core import DataError, FailureData
from srgm_core.reading import ReadOptions
from srgm_core.release.record import Change
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.history import decisions, screen
from srgm_dashboard.present.open_bugs import changes as bugs
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, decision, forecast_cache
from srgm_dashboard.release.decision import CHOICES, Decision, Screen

_OF_TARGET = {"criteria", "confidence", "planned date"}
_READING, _NOTHING = "how the file is read", "nothing has changed"


def news(release: Release, recorded: Sequence[Decision] = ()) -> str | None:
    """It says first whether the verdict changed. None while there is nothing to compare with."""
    last, own = compared_with(release, recorded), decision.latest(recorded)
    said = [_since_decision(release, last) if last else _since_period(release)]
    if own and own is not last and not release.looks_back:
        said.append(f"Since today's decision ({CHOICES[own.choice].lower()}), {_NOTHING}.")
    return formatting.joined(*said) or None


def compared_with(release: Release, recorded: Sequence[Decision]) -> Decision | None:
    """This meeting's own decision only once something has changed after it."""
    last, own = bugs.last_meeting(release, recorded), decision.latest(recorded)
    moved_on = own and own is not last and not release.looks_back and _what_moved(release, own)
    return own if moved_on else last


def _since_period(release: Release) -> str | None:
    if (earlier := _period_before(release)) is None:
        return None
    then, now = screen.of(earlier), screen.of(release)
    change = forecast_cache.change(release)
    assert change is not None
    comparable = not release.shipped and (then.label == now.label or change.verdict_changed)
    moved = (comparable and _verdict_movement(then, now)) or _rate_movement(change)
    said = [_latest_period(change), f"{formatting.sentence(moved)}."]
    return " ".join(reversed(said) if comparable and change.verdict_changed else said)


def table(release: Release, recorded: Sequence[Decision] = ()) -> Table | None:
    """Then and now, side by side."""
    now = screen.of(release)
    if last := compared_with(release, recorded):
        then = last.screen
        headings = [f"Recorded on {decisions.day(last)}, {then.period}", f"Now, {now.period}"]
        changed = [name for name in _changed_terms(then, now) if name in now.terms]
    elif earlier := _period_before(release):
        then = screen.of(earlier)
        headings, changed = [f"As of {then.period}", f"As of {now.period}"], []
    else:
        return None
    if release.shipped:
        then, now = _unjudged(then), _unjudged(now)
    old, new = (_rows(side, changed, with_sign_offs=last is not None) for side in (then, now))
    rows = [[name, old.get(name, ""), new.get(name, "")] for name in new | old]
    return Table(["Figure", *headings], [row for row in rows if row[1] or row[2]])


def _period_before(release: Release) -> Release | None:
    return None if release.data.periods < 2 else replace(release, last=release.last_period - 1)


def _rows(side: Screen, terms: list[str], with_sign_offs: bool) -> dict[str, str]:
    chances = {
        formatting.sentence(name): decisions.percent(side, time)
        for time, name in decisions.CHANCES.items()
    }
    signed = {f"Sign-off: {item}": by or "missing" for item, by in side.sign_offs.items()}
    # Format 2 has the verdict among its figures, with a chance that may be for another time.
    figures = {name: text for name, text in side.figures.items() if name != "Verdict"}
    return {
        "Verdict": side.label if side.verdict else "",
        **chances,
        **figures,
        "Tests": side.tests,
        **(signed if with_sign_offs else {}),
        **{formatting.sentence(name): side.terms.get(name) or "none" for name in terms},
    }


def _latest_period(change: Change) -> str:
    data, latest = change.after.data, change.latest
    name = (
        formatting.period_name(data, data.periods) if data.period_length == 1 else "the last period"
    )
    side = "within" if latest.held else "above" if latest.above else "below"
    return (
        f"{formatting.sentence(name)} brought {formatting.exact_failures(latest.actual)}, "
        f"{side} the forecast of {rounding.count_range(latest.expected)}."
    )


def _rate_movement(change: Change) -> str:
    data, target = change.after.data, change.after.target
    old, new = (
        rounding.rate_range(data, target, each.rate_now)[0]
        for each in (change.before, change.after)
    )
    return f"the {'MTBF' if rounding.in_mtbf(data, target) else 'rate'} {_went(old, new)}"


def _verdict_movement(then: Screen, now: Screen) -> str | None:
    """A chance is compared only with the chance for the same time."""
    said = []
    if then.label != now.label:
        said.append(f"the verdict went from “{then.label}” to “{now.label}”")
    if time := decisions.shared_time(then, now):
        old, new = (decisions.percent(side, time) for side in (then, now))
        said.append(f"the {decisions.CHANCES[time]} {_went(old, new)}")
    return ", and ".join(said) or (now.verdict and f"the verdict is still “{now.label}”")


def _went(old: str, new: str) -> str:
    if old != new:
        return f"went from {old} to {new}"
    return f"stayed at {new}" if new[:1].isdigit() else f"stayed {new}"


def _since_decision(release: Release, last: Decision) -> str:
    opening = f"Since the decision of {decisions.day(last)} ({CHOICES[last.choice].lower()})"
    return f"{opening}, {_what_moved(release, last) or f'{_NOTHING}.'}"


def _what_moved(release: Release, last: Decision) -> str | None:
    """What moved since a decision, and why; None if nothing did."""
    then, now = last.screen, screen.of(release)
    if release.shipped:
        then, now = _unjudged(then), _unjudged(now)
    changed = _changed_terms(then, now)
    data = _data_change(release, last, now, changed)
    causes = [
        data,
        "new test results" if then.tests != now.tests and not data else None,
        f"a change of {formatting.listed(changed)}" if changed else None,
    ]
    signed, moved = _sign_off_changes(then, now), _verdict_movement(then, now)
    if not (any(causes) or signed or _verdicts_differ(then, now)):
        return None
    if then.product_version != now.product_version:
        causes.append(f"version {now.product_version} of this program")
    why = formatting.listed([cause for cause in causes if cause])
    lead = f"{moved}{why and f', with {why}'}." if moved else f"there is {why or 'no new data'}."
    said = [lead, *signed]
    if data and changed and (alone := _on_old_terms(release, then, now, changed)):
        said.append(f"The data alone would have made it {alone}.")
    return " ".join(said)


def _unjudged(side: Screen) -> Screen:
    """A shipped release's verdict is frozen, so no later one is compared."""
    return replace(side, verdict=None, label="", chances={})


def _verdicts_differ(then: Screen, now: Screen) -> bool:
    time = decisions.shared_time(then, now)
    chances = time and decisions.percent(then, time) != decisions.percent(now, time)
    return then.label != now.label or bool(chances)


def _sign_off_changes(then: Screen, now: Screen) -> list[str]:
    signed = [item for item, by in now.sign_offs.items() if by and not then.sign_offs.get(item)]
    undone = [item for item, by in now.sign_offs.items() if not by and then.sign_offs.get(item)]
    kinds = {"Signed off": signed, "No longer signed off": undone}
    return [f"{kind}: {formatting.listed(items)}." for kind, items in kinds.items() if items]


def _changed_terms(then: Screen, now: Screen) -> list[str]:
    """By their values where a decision has those, since another version may word them otherwise."""
    differs = {name: then.terms.get(name, text) != text for name, text in now.terms.items()}
    old, new = decisions.target_of(then), decisions.target_of(now)
    if old and new and then.data_start == now.data_start:
        differs["criteria"] = new != replace(
            old, planned_time=new.planned_time, confidence=new.confidence, as_mtbf=new.as_mtbf
        )
        differs["confidence"] = old.confidence != new.confidence
    if not differs.get("filter"):
        differs[_READING] = _corrections(then) != _corrections(now)
    return [name for name, changed in differs.items() if changed]


def _corrections(side: Screen) -> ReadOptions | None:
    """Without what a newer export moves by itself, and what the terms name apart."""
    try:
        options = ReadOptions.from_json(side.reading)
    except DataError:
        return None
    return options.for_newer_file().without("severities", "components", "titles")


def _data_change(release: Release, last: Decision, now: Screen, changed: list[str]) -> str | None:
    then, data = last.data, release.full
    if then is None:
        return "other data" if last.screen.data_end != now.data_end else None
    if then.dates and data.dates:
        later = float((data.dates[-1] - then.dates[-1]).days)
    else:
        later = data.origin + data.end - then.origin - then.end if then.unit == data.unit else 0
    if later:
        return "new data" if later > 0 else f"the data taken back to {now.period}"
    # A filter or a correction changes the counts too, without any news.
    if {"filter", _READING} & set(changed) or _facts(then) == _facts(data):
        return None
    return "new data" if data.bugs else "corrected data"


def _facts(data: FailureData) -> list[Any]:
    """What was observed, without the notes and details that a later version reads besides."""
    columns = [data.ends, data.period_counts, data.times, data.effort, *data.open_counts.values()]
    facts: list[Any] = [None if each is None else each.tolist() for each in columns]
    if bugs := data.bugs:
        facts += [sorted(zip(bugs.keys, bugs.severities, bugs.closed.tolist(), strict=True))]
    return facts


def _on_old_terms(release: Release, then: Screen, now: Screen, changed: list[str]) -> str | None:
    """Today's chance by the recorded criteria and date, where only those have changed."""
    target, time = decisions.target_of(then), decisions.shared_time(then, now)
    if not (target and time and then.data_start == now.data_start and set(changed) <= _OF_TARGET):
        return None
    chance = screen.chances(forecast_cache.assessment(replace(release, target=target))).get(time)
    return None if chance is None else rounding.percent(chance, target)
