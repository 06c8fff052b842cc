# SPDX-License-Identifier: GPL-2.0-only
"""Our sources and the backlight's binding, reduced to the models that are exported.

A model is named here as in its compatible, without the vendor: b154ew02.
"""

import re

from patches.panel_simple import Model


def name_of(model: Model) -> str:
    return str(model["compatible"]).removeprefix("auo,")


def remove(text: str, *patterns: str) -> str:
    for pattern in patterns:
        text, count = re.subn(pattern, "", text)
        if not count:
            raise LookupError(f"our sources have nothing like {pattern}")
    return text


def driver(text: str, names: list[str]) -> str:
    """Either driver, without the other models' match entries and what only those refer to."""
    text = re.sub(r'(?m)^\t{ \.compatible = "auo,([^-"]+).*\n',
                  lambda entry: entry[0] * (entry[1] in names), text)
    definition = r"(?ms)^(?:/\* [^\n]*\n)?static const struct \w+ (\w+)(?:\[])? = {.*?^};\n\n"
    while unused := [found[0] for found in re.finditer(definition, text)
                     if len(re.findall(rf"(?<!struct )\b{found[1]}\b", text)) == 1]:
        text = text.replace(unused[0], "")
    return text


def kunit_test(text: str, names: list[str]) -> str:
    return re.sub(r'(?m)^\t{ "auo,(\w+)", .*\n', lambda entry: entry[0] * (entry[1] in names), text)


def kunit_overlay(text: str, names: list[str]) -> str:
    nodes = [node[0] for node in re.finditer(r"(?s)\tkunit-(\w+) {.*?};\n", text)
             if node[1] in names]
    return text[:text.index("\tkunit-")] + "\n".join(nodes) + "};\n"


def backlight_binding(text: str, names: list[str]) -> str:
    if "b154pw04" not in names:
        text = remove(text, r"      - auo,b154pw04-backlight\n", r"(?s)  - if:.*?\n(?=\n)")
    if "b154ew02" not in names:
        text = remove(text, r"      - auo,b154ew02-backlight\n", r"(?s)  - if:.*?\n(?=\n)",
                      r"(?s)  enable-gpios:\n    desc.*?\n\n", r"    #include.*\n\n",
                      r" +enable-gpios = .*\n").replace("b154ew02", "b154pw04")
    return text
