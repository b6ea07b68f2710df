"""Questions to a stored catalog, in the words of users but free of HTTP."""
