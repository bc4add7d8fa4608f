"""Every warning is in the table of codes. conftest checks codes at run time."""

import ast
import re

from engine.core.warning_codes import CODES, KINDS, SEVERITIES
from tests.live_server import ROOT

MAKERS = {"Notice", "season_notice", "warn", "warn_rows"}


def source_nodes():
    for package in ("engine", "schemas", "service", "shorecount"):
        for path in (ROOT / package).rglob("*.py"):
            yield from ast.walk(ast.parse(path.read_text("utf-8")))


def test_each_code_is_declared_once_with_a_severity_and_a_meaning():
    text = (ROOT / "engine/core/warning_codes.py").read_text("utf-8")
    assert re.findall(r"^ +(\w+) \(\w+\):", text, re.MULTILINE) == list(KINDS)
    assert set(CODES.values()) == set(SEVERITIES)
    assert all(kind.meaning.endswith(".") for kind in KINDS.values())


def test_the_table_has_the_codes_of_the_source_and_no_others():
    texts, made = set(), set()
    for node in source_nodes():
        if isinstance(node, ast.Constant):
            texts.add(node.value)
        elif isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant):
            name = getattr(node.func, "attr", None) or getattr(node.func, "id", None)
            made |= {node.args[0].value} if name in MAKERS else set()
    assert len(made) > 100
    assert made - CODES.keys() == set()
    assert CODES.keys() - texts == set()
