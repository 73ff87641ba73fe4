"""The saved release that `srgm report --saved` judges, with any newer data."""

from argparse import Namespace
from datetime import date
from functools import partial

from srgm_core import DataError
from srgm_core.reading import Reading, ReadOptions, interpret
from srgm_core.release import bug_changes
from srgm_dashboard.cli import fetch, from_file, read_flags
from srgm_dashboard.present import difference, formatting, spreadsheet
from srgm_dashboard.present.open_bugs import changes
from srgm_dashboard.release import Release
from srgm_dashboard.release.edits import updating
from srgm_dashboard.release.edits.updating import Update
from srgm_dashboard.store import Store, draft, opening
from srgm_dashboard.trackers import handover


def subject(arguments: Namespace) -> from_file.Subject:
    store = Store()
    opened = opening.by_name(store, arguments.saved)
    saved, given = opened.release, read_flags.options_from_arguments(arguments)
    if arguments.save and given.titles and not updating.file_options(saved).titles:
        raise DataError("--titles cannot be saved. Tick titles and owners in the dashboard.")
    release, update = saved, None
    if reading := _newer(saved, given, arguments):
        update = updating.with_reading(saved, reading)
        release = update.release
    if not release.has_data:
        raise DataError(f"{release.name} has no failures yet. Give a file of them.")
    release, assumed = from_file.with_tests(release, arguments)
    warnings, objections = _reservations(saved, update) if update else ([], [])
    needs_a_person = bool(warnings or objections)
    if arguments.save and needs_a_person and not objections:
        objections = ["--save cannot keep the newer data."]
    last_changed = opening.changed_on(store, opened.stored.id)
    if update and update.kind != "nothing_new":
        # A file without dates does not say how old it is, until it is saved as today's.
        kept = arguments.save and not needs_a_person
        last_changed = (arguments.today or date.today()) if kept else None
    return from_file.Subject(
        from_file.as_shown(opening.looked_up(store, release, opened.stored.id), arguments),
        opened.recorded,
        last_changed,
        warnings,
        [*opened.stored.damage, *objections],
        assumed,
        partial(_save, store, opened, release, needs_a_person) if arguments.save else None,
    )


def _newer(release: Release, given: ReadOptions, arguments: Namespace) -> Reading | None:
    if arguments.file:
        options = updating.overlaid(updating.file_options(release), given)
        return from_file.read(arguments.file, options, arguments.today)
    if not arguments.refresh:
        return None
    if (tie := release.tracker) is None:
        raise DataError(f"{release.name} is tied to no tracker. Tie it on the Data page.")
    options = updating.refresh_options(release)
    fetched = fetch.for_saved(tie, arguments.no_token, bool(options.titles or given.titles))
    options = updating.overlaid(handover.options_for(options, fetched), given)
    name = handover.file_name(tie)
    with from_file.naming(name):
        return interpret(spreadsheet.csv_bytes(fetched.table), name, options, arguments.today)


def _reservations(saved: Release, update: Update) -> tuple[list[str], list[str]]:
    """Warnings and objections. Newer data passes no gate if it may not be this release's whole."""
    another = update.kind == "another"
    asked = [difference.warning(saved, update.reading, another)] if update.must_ask else []
    if another:
        return [], asked
    gone = changes.missing(update.release, bug_changes(saved.data, update.release.data))
    keys = formatting.listed([bug.key for bug in gone])
    return asked, [f"Open in the saved data, but missing from the newer: {keys}."] if gone else []


def _save(store: Store, opened: opening.Opened, release: Release, needs_a_person: bool) -> str:
    if needs_a_person:
        raise DataError(
            "The newer data was not saved, since it changes what is saved. "
            "Give it to the dashboard, which shows the difference."
        )
    if release == opened.release:
        return f"Nothing is new, so {release.name} stays as it is saved."
    draft.save(store, opened, release)
    return f"Saved the newer data with {release.name}."
