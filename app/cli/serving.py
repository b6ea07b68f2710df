"""`vorcat serve` and `vorcat up`."""

import errno
import socket

import uvicorn

from app.cli.job import Options, ensure_stored
from app.cli.progress import note
from app.errors import AppError, RequestError, quoted
from app.settings import load_settings
from app.store.database import open_database
from enumerator.lattice.named import named_lattice

FIRST_LATTICE = "BW16"
SHUTDOWN_SECONDS = 5
HEADER_BYTES = 2**14
"""Room for a request's address and headers, beside two bounds of the greatest length."""


def up(host: str, port: int) -> None:
    _check_address(host, port)
    with open_database(load_settings()) as database:
        ensure_stored(database, FIRST_LATTICE, named_lattice(FIRST_LATTICE), Options(upgrade=False))
        serve(host, port, workers=1)


def serve(host: str, port: int, workers: int) -> None:
    _check_address(host, port)
    with open_database(load_settings()) as database:
        database.prepare()
        database.close()  # each worker has its own connections
        address = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
        note(f"Serving {address}/, with the API documented at {address}/docs")
        uvicorn.run(
            "app.main:app",
            host=host,
            port=port,
            workers=workers,
            timeout_graceful_shutdown=SHUTDOWN_SECONDS,
            h11_max_incomplete_event_size=HEADER_BYTES + 2 * database.settings.max_number_length,
        )


def _check_address(host: str, port: int) -> None:
    """Fail before any long work if the service could not listen there."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    unusable = f"The service cannot listen on {quoted(host)}, port {port}"
    if not host:  # to a socket that means every interface, which must be asked for by name
        raise RequestError(f"{unusable}. Give --host an address, such as 127.0.0.1.")
    try:
        with socket.socket(family) as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((host, port))
    except (OSError, TypeError) as error:  # TypeError: a host name that cannot be encoded
        if isinstance(error, OSError) and error.errno == errno.EADDRINUSE:
            raise AppError(
                f"Port {port} on {host} is already in use. Stop what listens there, or choose "
                "another with --port."
            ) from None
        reason = error.strerror if isinstance(error, OSError) else "not a host name"
        raise RequestError(f"{unusable}: {reason}. Choose another --host or --port.") from None
