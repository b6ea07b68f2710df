"""Storing and removing catalogs."""
