"""The product around the enumerator: store, service and command line."""
