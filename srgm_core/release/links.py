"""Links from a bug's key to its page in the tracker."""

from urllib.parse import quote, urlsplit

from srgm_core.data.validation import DataError

KEY = "{key}"


def bug_link(pattern: str, key: str) -> str | None:
    """`pattern` with the escaped key in place of {key}; None unless that is a web address."""
    if not (key and KEY in pattern):
        return None
    # GitHub and GitLab write "#12", and their addresses end in "12".
    return web_address(pattern.strip().replace(KEY, quote(key.removeprefix("#"), safe="")))


def web_address(text: str) -> str | None:
    """The text, if it is an http or https address that is safe to put in a link."""
    if not text.isprintable() or any(mark in text for mark in ' "<>\\'):
        return None
    try:
        parts = urlsplit(text)
    except ValueError:
        return None
    return text if parts.scheme in ("http", "https") and parts.hostname else None


def checked_pattern(pattern: str) -> str:
    """A pattern as the user typed it, trimmed. Raises unless it is blank or makes links."""
    pattern = pattern.strip()
    if pattern and (bug_link(pattern, "1") is None or KEY in urlsplit(pattern).netloc):
        raise DataError(
            f"“{pattern}” is not a pattern for links. Give an http or https address with {KEY} "
            f"where the bug's key goes, such as https://bugs.example.com/browse/{KEY}."
        )
    return pattern
