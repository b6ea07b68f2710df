"""The automorphism group of a lattice and canonical images under it."""
