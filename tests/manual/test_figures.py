import pytest

from manual import figures
from manual.figures import MODULES, Figure, figures_of


@pytest.mark.parametrize("module", MODULES)
def test_the_pages_have_the_figures_that_the_real_data_give(module):
    faults = [fault for figure in figures_of(module) for fault in figure.faults()]
    assert not faults, "\n".join([*faults, "Run `make manual`, and read the text about them."])


@pytest.fixture
def page(tmp_path, monkeypatch):
    monkeypatch.setattr(figures, "ROOT", tmp_path)
    path = tmp_path / "page.md"
    path.write_text("In 2001/02 there were 12,000 whales,\nor -3.5% in 9 years. In 2002/03, 7.")
    return path


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("In 2001/02 there were 12,000 whales, or -3.5% in 9 years.", True),
        ("there were 12,001 whales, or -3.5%", True),
        ("whales, or -3.6%", False),
        ("there were 12,002 whales", False),
        ("whales, or +3.5%", False),
        ("in 8 years", False),
        ("In 2002/03 there were 12,000", False),
    ],
)
def test_a_figure_may_differ_only_by_rounding(page, text, holds):
    assert (not Figure(page.name, text).faults()) == holds


def test_a_stale_figure_is_rewritten_in_its_place(page):
    Figure(page.name, "In 2001/02 there were 9,100 whales, or +1.0% in 9 years.").write()
    assert page.read_text() == (
        "In 2001/02 there were 9,100 whales,\nor +1.0% in 9 years. In 2002/03, 7."
    )
