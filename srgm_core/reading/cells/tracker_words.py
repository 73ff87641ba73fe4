"""What the headers and values of an issue export mean. The words are in words/trackers/."""

import re

from srgm_core.reading.cells.word_lists import fold, load

_LISTS = load("trackers")

CREATED = _LISTS["created"]
CHANGED = _LISTS["changed"]
CLOSED = _LISTS["closed"]
OTHER_DATE = _LISTS["other_date"]
EXPORTED = _LISTS["exported"]
KEY = _LISTS["key"]
TITLE = _LISTS["title"]
OWNER = _LISTS["owner"]
LINK = _LISTS["link"]
TYPE = _LISTS["type"]
LABELS = _LISTS["labels"]
RESOLUTION = _LISTS["resolution"]
REASON = _LISTS["reason"]
"""Like a resolution, but an open issue may have one too."""
STATUS = _LISTS["status"]
STATUS_CATEGORY = _LISTS["status_category"]
SEVERITY = _LISTS["severity"]
PRIORITY = _LISTS["priority"]
COMPONENT = _LISTS["component"]
CATEGORY = _LISTS["category"]
"""A component in some trackers, and the type in others."""
AFFECTED_VERSION = _LISTS["affected_version"]
VERSION = _LISTS["version"]
PLANNED_VERSION = _LISTS["planned_version"]
PULL_REQUEST = _LISTS["pull_request"]
UNRELATED = _LISTS["unrelated"]
"""Headers of columns that never say whether an issue is a bug."""
DESCRIBING = TYPE, STATUS, RESOLUTION, SEVERITY, PRIORITY
"""The fields that a list of bugs has, and a list of comments or of work done has not."""

BUG = _LISTS["bug"]
OTHER_TYPE = _LISTS["other_type"]
NOT_A_BUG = _LISTS["not_a_bug"]
PERHAPS_BUG = _LISTS["perhaps_bug"]
PERHAPS_NO_BUG = _LISTS["perhaps_no_bug"]
"""Outcomes that some teams give to a false report, and others to a bug that they live with."""
WISH = _LISTS["wish"]
"""Severities under which Bugzilla and MantisBT file what is no bug."""
RESOLVED = _LISTS["resolved"]
"""States of a bug that is fixed, where a `FINAL` or `VERIFIED` state follows the check."""
FINAL = _LISTS["final"]
VERIFIED = _LISTS["verified"]
AWAITS_CHECK = _LISTS["awaits_check"]
"""Open states of a bug whose fix is waiting for a tester."""
MOVED = _LISTS["moved"]
REOPENED = _LISTS["reopened"]
_FINISHED = _LISTS["finished"]
_OUTCOME = _LISTS["closing_outcome"]
"""They close a bug as its resolution. As its state they may mean that it waits."""
_OPEN, _AT_WORK, _DONE = (_LISTS[name] for name in ("open_state", "at_work", "closed_state"))
_SCOPE = _LISTS["label_scope"]
_PARTS = re.compile(r"\s[-–]\s|[:/(),]|(?i:\s(?:as|of)\s(?=dup|invalid|not|#|\w*-?\d))")
_BETWEEN_CLOSED_WORDS = re.compile(r"\b(?:as|and|of|bug|issue|report|ticket)\b|(?:\w+ )?\d+$|#")
_PLAINLY_WRITTEN = re.compile(r"[\w\s'’.,:;/()\[\]#&–—✅✔☑️-]{1,60}")
_LEVEL_LABEL = re.compile(
    r"(?:severity|sev|priority|prio)(?:\s*[:/_-]+\s*|\s+)(.+)|([ps]\d)(?:\W.*)?", re.IGNORECASE
)


def is_bug_type(name: str) -> bool:
    """ "Bug" and "Production defect" are; "Logic error" is one kind of bug among others."""
    if BUG.equal(name):
        return True
    weak = fold(name).split()[-1:] in (["error"], ["fault"], ["failure"])
    return BUG.within(name) and not weak and not NOT_A_BUG.within(name)


def only_mentions_bugs(name: str) -> bool:
    """ "Bug bash" and "Defect review" may be work about bugs. "Defect - UAT" is a bug."""
    heads = name, _PARTS.split(name)[0], "".join(fold(name).split()[-1:])
    return is_bug_type(name) and " " in name and not any(map(BUG.equal, heads))


def is_other_type(name: str) -> bool:
    return OTHER_TYPE.within(name) and not BUG.within(name)


def is_surely_other_type(name: str) -> bool:
    """ "New Feature" is. "Support escalation" only has such a word in it."""
    last = "".join(fold(name).split()[-1:])
    named = OTHER_TYPE.equal(name) or OTHER_TYPE.equal(last) or fold(name).endswith("backlog item")
    return named and not (BUG.within(name) or PERHAPS_BUG.within(name))


def is_other_type_label(label: str) -> bool:
    return any(map(is_surely_other_type, _unscoped(label))) and any(
        map(OTHER_TYPE.equal, _unscoped(label))
    )


def is_bug_label(label: str) -> bool:
    """The whole label says so, as "kind/bug" does and "area: error handling" does not."""
    scope, scoped, rest = label.partition("::")
    if scoped and BUG.equal(scope) and not NOT_A_BUG.within(rest):
        return True
    return any(map(BUG.equal, _unscoped(label)))


def is_no_bug_label(label: str) -> bool:
    return any(map(NOT_A_BUG.equal, _unscoped(label)))


def is_no_bug_outcome(name: str) -> bool:
    """ "Closed - Duplicate" rejects the report. "Fix rejected" leaves the bug open."""
    parts = _PARTS.split(name)
    if NOT_A_BUG.equal(name):
        return True
    first, _, rest = fold(name).partition(" ")
    if _DONE.equal(first) and NOT_A_BUG.equal(rest):
        return True
    if NOT_A_BUG.equal(first) and (BUG.equal(rest) or rest in ("issue", "report", "ticket")):
        return True
    return any(map(NOT_A_BUG.equal, parts)) and not _AT_WORK.within(name)


def means_closed(state: str) -> bool | None:
    """What a state's words suggest; None if nothing. Only `proves_closed` closes a bug."""
    if _OPEN.equal(state):
        return False
    if _DONE.equal(state) or _OUTCOME.equal(state) or is_no_bug_outcome(state):
        return True
    at_work, done = _AT_WORK.within(state), _DONE.within(state)
    negated = fold(state).split()[:1] in (["not"], ["to"], ["partially"], ["partly"])
    return None if at_work == done or (done and negated) else done


def proves_closed(state: str, as_resolution: bool = False) -> bool:
    """Whether every word says closed, as in "Closed - Won't fix" and not in "Being fixed"."""
    if not _PLAINLY_WRITTEN.fullmatch(state) or _OPEN.equal(state):
        return False
    rest = fold(state)
    if any(kind.equal(state) for kind in (_DONE, NOT_A_BUG, *[_OUTCOME] * as_resolution)):
        return True
    words = _BETWEEN_CLOSED_WORDS.sub(" ", rest).split() if NOT_A_BUG.within(rest) else []
    return _all_closed(rest.lstrip("0123456789 ").split()) or _all_closed(words)


def _all_closed(words: list[str]) -> bool:
    def closed(phrase: str) -> bool:
        return _DONE.equal(phrase) or NOT_A_BUG.equal(phrase)

    return any(
        closed(" ".join(words[:cut])) and (cut == len(words) or _all_closed(words[cut:]))
        for cut in range(len(words), 0, -1)
    )


def is_usual_open_state(state: str) -> bool:
    return _OPEN.equal(state) or _AT_WORK.equal(state)


def is_fix(resolution: str) -> bool:
    return any(kind.equal(resolution) for kind in (RESOLVED, VERIFIED, _FINISHED))


def leaves_outcome_open(state: str) -> bool:
    """Whether the words do not tell if the report was a bug."""
    return bool(state) and (means_closed(state) is None or PERHAPS_NO_BUG.within(state))


def level_in_label(label: str) -> str:
    """ "critical" for "severity: critical", and "P1" for "P1"; else blank."""
    named = _LEVEL_LABEL.fullmatch(label)
    return (named[1] or named[2]) if named else ""


def _unscoped(label: str) -> list[str]:
    """The label without its emoji, and again without a scope such as "type"."""
    words = fold(re.sub(r"(?<!\S):\w+:(?!\S)", " ", label)).split() or fold(label).split()
    return [
        " ".join(words[cut:])
        for cut in range(min(len(words), 3))
        if not cut or _SCOPE.equal(" ".join(words[:cut]))
    ]
