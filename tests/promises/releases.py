"""What was recorded of each release, in a folder named for its version."""

import json
import lzma
from pathlib import Path

FOLDER = Path(__file__).with_name("recorded")
RELEASES = sorted(each.name for each in FOLDER.glob("*"))

SURVEY = {"seed": 3, "seasons": 3, "paired_seasons": 2, "abundance": 2000, "periods_a_watch": 1}
METHODS = ("published", "revised")
MATCHERS = ("known", "day")


def study(matcher, replicates, *more):
    """The arguments of the study whose checkpoint is recorded."""
    settings = json.dumps(SURVEY | {"abundance": 5000})
    design = ["--matcher", matcher, "--settings", settings, "--replicates", replicates]
    return ["study", *design, "--workers", 1, "--format", "json", *more]


def recorded(release, name):
    data = (FOLDER / release / name).read_bytes()
    return json.loads(lzma.decompress(data) if name.endswith(".xz") else data)
