"""Record a release, so that every later one is tested against it.

    python -m tests.promises.record CHECKOUT

CHECKOUT holds the release's source, which is what runs. The record goes in recorded/VERSION, and
is never edited: it is what that release's users have. All its data are simulated.
"""

import json
import lzma
import sys
import zipfile
from pathlib import Path

import yaml

from tests.promises import routes
from tests.promises.commands import commands, run
from tests.promises.python_names import offered_names
from tests.promises.releases import (
    DRAWS,
    FOLDER,
    MATCHERS,
    METHODS,
    SHIFTS,
    SURVEY,
    saved_series,
    shift_study,
    study,
)
from tests.promises.simulated_logs import as_logs


def main(checkout):
    sys.path.insert(0, str(checkout))
    import engine

    assert Path(engine.__file__).is_relative_to(checkout), f"{checkout} holds no release"
    folder = FOLDER / engine.__version__
    folder.mkdir(parents=True)
    spec = yaml.safe_load((checkout / "openapi.yaml").read_bytes())
    accepted = {name: sorted(each) for name, each in routes.request_fields(spec).items()}
    _write(folder / "python_names.json", offered_names())
    _write(folder / "commands.json", commands())
    _write(folder / "examples.json.xz", dict(_examples(spec)))
    _write(folder / "request_fields.json.xz", accepted)
    _record_survey(folder)
    _record_g0(folder, spec)
    for matcher in MATCHERS:
        run(*study(matcher, 2, "--checkpoint", folder / f"checkpoint_{matcher}.jsonl"))
        _write(folder / f"study_{matcher}.json.xz", json.loads(run(*study(matcher, 3))))
    _record_logs(folder)
    _record_record(folder)
    run(*shift_study(2, "--checkpoint", folder / "checkpoint_shifts.jsonl"))
    _write(folder / "study_shifts.json.xz", json.loads(run(*shift_study(2))))


def _examples(spec):
    for name, url, body in routes.examples(spec):
        response = routes.send(name.split()[0], url, body)
        fields = sorted(routes.answer_fields(response))
        yield name, {"url": url, "body": body, "type": response.mimetype, "fields": fields}


def _record_survey(folder):
    survey = folder / "survey"
    run("simulate", survey, "--settings", json.dumps(SURVEY))
    (folder / "series.csv").write_text(run("estimate", survey, "--format", "csv"))
    tables = routes.post("/v1/simulate", SURVEY)["tables"]
    for method in METHODS:
        request = {"tables": tables, "options": {"method": method}}
        document = routes.post("/v1/steps/night", request)
        _write(folder / f"steps_{method}.json.xz", document)
        _write(folder / f"series_{method}.json.xz", routes.post("/v1/series", request))
    _write(folder / "calibration_fit.json", document["calibration_fit"])
    for scale in ("natural", "log"):
        estimates = routes.post(f"/v1/covariance?scale={scale}", {"tables": tables})
        _write(folder / f"estimates_{scale}.json", estimates)
        _write(folder / f"trend_{scale}.json", routes.post("/v1/trend", estimates))
    table = routes.send("POST", "/v1/covariance?format=table", {"tables": tables})
    (folder / "matrix.txt").write_text(table.text)


def _record_logs(folder):
    logs, imported = folder / "simulated_logs.zip", folder / "imported"
    with zipfile.ZipFile(logs, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in as_logs(routes.post("/v1/simulate", SHIFTS)["tables"]).items():
            archive.writestr(name, text)
    run("import", "granite-canyon", logs, imported)
    fit = ["estimate", imported, "--estimator", "n-mixture", "--set", f"draws={DRAWS}"]
    (folder / "n_mixture.json").write_text(run(*fit, "--format", "json"))


def _record_record(folder):
    fit = ["estimate", folder / "survey", "--set", "covariance=joint"]
    (folder / "result.json").write_text(run(*fit, "--format", "json"))
    record = run(*saved_series(folder), "--format", "json")
    (folder / "record.json").write_text(record)
    (folder / "record.csv").write_text(run(*saved_series(folder), "--format", "csv"))
    for part in ("estimates", "matrix"):
        text = run(*saved_series(folder), "--part", part, "--scale", "log")
        (folder / f"record_{part}.txt").write_text(text)
    _write(folder / "trend_record.json", routes.post("/v1/trend", json.loads(record)))


def _record_g0(folder, spec):
    example = next(body for _, url, body in routes.examples(spec) if url == "/v1/g0/fit")
    request = {"parameters": routes.post("/v1/g0/fit", example)["parameters"]}
    _write(folder / "g0_fit.json", request)
    _write(folder / "g0_estimate.json", routes.post("/v1/g0/estimate", request))


def _write(path, value):
    if path.suffix == ".xz":
        path.write_bytes(lzma.compress(json.dumps(value).encode()))
    else:
        path.write_text(_two_levels(value) + "\n")


def _two_levels(value, indent=""):
    """JSON with a line for each entry of the outer two objects, which is easy to search."""
    if not (isinstance(value, dict) and value and len(indent) < 2):
        return json.dumps(value)
    inner = indent + " "
    lines = [f"{inner}{json.dumps(key)}: {_two_levels(each, inner)}" for key, each in value.items()]
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
