"""What was recorded of each release, in a folder named for its version."""

import json
import lzma
from pathlib import Path

FOLDER = Path(__file__).with_name("recorded")
RELEASES = sorted(each.name for each in FOLDER.glob("*"))

SURVEY = {"seed": 3, "seasons": 3, "paired_seasons": 2, "abundance": 2000, "periods_a_watch": 1}
METHODS = ("published", "revised")
MATCHERS = ("known", "day")

# Release 1.1 added the field logs, the N-mixture model and the record.
SINCE_1_1 = [each for each in RELEASES if each != "1.0.0"]
SHIFTS = {
    "protocol": "shifts",
    "seed": 3,
    "seasons": 2,
    "first_season": 2009,
    "abundance": 2000,
    "mean_pod_size": 1.5,
}
DRAWS = 600


def study(matcher, replicates, *more):
    """The arguments of the study whose checkpoint is recorded."""
    settings = json.dumps(SURVEY | {"abundance": 5000})
    design = ["--matcher", matcher, "--settings", settings, "--replicates", replicates]
    return ["study", *design, "--workers", 1, "--format", "json", *more]


def shift_study(replicates, *more):
    """The same for the N-mixture model."""
    design = ["--estimator", "n-mixture", "--settings", json.dumps(SHIFTS), "--draws", DRAWS]
    return ["study", *design, "--replicates", replicates, "--workers", 1, "--format", "json", *more]


def saved_series(folder):
    """The arguments of the record that is made from two saved results."""
    return ["record", f"early={folder / 'result.json'}", f"late={folder / 'n_mixture.json'}"]


def recorded(release, name):
    data = (FOLDER / release / name).read_bytes()
    return json.loads(lzma.decompress(data) if name.endswith(".xz") else data)
