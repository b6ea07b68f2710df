"""Alembic's entry. `app.store.migrate` runs it, inside a transaction that holds the write lock."""

from alembic import context

from app.store.schema import SCHEMA

context.configure(connection=context.config.attributes["connection"], version_table_schema=SCHEMA)
context.run_migrations()
