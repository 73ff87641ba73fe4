"""The decision that a stored record holds, in any format."""

from datetime import datetime

from srgm_dashboard.release.decision import CHOICES, PLANNED, TODAY, Decision, Screen
from srgm_dashboard.store import documents
from srgm_dashboard.store.contents import InMemory
from srgm_dashboard.store.documents import MALFORMED, Json


def read(document: Json, at: datetime, version: int) -> Decision | None:
    """None for a document that is not one of ours: an import can hold anything."""
    try:
        given = document["screen"]
        whole = given if "chances" in given else given | _of_format_2(given)
        screen = documents.decode(Screen, whole, InMemory())
        choice, note = (documents.plain(str, document[name]) for name in ("choice", "note"))
    except MALFORMED:
        return None
    chances = [screen.chance or 0, *screen.chances.values()]
    sound = choice in CHOICES and all(0 <= chance <= 1 for chance in chances)
    return Decision(choice, note, screen, at, version) if sound else None


def _of_format_2(screen: Json) -> Json:
    """It kept one chance. The rules of its day say which time that spoke of."""
    target, waived = screen["target"], screen["terms"].get("waivers", "")
    found: Json = {"waived": waived.split(", ") if waived else []}
    if screen["chance"] is None or screen["verdict"] == "too_early":
        return found
    planned, forecast = target.get("planned_time"), (target.get("rate"), target.get("ceiling"))
    if planned is None or not (target.get("rate") or target.get("max_open")):
        ahead = False
    elif screen["verdict"] == "met":
        ahead = forecast == (None, None)
    elif "-" in screen["data_end"][1:]:
        day = datetime.strptime(screen["terms"]["planned date"], "%d %b %Y")
        ahead = day > datetime.fromisoformat(screen["data_end"])
    else:
        ahead = planned > float(screen["data_end"])
    return found | {"chances": {PLANNED if ahead else TODAY: screen["chance"]}}
