"""Rechecks a stored catalog, exactly, with none of the code that searched for it.

`stored` says what is read, and `checks` lists what is asked of it.
"""
