"""What the headers and values of an issue export mean. The words are in words/trackers/."""

from srgm_core.reading.cells.word_lists import load

_LISTS = load("trackers")

CREATED = _LISTS["created"]
CHANGED = _LISTS["changed"]
OTHER_DATE = _LISTS["other_date"]
KEY = _LISTS["key"]
TITLE = _LISTS["title"]
TYPE = _LISTS["type"]
LABELS = _LISTS["labels"]
RESOLUTION = _LISTS["resolution"]
STATUS = _LISTS["status"]
SEVERITY = _LISTS["severity"]
PRIORITY = _LISTS["priority"]
COMPONENT = _LISTS["component"]
AFFECTED_VERSION = _LISTS["affected_version"]
VERSION = _LISTS["version"]
PLANNED_VERSION = _LISTS["planned_version"]
BUG = _LISTS["bug"]
NOT_A_BUG = _LISTS["not_a_bug"]
