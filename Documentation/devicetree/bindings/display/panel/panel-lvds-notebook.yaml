# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/panel-lvds-notebook.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: LVDS notebook panels of any maker

maintainers:
  - Auolvds maintainers <maintainers@users.noreply.auolvds.example>

description:
  A notebook panel that has no compatible of its own. The node gives what its
  EDID says. Where it gives no wait, the one that such panels share is assumed.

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

  link-count:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 2]
    description:
      The panel's LVDS links. The ports cannot always tell, since some hosts
      have one port for two links.

  power-on-delay-ms:
    description: T2, the least time from the end of the rise of VDD to a signal.
    maximum: 5000
    default: 5

  backlight-on-delay-ms:
    description: T5, the least time from a valid signal to backlight on.
    maximum: 5000
    default: 300

  backlight-off-delay-ms:
    description: T6, the least time from backlight off to the end of the signal.
    maximum: 5000
    default: 300

  power-off-delay-ms:
    description: T3, the least time from the end of the signal to VDD off.
    maximum: 5000

  power-cycle-delay-ms:
    description:
      T4, the least time from the end of the fall of VDD to its next rise.
    maximum: 5000
    default: 1000

  transmitter-enable-gpios:
    maxItems: 1
    description:
      Enables a parallel-to-LVDS transmitter that has no driver. It is active
      only while VDD is up.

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
        backlight-on-delay-ms = <400>;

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
