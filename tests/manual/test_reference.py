import re
from dataclasses import fields

import pytest

from engine.core.declared import declarations
from manual.reference import FOLDER, reference_pages
from schemas.base.limits import Limits
from service.jobs.estimators import estimators


@pytest.fixture(scope="module")
def pages():
    return reference_pages()


def test_the_reference_is_up_to_date(pages):
    written = {path: path.read_text("utf-8") for path in FOLDER.iterdir()}
    stale = [path.name for path in pages | written if pages.get(path) != written.get(path)]
    assert not stale, "Run `make manual`."


def test_every_limit_says_what_it_limits():
    assert [name for name, _ in declarations(Limits)] == [each.name for each in fields(Limits)]


@pytest.mark.parametrize("name", estimators())
def test_an_estimators_section_has_every_option(pages, name):
    section = pages[FOLDER / "options.md"].partition(f"For `--estimator {name}`")[2]
    listed = re.findall(r"^\| `(\w+)", section.partition("\n## ")[0], re.MULTILINE)
    assert set(listed) == set(estimators()[name].request().fields["options"].schema.fields)


@pytest.mark.parametrize(
    ("page", "row"),
    [
        ("options", "| `max_pod_size` | `20` | whole number from 5 to 100 |"),
        ("options", "| `matching.time_weight` | `0.18` | number above 0 and up to 1000 |"),
        ("options", "| `seasons` | `32` |"),  # of a simulated record, whose schema inherits 23
        ("options", "| `pspline` | `smoother=pspline` |"),
        ("columns", "| `beaufort` | yes, but may be empty | number from 0 to 12 |"),
        ("columns", "| `distance_km` | optional | number above 0 and up to 100,000 (km) |"),
        ("warnings", "| `naive_only` | serious |"),
        ("settings", "| `SHORECOUNT_PORT` | `8000` |"),
        ("limits", "| `SHORECOUNT_MAX_ROWS` | 1,000,000 |"),
        ("commands", r"| `--scale [natural\|log]` |"),
    ],
)
def test_a_row_reads_as_its_declaration_does(pages, page, row):
    assert row in pages[FOLDER / f"{page}.md"]
