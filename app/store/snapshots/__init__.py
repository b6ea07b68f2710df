"""Snapshots: a whole catalog in one file, which any later release restores."""
