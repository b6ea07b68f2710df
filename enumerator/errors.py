"""What can go wrong: bad input, work beyond a limit, or a failed certificate."""


class EnumeratorError(Exception):
    """Base of every error that the enumerator raises on purpose. Its text is meant for users."""


class InputError(EnumeratorError, ValueError):
    """The input does not describe what was asked for, such as a lattice or a number."""


class LimitError(EnumeratorError):
    """The input is valid, but the work passes a stated limit."""


class CertificateError(EnumeratorError):
    """An exact check on a computed result failed, so the result must not be used."""
