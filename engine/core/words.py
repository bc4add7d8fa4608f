"""Numbers in messages."""


def counted(count: int, noun: str) -> str:
    """Such as "1 pod" and "2 pods"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
