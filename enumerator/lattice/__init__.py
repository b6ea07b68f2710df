"""Exact lattices: definition, reduction, closest points and relevant vectors."""
