"""Usage: validate.py SCHEMA FILE...  Prints the YAML files that the schema refuses, and why."""

import json
import sys

import jsonschema
import yaml

with open(sys.argv[1], encoding="utf-8") as schema_file:
    schema = json.load(schema_file)
jsonschema.Draft202012Validator.check_schema(schema)
validator = jsonschema.Draft202012Validator(schema)
for path in sys.argv[2:]:
    with open(path, encoding="utf-8") as file:
        for error in validator.iter_errors(yaml.safe_load(file)):
            print(f"{path}: {error.message}")
