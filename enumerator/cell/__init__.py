"""The Voronoi cell: vertex classes, face classes, moments, labels and certificates."""
