"""A lattice's share of each large table.

A row inserted into a table costs a query for each foreign key and a descent of each index. So a
lattice's rows go to a bare table of their own, which is then attached as a partition: PostgreSQL
builds each index by one sort and proves each foreign key by one join. Attaching blocks no reader.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, Table, text

from app.store import schema


@contextmanager
def new_partition(connection: Connection, table: Table, lattice_id: int) -> Iterator[str]:
    """Yield the name of an empty table to fill, and attach it afterwards."""
    name = _name(table, lattice_id)
    connection.execute(
        text(f"CREATE TABLE {name} (LIKE {table.fullname} INCLUDING ALL EXCLUDING INDEXES)")
    )
    yield name
    # Statistics come first, so that they guide the joins that prove the foreign keys.
    connection.execute(
        text(
            f"ANALYZE {name}; "
            f"ALTER TABLE {table.fullname} ATTACH PARTITION {name} FOR VALUES IN ({lattice_id:d})"
        )
    )


def drop_partitions(connection: Connection, lattice_id: int) -> None:
    """Drop them all. No row of another table may still refer to the lattice's faces."""
    faces = _name(schema.face, lattice_id)
    others = [_name(table, lattice_id) for table in schema.PARTITIONED if table is not schema.face]
    connection.execute(
        text(
            f"DROP TABLE {', '.join(others)}; "
            f"ALTER TABLE {schema.face.fullname} DETACH PARTITION {faces}; DROP TABLE {faces}"
        )
    )


def _name(table: Table, lattice_id: int) -> str:
    return f"{table.fullname}_{lattice_id:d}"
