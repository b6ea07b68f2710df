"""The user that PostgreSQL runs as: ourselves or, since it refuses to run as root, `nobody`."""

import os
import pwd
import stat
from pathlib import Path

from app.errors import DatabaseUnavailableError

_OWN_WORKING_FOLDER = Path("/proc/self/cwd")


def substitute() -> tuple[int, int] | None:
    """The user and group ids to switch to, or None if PostgreSQL can run as we are."""
    if os.geteuid() != 0:
        return None
    try:
        nobody = pwd.getpwnam("nobody")
    except KeyError:
        raise DatabaseUnavailableError(
            "PostgreSQL does not run as root, and this system has no user `nobody`. Run as an "
            "ordinary user, or set VORCAT_DATABASE_URL to an existing PostgreSQL 15+."
        ) from None
    return nobody.pw_uid, nobody.pw_gid


def hand_over(tree: Path) -> None:
    """Give a folder of root's, with its contents, to the substitute user."""
    ids = substitute()
    if ids is not None and tree.stat().st_uid == 0:
        for path in [*tree.rglob("*"), tree]:
            os.chown(path, *ids, follow_symlinks=False)


def anyone_can_run(path: Path) -> bool:
    """Whether every user may enter all folders above `path`, and enter or execute `path`."""
    return all(step.stat().st_mode & stat.S_IXOTH for step in [path, *path.parents])


def name_from_inside(folder: Path) -> Path:
    """A name of `folder` for a PostgreSQL program that is started inside it.

    A process keeps its working folder when it drops root, and Linux resolves /proc/self/cwd
    without visiting the parents. So `nobody` reaches data under a folder of mode 700 and gains
    nothing else, and PostgreSQL's limits on the length and characters of a path never apply.
    """
    if _OWN_WORKING_FOLDER.is_symlink():
        return _OWN_WORKING_FOLDER
    if substitute() is not None and not anyone_can_run(folder.parent):
        raise DatabaseUnavailableError(
            f"Under root PostgreSQL runs as `nobody`, who cannot reach {folder}. Run as an "
            "ordinary user, or set VORCAT_DATA_DIR to a folder that every user may enter."
        )
    return folder
