"""The lattice places marks itself, so they are read back against its own tick labels."""

import numpy as np
import pytest

from service.report.drawing import house_style
from service.report.lattice import Panel, Scale, Style, lattice

DOTS = Style("dots", "black", "Seen")


def test_a_dot_lies_at_its_ticks_and_one_above_the_scale_is_marked():
    panels = [Panel("first", []), Panel("second", [(DOTS, [20, 40], [300, 9000])])]
    with house_style():
        sheet = lattice(panels, Scale("x", 50), Scale("y", 500))
    (axes,) = sheet.axes
    at = {text.get_text(): text.get_position() for text in axes.texts}  # the last panel's ticks
    lines = {line.get_label(): line.get_xydata() for line in axes.lines}
    assert np.nanmean(lines["Seen"], axis=0) == pytest.approx([at["20"][0], at["300"][1]], abs=0.04)
    (above,) = lines["Above the scale"]
    assert above == pytest.approx([at["40"][0], at["500"][1]], abs=0.04)
    assert [text.get_text() for text in sheet.legends[0].texts] == ["Seen", "Above the scale"]
