# SPDX-License-Identifier: GPL-2.0-only
"""The upstream binding of the exported panels.

The project's own binding also has the module's properties, and must accept every device tree
that users have stored. This one requires a supply and a port, and has two links only if an
exported model does.
"""

import textwrap

from patches.panel_simple import Model

COMMON = """\
  power-supply:
    description: The 3.3 V supply on the VDD pins.

  vedid-supply:
    description: The 3.3 V supply on the pin of the EDID EEPROM.

  enable-gpios:
    description:
      A switch on the board in front of the VDD pins. The panel itself has no
      enable pin.

  data-mapping:
    description:
      A transmitter that has no 18-bit mode can send jeida-24, with its fourth
      pair left unconnected.
    enum:
      - jeida-18
      - jeida-24
    default: jeida-18

  panel-timing:
    description:
      A timing within the datasheet's limits, for a transmitter that cannot
      make the typical clock.
    type: object
    properties:
      de-active:
        const: 1

  backlight: true
  ddc-i2c-bus: true
  label: true
  rotation: true
"""
ONE_LINK = """\
  port: true

required:
  - compatible
  - power-supply
  - port

allOf:
  - $ref: panel-common.yaml#
"""
TWO_LINKS = """\
  ports: true

  port:
    description: All links, if the transmitter has one port for them.

required:
  - compatible
  - power-supply

oneOf:
  - required:
      - port
  - $ref: /schemas/display/lvds-dual-ports.yaml#

allOf:
  - $ref: panel-common.yaml#
"""
ONE_PORT = """\
port {
    endpoint {
        remote-endpoint = <&lvds_out>;
    };
};
"""
TWO_PORTS = "ports {\n    #address-cells = <1>;\n    #size-cells = <0>;\n" + "".join(f"""
    port@{number} {{
        reg = <{number}>;
        dual-lvds-{pixels}-pixels;

        endpoint {{
            remote-endpoint = <&lvds_out_{pixels}>;
        }};
    }};
""" for number, pixels in enumerate(("odd", "even"))) + "};\n"


def choice(compatibles: list[str], indent: int) -> str:
    lines = ([f"const: {compatibles[0]}"] if len(compatibles) == 1 else
             ["enum:", *(f"  - {name}" for name in compatibles)])
    return "".join(" " * indent + line + "\n" for line in lines)


def example(compatible: str, graph: str) -> str:
    return f"""\
  - |
    panel {{
        compatible = "{compatible}";
        power-supply = <&reg_panel_vdd>;
        backlight = <&backlight>;

{textwrap.indent(graph, " " * 8)}    }};
"""


def name(models: list[Model]) -> str:
    return f"{min(model['compatible'] for model in models)}.yaml"


def text(models: list[Model], author: str) -> str:
    one, two = (sorted(model["compatible"] for model in models if model["links"] == links)
                for links in (1, 2))
    title = (f"{models[0]['model']} LVDS notebook panel" if len(models) == 1 else
             "LVDS notebook panels")
    links = ("each of one or two LVDS links" if one and two else
             "one LVDS link" if one else "each of two LVDS links")
    description = textwrap.fill(
        f"The pixels arrive on {links}, and are timed by DE alone. VDD may be on only briefly "
        "without a signal.", 80, initial_indent="  ", subsequent_indent="  ")
    only_one = f"""\
  - if:
      properties:
        compatible:
          contains:
{choice(one, 12)}    then:
      properties:
        ports: false
""" if one and two else ""
    examples = "\n".join(example(compatibles[0], graph)
                         for compatibles, graph in ((one, ONE_PORT), (two, TWO_PORTS))
                         if compatibles)
    return f"""\
# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/{name(models)}#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AU Optronics {title}

maintainers:
  - {author}

description:
{description}

properties:
  compatible:
{choice(sorted(one + two), 4)}
{COMMON}{TWO_LINKS if two else ONE_LINK}{only_one}
additionalProperties: false

examples:
{examples}...
"""
