"""The one error and the one warning that users see."""


class SmaltiError(ValueError):
    """Input that Smalti cannot use. The message is one line: the cause, then the way out."""


class Notice(UserWarning):
    """The result lacks something that the input has, or that the user asked for."""
