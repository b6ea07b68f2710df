"""Geometric questions about an enumerated cell, answered from its tables wherever they are kept."""
