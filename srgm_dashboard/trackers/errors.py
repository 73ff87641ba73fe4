"""Why a fetch gave nothing. No message holds a token."""


class TrackerError(Exception):
    """Its text names the cause and says what to do."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status
        """Of the answer, where the tracker refused a request."""


class SignInError(TrackerError):
    """Another token may help."""


class IncompleteError(TrackerError):
    """The pages do not add up. Issues may have changed meanwhile, so a second read may help."""

    def __init__(self, how: str) -> None:
        super().__init__(
            f"The tracker's answer is incomplete: {how}. Try again when fewer issues are being "
            "changed; if it stays so, narrow the query."
        )
