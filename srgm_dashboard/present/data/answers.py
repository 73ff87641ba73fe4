"""The user's answers about single values of an export, in words."""


def in_words(option: str, entry: str) -> str:
    """Such as "Rework is open", for the entry "Rework=open" of the option `state_as`."""
    value, _, answer = entry.rpartition("=")
    if option == "severity_as":
        return f"{value or 'No severity'} counts as {answer}"
    if option == "counted":
        field, _, name = value.partition(":")
        subject = f"{field.capitalize()} {name}" if name else f"No {field}"
        return f"{subject} {'counts' if answer == 'yes' else 'is left out'}"
    return f"{value or 'No state'} is {answer}"
