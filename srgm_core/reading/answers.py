"""The questions that settle an unsure bug, or a file that may be cut short."""

from collections.abc import Iterable

from srgm_core.data import notes, severities
from srgm_core.data.bugs import Bugs, Doubt
from srgm_core.reading.findings import NOTHING, Findings
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Answer, Question
from srgm_core.reading.wording import some

QUIET_END = "quiet_end"
"""The time from the last new bug to the export was taken for testing. It proves no low rate."""
EARLY_END = "early_end"
"""The export runs on after the day on which testing was taken to end."""
_YES_OR_NO = {
    "type": ("type", "Is {value} a bug?", "A bug", "Not a bug"),
    "no_type": ("type", "Are issues with no type bugs?", "Bugs", "Not bugs"),
    "version": ("version", "Do open bugs of {value} count here?", "Count them", "Leave them out"),
    "no_version": (
        "version",
        "Do open bugs with no version count here?",
        "Count them",
        "Leave them out",
    ),
    "new_severity": ("severity", "Does the severity {value} count?", "Count it", "Leave it out"),
    "new_component": ("component", "Does the component {value} count?", "Count it", "Leave it out"),
}


def questions_about(bugs: Bugs, doubts: Iterable[Doubt] | None = None) -> tuple[Question, ...]:
    """One question for each value behind these doubts, or behind all. The safe answer is first."""
    groups: dict[tuple[str, ...], list[Doubt]] = {}
    for doubt in bugs.doubts if doubts is None else doubts:
        subject = (doubt.reason,) if doubt.option == "bug_as" else (doubt.reason, doubt.value)
        groups.setdefault(subject, []).append(doubt)
    return tuple(_question(bugs, group) for group in groups.values())


def question_about_note(note: notes.Note) -> Question | None:
    """The question that lifts a note; None if no answer can."""
    answers: tuple[tuple[Answer, str], ...]
    if note.code in (notes.STATED_TOTAL, notes.EXPORT_CAP, notes.MORE_BUGS):
        answers = ("no", "No, some are missing"), ("yes", "Yes, it is complete")
        brief = "Were all bugs read?"
        return Question(f"{note.text} {brief}", "complete", answers, brief=brief)
    if note.code in (QUIET_END, EARLY_END):
        last = note.fact("last_bug")
        answers = ("yes", "Testing went on"), ("no", f"It ended on {last}")
        answers = answers if note.code == QUIET_END else answers[::-1]
        brief = f"No new bug since {last}. Did testing go on until {note.fact('until')}?"
        return Question(note.text, "testing_went_on", answers, brief=brief)
    return None


def raising(note: notes.Note) -> Findings:
    """The note, and the question that lifts it."""
    return Findings(notes=(note,), questions=tuple(filter(None, [question_about_note(note)])))


def incomplete(signs: tuple[notes.Note, ...], options: ReadOptions) -> Findings:
    """Signs that a file lacks bugs. They stand until the user says that it is complete."""
    if not signs or options.complete == "yes":
        return NOTHING
    questions = raising(signs[0]).questions if options.complete is None else ()
    return Findings(notes=signs, questions=questions, warnings=tuple(own.text for own in signs))


def _question(bugs: Bugs, doubts: list[Doubt]) -> Question:
    first = doubts[0]
    value, shown = first.value, f"“{first.value or 'blank'}”"
    answers: list[tuple[Answer, str]]
    if first.option == "bug_as":
        keys = list(dict.fromkeys(doubt.value for doubt in doubts))
        text = f"Open or closed? {some(keys, 5)}: {'for each, ' * (len(keys) > 1)}{first.text}."
        answers = [
            (tuple(f"{key}={state}" for key in keys), state.capitalize())
            for state in ("open", "closed")
        ]
    elif first.option == "state_as":
        subject = f"a bug that is {shown}" if value else "a bug with a closing date but no state"
        text = f"Is {subject} open or closed?"
        answers = [(f"{value}={state}", state.capitalize()) for state in ("open", "closed")]
    elif first.of_severity:
        text = (
            f"What does {shown} count as?" if value else "What do bugs with no severity count as?"
        )
        answers = [(f"{value}={level}", level) for level in _scale(bugs)]
        answers.append((f"{value}={value or severities.NO_SEVERITY}", "None of these"))
    else:
        field, asking, yes, no = _YES_OR_NO[first.reason]
        text = asking.format(value=shown)
        answers = [(f"{field}:{value}=yes", yes), (f"{field}:{value}=no", no)]
    return Question(text, first.option, tuple(answers))


def _scale(bugs: Bugs) -> tuple[str, ...]:
    """The file's own levels, and those above them on a standard scale, which a limit may name."""
    closed = (
        name for name, is_open in zip(bugs.severities, bugs.is_open, strict=True) if not is_open
    )
    used = sorted(set(bugs.severities) - severities.off_scale(bugs.severities, closed))
    worst = min((rank for name in used if (rank := severities.rank(name)) is not None), default=0)
    above = [
        name for name in severities.unused_levels(used) if (severities.rank(name) or 0) < worst
    ]
    return severities.worst_first([*used, *above])
