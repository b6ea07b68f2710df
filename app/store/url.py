"""Reading VORCAT_DATABASE_URL, without ever repeating it: it may hold a password."""

import re

import psycopg
from psycopg.conninfo import conninfo_to_dict

from app.errors import RequestError

_SCHEME = re.compile(r"postgres(?:ql)?(?:\+psycopg2?)?://", re.IGNORECASE)


def connection_parameters(url: str) -> dict[str, str]:
    """libpq's parameters for a URL.

    >>> connection_parameters("postgresql+psycopg://ada@db:5433/cells")
    {'user': 'ada', 'dbname': 'cells', 'host': 'db', 'port': '5433'}
    """
    url = url.strip()
    scheme = _SCHEME.match(url)
    if scheme is None:
        raise _invalid("it does not begin with postgresql://")
    try:
        found = conninfo_to_dict("postgresql://" + url[scheme.end() :])
    except (psycopg.Error, UnicodeError):
        raise _invalid("it cannot be read as a URL with PostgreSQL's parameters") from None
    parameters = {key: str(value) for key, value in found.items()}
    # After a bare @ or / in a password, its rest is taken for the address, which messages show.
    host = parameters.get("host", "")
    if "@" in parameters.get("dbname", "") or ("@" in host and not host.startswith("/")):
        raise _invalid("it has an @ after the user name and password")
    if not re.fullmatch(r"[0-9,]*", parameters.get("port", "")):
        raise _invalid("its port is not a number")
    return parameters


def _invalid(reason: str) -> RequestError:
    return RequestError(
        f"VORCAT_DATABASE_URL is not valid: {reason}. Write it as "
        "postgresql://USER:PASSWORD@HOST:PORT/DATABASE, with characters such as @, / and % "
        "percent-encoded, or unset it to use the embedded server."
    )
