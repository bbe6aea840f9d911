"""The failures that a user can meet. The command line prints them without a traceback."""


class InputError(ValueError):
    """Bad input. The message names the file, the place and the fix. Exit status 2."""


class ConvergenceError(RuntimeError):
    """A solution was not found, so there is no result to trust. Exit status 3."""
