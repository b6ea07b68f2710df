"""What can go wrong in the product around the enumerator."""


class AppError(Exception):
    """Base of every error raised on purpose. Its text names the cause and the remedy, for users."""


class DatabaseUnavailableError(AppError):
    """PostgreSQL cannot be started or reached."""


class SchemaError(AppError):
    """The database holds a schema that this version cannot use."""


class RequestError(AppError):
    """A name, parameter, file or setting is not valid."""


class NotFoundError(RequestError):
    """What was asked for is not in the catalog."""


def quoted(text: str, longest: int = 60) -> str:
    r"""A user's text, fit to appear in a message: short, and with control characters escaped.

    >>> print(quoted("a\x00b"), quoted("abcdef", 3))
    'a\x00b' 'abc'...
    """
    return repr(text) if len(text) <= longest else f"{text[:longest]!r}..."
