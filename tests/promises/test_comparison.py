"""The comparison with a release's record forgives rounding, and no change of a result."""

import pytest

from tests.promises.comparison import differences, sampled_differences
from tests.promises.releases import recorded

STEPS, STUDY = "steps_published.json.xz", "study_day.json.xz"


@pytest.mark.parametrize(
    ("name", "place", "change"),
    [
        (STEPS, ("abundances", 0, "abundance"), 2e-6),
        (STEPS, ("abundances", 1, "se"), 2e-6),
        (STEPS, ("covariance", "matrix", 0, 0), 2e-6),
        (STEPS, ("covariance", "matrix", 0, 2), 2e-6),
        (STEPS, ("covariance", "log_matrix", 1, 2), 2e-6),
        (STEPS, ("detection_fits", 0, "covariance", 1, 1), 2e-6),
        (STEPS, ("detection_fits", 0, "calibration_response", 0, 0), 1e-3),
        (STUDY, ("methods", 1, "groups", 0, "bias", "value"), 1e-4),
        (STUDY, ("methods", 1, "groups", 0, "se_ratio", "value"), 1e-3),
    ],
)
def test_a_small_change_is_found(name, place, change):
    old, new = ({place[0]: recorded("1.0.0", name)[place[0]]} for _ in range(2))
    assert not list(differences(old, new))
    holder = new
    for key in place[:-1]:
        holder = holder[key]
    holder[place[-1]] *= 1 + change
    assert len(list(differences(old, new))) == 1


def test_a_sampled_abundance_that_moves_by_the_night_factors_error_is_found():
    old = recorded("1.1.0", "n_mixture.json")["seasons"][0]
    new = old | {"abundance": 1.033 * old["abundance"]}
    assert len(list(sampled_differences(old, new, old["tail_effective_size"]))) == 1
