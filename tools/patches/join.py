# SPDX-License-Identifier: GPL-2.0-only
"""patches.join: print the upstream driver, which is the panel driver's parts as one file."""

import re
from pathlib import Path

PARTS = Path(__file__).resolve().parents[2] / "drivers/gpu/drm/panel"
# In the order of the result. The model table goes between the probe and the driver's struct.
BEFORE_PROBE = ("-models.h", ".h", "-vdd.c", "-funcs.c", "-limits.c", "-node.c")
DRIVER = "static struct platform_driver"
HEADING = r"(?s)\A.*?\n/\*.*?\*/\n\n"
INCLUDE_GROUPS = ("linux", "video", "drm")


def read(suffix: str) -> str:
    return (PARTS / f"panel-auo-lvds{suffix}").read_text()


def body(suffix: str) -> str:
    """A part without its heading and includes, and a header without its declarations."""
    text = re.sub(HEADING, "", read(suffix), count=1)
    text = re.sub(r"(?m)^#(include|ifndef|endif|define \w+_H$).*\n", "", text)
    if suffix.endswith(".h"):
        text = re.split(r"(?m)^(?:extern |/\* panel-auo-lvds)", text)[0]
    return text.strip() + "\n\n"


def includes() -> str:
    parts = "".join(map(read, [*BEFORE_PROBE, "-drv.c", "-models.c"]))
    names = sorted(set(re.findall(r"#include <(.*)>", parts)))
    return "".join("".join(f"#include <{name}>\n" for name in names if name.startswith(group))
                   + "\n" for group in INCLUDE_GROUPS)


def make_static(definition: re.Match[str]) -> str:
    """Parameters on further lines stay aligned with the parenthesis."""
    first, *rest = f"static {definition[0]}".split("\n")
    tabs, spaces = divmod(first.find("(") + 1, 8)
    return "\n".join([first, *("\t" * tabs + " " * spaces + line.lstrip() for line in rest)])


def drop_unused_fields(text: str) -> str:
    """Remove each field that is marked "not upstream". A comment names the datasheet instead."""
    text = re.sub(r'(.*{)\n\t\.name = "(.*)",\n\t\.revision = "(.*)",', r"\1 /* \2 \3 */", text)
    for member, field in re.findall(r"(?m)^(.*\b(\w+);\t/\* not upstream \*/\n)", text):
        text = re.sub(rf"(?m)^\t\.{field} = \d.*\n", "", text.replace(member, ""))
    return text


def driver() -> str:
    probe, registration = body("-drv.c").split(DRIVER)
    text = "".join([*map(body, BEFORE_PROBE), probe, body("-models.c"), DRIVER, registration])
    text = re.sub(r"(?m)^(?:int|void|bool|const) .*(?:\n\t+ *.*(?<=[,)]))*(?:(?=\n{)|(?<={))",
                  make_static, text).replace("static inline ", "static ")
    heading = read("-drv.c").partition("#include")[0]
    return heading + includes() + drop_unused_fields(text).rstrip() + "\n"


if __name__ == "__main__":
    print(driver(), end="")
