"""The pooled record of the real surveys is the same from Python, R and the command line."""

import json

import numpy as np
import pytest

import shorecount
from tests.clients.test_r_package import assert_same_block
from tests.promises.commands import run
from tests.real_data import later_clone, shared

pytestmark = pytest.mark.filterwarnings("ignore::shorecount.ShorecountWarning")


@pytest.fixture(scope="module")
def paths():
    return shared("data/enp"), later_clone(), shared("data/drones")


@pytest.fixture(scope="module")
def theirs(paths, tmp_path_factory):
    enp, clone, drones = paths
    folder = tmp_path_factory.mktemp("imported") / "granite-canyon"
    run("import", "granite-canyon", clone, folder, "--drones", drones)
    return json.loads(run("record", enp, folder, "--method", "pooled", "--format", "json"))


@pytest.fixture(scope="module")
def record(paths):
    enp, clone, drones = paths
    logs = shorecount.import_logs(clone, drones=drones)
    return shorecount.record({"enp": enp, "granite-canyon": logs}, method="pooled")


def test_python_gives_the_command_lines_record(record, theirs):
    assert json.loads(record.to_json())["seasons"] == theirs["seasons"]
    np.testing.assert_array_equal(record.log_covariance, theirs["covariance"]["log_matrix"])
    dates = record.table["median_date"].dt.strftime("%Y-%m-%d").tolist()
    assert dates == [each["median_date"] for each in theirs["seasons"]]
    assert len(dates) == 32


def test_r_gives_it_too(r, service, paths, record, theirs):
    enp, clone, drones = paths
    code = f"""
        library(shorecount)
        logs <- sc_import_logs("{clone}", drones = "{drones}")
        record <- sc_record(enp = "{enp}", "granite-canyon" = logs, method = "pooled")
        cat(record$provenance$input_sha256, format(record$seasons$median_date), "\\n")
        writeLines(sc_iwc(record))
    """
    first, block = r.script(code, **service).split("\n", 1)
    dates = [each["median_date"] for each in theirs["seasons"]]
    assert first.split() == [theirs["provenance"]["input_sha256"], *dates]
    assert_same_block(block, record.to_iwc())
