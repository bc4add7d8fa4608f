import io

import pytest

from schemas.base.limits import Limits
from service.http.app import create_app
from service.runtime.settings import Settings
from tests.schemas.importers.granite_canyon.made_up import day, edited, zipped
from tests.schemas.importers.granite_canyon.test_drones import BEST, CLONE, PODS, pods

ROUTE = "/v1/import/granite-canyon"
LOGS = {"north.dat": day(), "south.dat": day(place="", size=1)}


def upload(client, files, **fields):
    parts = [(io.BytesIO(data), name) for name, data in files.items()]
    return client.post(ROUTE, data={"logs": parts} | fields)


def test_texts_lines_files_and_a_zip_give_one_answer(client):
    answer = client.post(ROUTE, json={"logs": LOGS, "station": "secondary"}).json
    assert [pod["pod_size"] for pod in answer["tables"]["sightings"]] == [2, 3, 1, 5, 1, 3, 1, 5]
    assert len(answer["fixes"]) == 12
    as_from_r = {name: text.splitlines() for name, text in LOGS.items()}
    others = [
        client.post(ROUTE, json={"logs": as_from_r, "stations": {"s*": ["south"]}}),
        upload(client, {name: text.encode() for name, text in LOGS.items()}, station="secondary"),
        upload(client, {"all.zip": zipped(LOGS)}, stations='{"south.dat": "secondary"}'),
    ]
    assert [other.json for other in others] == [answer] * 3


def test_the_tables_can_be_sent_on_as_they_are(client):
    tables = client.post(ROUTE, json={"logs": LOGS, "exclude": "south*"}).json["tables"]
    checked = client.post("/v1/validate", json={"tables": tables})
    assert (checked.status_code, checked.json["warnings"]) == (200, [])


def test_all_that_is_skipped_has_its_file_and_line(client):
    logs = {"a.dat": edited(day(), 9, "\t1\tBBB", "\t?\tBBB"), "notes.txt": "Windy."}
    answer = client.post(ROUTE, json={"logs": logs}).json
    assert [(note["code"], note["file"], note["line"]) for note in answer["notes"]] == [
        ("damaged_line", "a.dat", 9),
        ("shift_in_doubt", "a.dat", 6),
        ("northbound", "a.dat", 10),
        ("file_passed_over", "notes.txt", None),
    ]
    assert answer["warnings"][0]["message"].startswith("a.dat, line 9: ")


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({}, "logs"),
        ({"logs": day()}, "under its name"),
        ({"logs": {"a.dat": 3}}, "Must be text"),
        ({"logs": {"a.dat": "Windy."}}, "No log was found"),
        ({"logs": LOGS}, "`station`"),
        ({"logs": LOGS, "station": "west"}, "primary"),
        ({"logs": LOGS, "stations": {"s*": "west"}}, "primary"),
    ],
)
def test_a_bad_request_is_told_the_cause(client, body, cause):
    response = client.post(ROUTE, json=body)
    assert (response.status_code, cause in response.text) == (422, True)


def test_a_damaged_zip_and_too_many_lines_are_refused(client):
    assert upload(client, {"all.zip": zipped(LOGS)[:-30]}).status_code == 400
    small = create_app(Settings(limits=Limits(log_lines=20))).test_client()
    response = upload(small, {"all.zip": zipped(LOGS)})
    assert (response.status_code, "log_lines" in response.text) == (413, True)


def test_the_drone_data_come_as_text_or_a_zip(client):
    answer = client.post(ROUTE, json={"logs": {"a.dat": day()}, "drones": CLONE}).json
    assert pods(answer["tables"]["calibration"]) == PODS
    parts = {"logs": (day().encode(), "a.dat"), "drones": (zipped(CLONE), "UAS.zip")}
    form = {field: (io.BytesIO(data), name) for field, (data, name) in parts.items()}
    assert client.post(ROUTE, data=form).json == answer
    refused = client.post(ROUTE, json={"logs": {"a.dat": day()}, "drones": {"a.csv": BEST}})
    assert (refused.status_code, "GROUPS_BEST.csv" in refused.text) == (422, True)


@pytest.mark.parametrize("route", ["/v1/validate", "/v1/n-mixture", "/v1/report"])
def test_logs_that_are_sent_as_a_survey_are_called_logs(client, route):
    response = client.post(route, data={"tables": (io.BytesIO(zipped(LOGS)), "logs.zip")})
    assert (response.status_code, "These are field logs" in response.text) == (422, True)
