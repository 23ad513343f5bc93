"""The one error that users see."""


class SmaltiError(ValueError):
    """Input that Smalti cannot use. The message is one line: the cause, then the way out."""
