# SPDX-License-Identifier: GPL-2.0
"""The properties that dt-bindings/ gives each controller"""

from pathlib import Path

import yaml

TOP = Path(__file__).resolve().parents[2]
COMMON = "gram-common.yaml"


def read(name):
    """A schema's properties over those of the family that it refers to"""
    schema = yaml.safe_load((TOP / "dt-bindings" / name).read_text(encoding="utf-8"))
    properties = {}
    for part in schema.get("allOf", []):
        parent = part.get("$ref", "/").rstrip("#")
        if not parent.startswith("/") and parent != COMMON:
            properties.update(read(parent))
    for key, value in schema["properties"].items():
        inherited = properties.get(key) or {}
        properties[key] = value is not False and {**inherited, **({} if value is True else value)}
    return properties


def allowed(properties):
    return {name: schema for name, schema in properties.items() if schema is not False}


def common():
    return allowed(read(COMMON))


def of_chip(chip):
    """Its vendor prefix, and the properties that its own schemas name"""
    path, = (TOP / "dt-bindings").glob(f"*,{chip}*.yaml")
    return path.name.split(",")[0], allowed(read(path.name))


def count_cells(schema):
    """The most cells that an array may have; 0 for any other property"""
    items = schema.get("items")
    count = schema.get("maxItems", len(items) if isinstance(items, list) else 0)
    if isinstance(items, dict):
        count *= count_cells(items) or 1
    return count


def kind(schema):
    if schema.get("type") == "boolean" or schema.get("$ref", "").endswith("/flag"):
        return "flag"
    if schema.get("$ref", "").endswith("/string"):
        return "text"
    return "array" if count_cells(schema) else "number"
