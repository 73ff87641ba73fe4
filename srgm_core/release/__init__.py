"""The release decision: a target, the verdict on it, and the forecast's track record."""

from srgm_core.release.assessment import Assessment, Range, Reason, Verdict, assess
from srgm_core.release.blocking import BlockingBug
from srgm_core.release.changes import BugChanges, ChangedBug, bug_changes
from srgm_core.release.criteria import Criterion, usual_limits, with_changes
from srgm_core.release.judging import judge
from srgm_core.release.links import bug_link
from srgm_core.release.open_record import open_track_records
from srgm_core.release.outlook import Outlook, open_outlook, outlook_of
from srgm_core.release.record import Change, Check, TrackRecord, change_between, track_record
from srgm_core.release.remedies import Remedies, enough, what_would_it_take
from srgm_core.release.rules import Outcome
from srgm_core.release.sign_offs import SignOff
from srgm_core.release.sketches import Sketch, what_if
from srgm_core.release.target import Target

__all__ = [
    "Assessment",
    "BlockingBug",
    "BugChanges",
    "Change",
    "ChangedBug",
    "Check",
    "Criterion",
    "Outcome",
    "Outlook",
    "Range",
    "Reason",
    "Remedies",
    "SignOff",
    "Sketch",
    "Target",
    "TrackRecord",
    "Verdict",
    "assess",
    "bug_changes",
    "bug_link",
    "change_between",
    "enough",
    "judge",
    "open_outlook",
    "open_track_records",
    "outlook_of",
    "track_record",
    "usual_limits",
    "what_if",
    "what_would_it_take",
    "with_changes",
]
