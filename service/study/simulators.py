"""The simulator that an estimator declares, and its settings."""

from typing import Any

from engine.core.problems import InvalidInput
from engine.simulation import SimulationSettings
from engine.simulation.declared import Study
from engine.simulation.records.settings import RecordSettings
from engine.simulation.shifts.settings import ShiftSettings
from schemas.base.common import Schema
from schemas.base.options import OptionChanges
from schemas.base.records import laid_over
from schemas.n_mixture.simulation import SimulationRequest
from schemas.survey.simulation import RecordSettingsSchema
from service.jobs.estimators import DEFAULT, estimator_named, estimators


def study_of(estimator: str, of_records: bool = False) -> Study:
    """The study that an estimator declares, of single surveys or of whole records."""

    def declared(each: Any) -> Study | None:
        study = each.study and each.study()
        return study.of_records if study and of_records else study

    if study := declared(estimator_named(estimator)):
        return study
    others = ", ".join(name for name, each in estimators().items() if declared(each))
    things = "records" if of_records else "surveys"
    raise InvalidInput(f"The estimator {estimator} has no simulated {things}. These do: {others}.")


def study_of_protocol(given: Any) -> Study:
    """That of the protocol which these settings name. The default's, if they name none."""
    protocol = given.get("protocol") if isinstance(given, dict) else None
    return _protocols().get(str(protocol)) or study_of(DEFAULT)


def _protocols() -> dict[str, Study]:
    """The first study of each."""
    studies = [each.study() for each in estimators().values() if each.study]
    return {each.protocol: each for each in reversed(studies)}


def settings_schema(study: Study) -> Schema:
    """That of a simulator's settings. One that has none of its own is made from its dataclass."""
    if study.settings in (SimulationSettings, ShiftSettings):
        return SimulationRequest()
    if study.settings is RecordSettings:
        return RecordSettingsSchema()

    class SettingsSchema(OptionChanges, of=study.settings):
        pass

    return SettingsSchema()


def load_settings(study: Study, given: Any) -> Any:
    """A study's settings, from parsed JSON."""
    schema = settings_schema(study)
    if "protocol" in schema.fields and (isinstance(given, dict) or given == []):
        given = dict(given)  # R writes no settings as [], and no value as {} or []
        if given.get("protocol") in (None, {}, []):
            given["protocol"] = study.protocol
        if str(given["protocol"]) in _protocols().keys() - {study.protocol}:
            raise InvalidInput(f"This estimator is studied on the protocol {study.protocol}.")
    loaded = schema.load(given)
    return laid_over(study.settings(), loaded) if isinstance(loaded, dict) else loaded
