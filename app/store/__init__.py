"""Catalogs in PostgreSQL."""
