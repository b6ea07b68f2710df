"""What can go wrong in the product around the enumerator."""


class AppError(Exception):
    """Base of every error raised on purpose. Its text names the cause and the remedy, for users."""


class DatabaseUnavailableError(AppError):
    """PostgreSQL cannot be started or reached."""
