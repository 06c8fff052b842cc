# SPDX-License-Identifier: GPL-2.0-only
"""The commit messages and cover letters, from the templates in messages/.

A paragraph that starts with a condition in brackets is kept only if the series has such a model.
A condition is a model's name, "two-links", "t3-max" if T3 has a maximum, "ours" for a model that
the project has tested, or "added" for any other. Paragraphs are filled after their fields are
replaced.
"""

import re
import textwrap
from pathlib import Path

from board.datasheets import RELEASED_MODELS
from patches.panel_simple import Model

TEMPLATES = Path(__file__).resolve().with_name("messages")


def join(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def groups(models: list[Model]) -> dict[str, list[str]]:
    """The names of the models that meet each condition"""
    names = [model["model"] for model in models]
    return {**{name: [name] for name in names},
            "two-links": [model["model"] for model in models if model["links"] == 2],
            "t3-max": [model["model"] for model in models if model["sequence_us"]["t3"]["max"]],
            "ours": [name for name in names if name.lower() in RELEASED_MODELS],
            "added": [name for name in names if name.lower() not in RELEASED_MODELS]}


def fields(models: list[Model]) -> dict[str, str]:
    names = [model["model"] for model in models]
    t3_max = max((model["sequence_us"]["t3"]["max"] or 0 for model in models), default=0)
    return {
        **{condition: join(meeting) for condition, meeting in groups(models).items()},
        "models": join(names), "revisions": join([f"{m['model']} {m['revision']}" for m in models]),
        "subject": names[0] if len(names) == 1 else "LVDS notebook panels",
        "t3_max": f"{t3_max / 1000:g} ms"}


def message(name: str, models: list[Model], **more: str) -> str:
    """The first line of each template is its licence."""
    text = (TEMPLATES / f"{name}.txt").read_text().split("\n", 1)[1]
    paragraphs: list[str] = []
    for paragraph in text.strip().split("\n\n"):
        if only := re.match(r"\[(.*?)] ", paragraph):
            if not groups(models).get(only[1]):
                continue
            paragraph = paragraph[only.end():]
        paragraph = paragraph.format(**fields(models), **more)
        is_subject = not paragraphs and name not in ("datasheets", "provenance")
        if not is_subject and not paragraph.startswith("Fixes:"):
            paragraph = textwrap.fill(" ".join(paragraph.split()), 72, break_on_hyphens=False,
                                      break_long_words=False)
        paragraphs.append(paragraph)
    return "\n\n".join(paragraphs) + "\n"
