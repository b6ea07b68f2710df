"""Exact facts about the Voronoi cell of a lattice."""
