"""The psycopg connection under SQLAlchemy's, which COPY needs."""

import psycopg
from sqlalchemy import Connection


def driver_of(connection: Connection) -> psycopg.Connection:
    driver = connection.connection.driver_connection
    assert isinstance(driver, psycopg.Connection)
    return driver
