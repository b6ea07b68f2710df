"""Settings, read from environment variables that start with `VORCAT_`."""

import os
from pathlib import Path

from pydantic import Field, SecretStr
from pydantic_settings import BaseSettings, SettingsConfigDict


def default_data_dir() -> Path:
    """The user's own data folder, by the XDG convention, which ignores a relative path."""
    base = Path(os.environ.get("XDG_DATA_HOME", ""))
    return (base if base.is_absolute() else Path.home() / ".local/share") / "voronoi-catalog"


class Settings(BaseSettings):
    """Every setting of the commands and the service. An empty variable counts as unset."""

    model_config = SettingsConfigDict(env_prefix="VORCAT_", env_ignore_empty=True)

    database_url: SecretStr | None = Field(
        default=None, description="An existing PostgreSQL 15+. Unset: the embedded server."
    )
    data_dir: Path = Field(
        default_factory=default_data_dir, description="Where the embedded server keeps its data."
    )
