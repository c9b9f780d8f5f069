"""The errors that reach users as a message instead of a traceback."""


class LagonnError(Exception):
    """A tool, a build or a device failed. The command exits with 1."""


class InputError(LagonnError, ValueError):
    """A file, flag or parameter is wrong. The command exits with 2."""
