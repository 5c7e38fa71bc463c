"""The JSON Schema and the program agree on what a model file is."""

import copy
import json
import re

import pytest
from jsonschema import Draft202012Validator

from checkout import EXAMPLES, ROOT, program

SCHEMA = json.loads((ROOT / "docs/model.schema.json").read_text())
VALIDATOR = Draft202012Validator(SCHEMA)
STRING_OR_COMMENT = re.compile(r'("(?:\\.|[^"\\])*")|//[^\n]*|/\*.*?\*/', re.DOTALL)


def model_in(path):
    return json.loads(STRING_OR_COMMENT.sub(lambda match: match[1] or "", path.read_text()))


def test_the_schema_is_one():
    Draft202012Validator.check_schema(SCHEMA)


@pytest.mark.parametrize("path", sorted(EXAMPLES.rglob("*.json")), ids=lambda path: path.name)
def test_every_example_fits(path):
    VALIDATOR.validate(model_in(path))


@pytest.mark.parametrize(
    "command",
    [
        ("blotto", "--locations", 3, "--defender", 2, "--attacker", 2, "--weights", "1,1/3,2", "--emit", "-"),
        ("export", EXAMPLES / "game.json", "--as", "cp-maxmin"),
        ("export", EXAMPLES / "game.json", "--as", "cop-cp"),
        ("export", EXAMPLES / "location.json", "--as", "cop-cp"),
    ],
)
def test_what_the_program_writes_fits(command):
    VALIDATOR.validate(json.loads(program(*command).stdout))


def objects_in(tree):
    if isinstance(tree, dict):
        yield tree
    children = [value for key, value in tree.items() if key != "data"] if isinstance(tree, dict) else tree
    for child in children if isinstance(children, list) else ():
        yield from objects_in(child)


def changes_of(model):
    """The model with one key added, misspelt, or given a value of another type."""
    yield model | {"$schema": "model.schema.json"}
    for index, original in enumerate(objects_in(model)):
        for key in original:
            for change in ({key + "s": original[key]}, {key: True}, {key: [[]]}):
                changed = copy.deepcopy(model)
                target = list(objects_in(changed))[index]
                del target[key]
                target.update(change)
                yield changed


@pytest.mark.parametrize(
    "name", ["game.json", "cp-maxmin.json", "cop-cp.json", "appointments.json", "wasserstein.json", "knapsack.json"]
)
def test_the_schema_and_the_program_refuse_the_same_changes(name, tmp_path):
    (tmp_path / "result.json").write_text('{"version": 1, "status": "limit"}')
    verdicts = set()
    for number, model in enumerate(changes_of(model_in(EXAMPLES / name))):
        path = tmp_path / f"{number}.json"
        path.write_text(json.dumps(model))
        is_read = program("verify", path, tmp_path / "result.json").returncode == 0
        assert VALIDATOR.is_valid(model) == is_read, model
        verdicts.add(is_read)
    assert verdicts == {True, False}
