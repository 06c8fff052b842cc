# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/panel-lvds-notebook.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: LVDS notebook panels of any maker

maintainers:
  - Auolvds maintainers <maintainers@users.noreply.auolvds.example>

description:
  A notebook panel whose datasheet is not at hand. The node gives what its EDID
  says, and the power sequence that such panels share is assumed.

select:
  properties:
    compatible:
      contains:
        const: panel-lvds-notebook
  required:
    - compatible

allOf:
  - $ref: panel-common.yaml#

properties:
  compatible:
    minItems: 1
    items:
      - const: panel-lvds-notebook
      - const: panel-lvds

  data-mapping:
    enum:
      - jeida-18
      - jeida-24
      - vesa-24

  vedid-supply:
    description: The 3.3 V supply on the EEPROM's pin.

  backlight: true
  ddc-i2c-bus: true
  enable-gpios: true
  height-mm: true
  label: true
  panel-timing: true
  port: true
  ports: true
  power-supply: true
  rotation: true
  width-mm: true

required:
  - compatible
  - data-mapping
  - panel-timing

additionalProperties: false

examples:
  - |
    panel {
        compatible = "panel-lvds-notebook";
        data-mapping = "jeida-18";
        power-supply = <&reg_panel_vdd>;

        panel-timing {
            clock-frequency = <69300000>;
            hactive = <1366>;
            vactive = <768>;
            hfront-porch = <48>;
            hsync-len = <32>;
            hback-porch = <10>;
            vfront-porch = <3>;
            vsync-len = <6>;
            vback-porch = <16>;
        };
    };
...
