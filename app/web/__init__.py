"""The pages. They call the same queries as the API, and are rendered on the server."""
