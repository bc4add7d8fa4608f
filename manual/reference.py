"""The reference tables, made from the declarations."""


def write_reference() -> None:
    """Rewrite docs/reference."""
