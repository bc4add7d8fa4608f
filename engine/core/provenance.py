"""What made a result."""

from dataclasses import dataclass

import engine


@dataclass(frozen=True)
class Provenance:
    """The version of shorecount, and a digest of the input where it was worth one.

    `title` is the survey's own, where it has one or is plainly no winter count of gray whales.
    """

    version: str
    input_sha256: str | None = None
    title: str | None = None


def made_from(input_sha256: str | None = None) -> Provenance:
    """The provenance of a result that this version makes."""
    return Provenance(engine.__version__, input_sha256)
