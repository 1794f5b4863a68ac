"""What the package raises."""


class Error(Exception):
    """The base of all of Paretoscope's errors. `line` and `column` locate a fault in a file."""

    __module__ = "paretoscope"
    line: int | None = None
    column: int | None = None


class InputError(Error, ValueError):
    """A file, a recipe or a model is malformed, ambiguous or past a limit."""

    __module__ = "paretoscope"


class SettingError(Error, ValueError):
    """There is no such setting, or its value does not suit it."""

    __module__ = "paretoscope"


class NotApplicableError(Error):
    """The algorithm, a lock or another request does not fit this problem."""

    __module__ = "paretoscope"


class WrongSolutionError(Error):
    """A solution or a result that was handed in does not pass the check."""

    __module__ = "paretoscope"


class IdleSettingWarning(UserWarning):
    """A setting was given that makes no difference to this run."""
