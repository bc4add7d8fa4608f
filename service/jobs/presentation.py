"""How a result is shown, whether an estimator made it or it is a record."""

from engine.core.estimates import Estimates
from service.jobs.estimators import Presentation, estimator_named


def presentation_of(result: Estimates) -> Presentation:
    if result.estimator == "record":
        from service.jobs.record import PRESENTATION

        return PRESENTATION
    return estimator_named(result.estimator)
