"""Creating PostgreSQL's data files once, and checking them before each start."""

import os
import shutil
import subprocess
from pathlib import Path

from app.errors import DatabaseUnavailableError
from app.store.embedded import account, address, binaries
from app.store.embedded.folder import REMEDY, ServerFolder


def prepare(folder: ServerFolder, programs: Path, server_lock: int) -> None:
    """Leave a cluster that `programs` can start. The caller holds `server_lock`."""
    if not folder.cluster.exists():
        _create(folder, programs, server_lock)
    _check_version(folder)
    # A copy restored from a back-up may have lost its owner and mode.
    account.hand_over(folder.cluster)
    folder.cluster.chmod(0o700)
    _drop_stale_pid_file(folder)


def _create(folder: ServerFolder, programs: Path, server_lock: int) -> None:
    """Run initdb in a draft folder, so that a cluster is whole or absent.

    initdb inherits the lock: should we be killed, the next start waits for it to end.
    """
    draft = folder.cluster.with_suffix(".new")
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir(mode=0o700)
    try:
        account.hand_over(draft)
        user, group = account.substitute() or (None, None)
        result = subprocess.run(
            [
                programs / "initdb",
                f"--pgdata={account.name_from_inside(draft)}",
                f"--username={address.ROLE}",
                "--auth-local=trust",
                "--auth-host=reject",
                "--encoding=UTF8",
                "--locale=C",
                "--locale-provider=builtin",
                "--builtin-locale=C.UTF-8",
                "--no-clean",
            ],
            cwd=draft,
            env=binaries.environment(),
            user=user,
            group=group,
            extra_groups=None if user is None else [],
            pass_fds=[server_lock],
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
        if result.returncode != 0:
            raise folder.failure("create its database", result.stderr.decode(errors="replace"))
        draft.rename(folder.cluster)
        _flush(folder.path)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _flush(directory: Path) -> None:
    descriptor = os.open(directory, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _check_version(folder: ServerFolder) -> None:
    try:
        version = (folder.cluster / "PG_VERSION").read_text(errors="replace").strip()
    except FileNotFoundError:
        raise DatabaseUnavailableError(
            f"{folder.cluster} is not a PostgreSQL cluster. Move it away to start afresh. {REMEDY}"
        ) from None
    if version != binaries.MAJOR_VERSION:
        raise DatabaseUnavailableError(
            f"{folder.cluster} was written by PostgreSQL {version}, and the embedded server is "
            f"PostgreSQL {binaries.MAJOR_VERSION}. {REMEDY}"
        )


def _drop_stale_pid_file(folder: ServerFolder) -> None:
    """Remove the pid file of a dead server, whose process id may be in use again.

    The free server lock proves only our own servers dead. A file that names a socket folder of
    someone else's is from a server started by hand, and PostgreSQL judges that one itself.
    """
    if folder.pid_file.exists():
        lines = folder.pid_file.read_text(errors="replace").splitlines()
        if len(lines) < 6 or Path(lines[4]).name.startswith(address.FOLDER_PREFIX):
            folder.pid_file.unlink()
