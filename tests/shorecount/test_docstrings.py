"""`help()` is enough to use each function of the short list."""

import doctest
import inspect
import re

import pytest

import shorecount

FUNCTIONS = [
    each for each in map(vars(shorecount).get, shorecount.__all__) if inspect.isfunction(each)
]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_it_describes_each_parameter_and_what_it_returns(function):
    text = inspect.getdoc(function)
    parameters, _ = text.split("Parameters\n----------\n")[1].split("\nReturns\n-------\n")
    described = re.findall(r"^\**(\w+)", parameters, re.MULTILINE)
    assert described == list(inspect.signature(function).parameters)


@pytest.mark.filterwarnings("ignore::shorecount.ShorecountWarning")
@pytest.mark.parametrize("function", FUNCTIONS)
def test_its_example_runs_as_it_stands(function):
    example = doctest.DocTestParser().get_doctest(function.__doc__, {}, function.__name__, None, 0)
    assert any(each.want for each in example.examples)
    assert doctest.DocTestRunner().run(example).failed == 0
