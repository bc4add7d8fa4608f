"""Runs a pandera schema, and turns what it finds into faults by row and column."""

from functools import partial

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera.errors import SchemaError, SchemaErrorReason, SchemaErrors

from schemas.tables.declaration import Rule
from schemas.tables.findings import Findings


def validate(frame: pd.DataFrame, schema: pa.DataFrameSchema, findings: Findings) -> pd.DataFrame:
    """Report every breach of the schema. In the frame returned, a value out of range is missing."""
    table = str(schema.name)
    if mend := (schema.metadata or {})["mend"]:
        frame = mend(frame, findings)
    frame = with_whole_numbers(frame, schema)
    errors = _errors(frame, schema)
    if in_columns := [error for error in errors if isinstance(error.schema, pa.Column)]:
        for error in in_columns:
            _report_column(error, frame, table, findings)
        # The rules are run again without the bad values, so that one slip gives one fault.
        frame = frame.assign(
            **{
                name: frame[name].mask(frame.index.isin(findings.spoiled(table, name)))
                for name in {str(error.schema.name) for error in in_columns}
            }
        )
        errors = _errors(frame, pa.DataFrameSchema(checks=schema.checks))
    unsound = {name: findings.spoiled(table, name) for name in frame} if errors else {}
    for error in errors:
        rule: Rule = (schema.metadata or {})["rules"][error.check.name]
        judged, kept = frame, _output(error)
        for name in set(rule.also_reads) & unsound.keys():
            judged = judged.drop(unsound[name], errors="ignore")
        if len(judged) < len(frame):
            kept = rule(judged)
        message = rule.message
        if not isinstance(message, str):
            message = partial(message, rule.rows(judged))
        findings.fault_rows(table, ~kept, next(iter(rule.columns), None), message)
    return frame


def with_whole_numbers(frame: pd.DataFrame, schema: pa.DataFrameSchema) -> pd.DataFrame:
    """Each int64 column of the schema as int64, where no value would change."""
    frame = frame.copy(deep=False)
    for name, column in schema.columns.items():
        if str(column.dtype) == "int64":
            values = frame[name].to_numpy()
            if ((values == np.floor(values)) & (np.abs(values) < 2**53)).all():
                frame[name] = values.astype(np.int64)
    return frame


def _errors(frame: pd.DataFrame, schema: pa.DataFrameSchema) -> list[SchemaError]:
    try:
        schema.validate(frame.copy(deep=False), lazy=True, inplace=True)
    except SchemaErrors as failure:
        return failure.schema_errors
    return []


def _report_column(error: SchemaError, frame: pd.DataFrame, table: str, findings: Findings) -> None:
    name = str(error.schema.name)
    if error.reason_code == SchemaErrorReason.SERIES_CONTAINS_NULLS:
        findings.fault_rows(table, frame[name].isna(), name, f"{name} is missing.")
    elif error.reason_code != SchemaErrorReason.WRONG_DATATYPE:
        findings.fault_rows(table, ~_output(error), name, f"{name} {error.check.error}.")
    elif str(error.schema.dtype) != "int64":
        # Whole numbers stay floats where one is missing or fractional, which is reported by row.
        findings.fault(f"{name} must be of type {error.schema.dtype}.", table, name)


def _output(error: SchemaError) -> pd.Series:
    if not isinstance(error.check_output, pd.Series):
        raise error  # the check itself failed to run, which is no fault of the table
    return error.check_output
