"""`lrhiero schema`."""


def schema() -> None:
    """Print the JSON schema of a config, with which editors complete and check it."""
    from lrhiero.config.schema import schema_text

    print(schema_text(), end="")
