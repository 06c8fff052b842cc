# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/backlight/auo,b154ew02-backlight.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: SMBus backlights of AU Optronics notebook panels

maintainers:
  - Auolvds maintainers <maintainers@users.noreply.auolvds.example>

description:
  The lamp inverter that ships with a panel, or the LED driver on it. AUO does
  not name their controllers, so each compatible names the panel. Such parts
  answer at address 0x2c.

properties:
  compatible:
    enum:
      - auo,b154ew02-backlight
      - auo,b154pw04-backlight

  reg:
    maxItems: 1

  power-supply:
    description: The supply of the lamp (INV_SRC) or of the LEDs (VBL+).

  logic-supply:
    description: The 5 V supply of the controller (5VALW or +5V_ALW).

  enable-gpios:
    description: The inverter's on/off input.
    maxItems: 1

  default-brightness:
    maximum: 255

  max-brightness:
    minimum: 1
    maximum: 255

required:
  - compatible
  - reg
  - power-supply
  - logic-supply

allOf:
  - $ref: common.yaml#
  - if:
      properties:
        compatible:
          contains:
            const: auo,b154pw04-backlight
    then:
      properties:
        enable-gpios: false

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        backlight@2c {
            compatible = "auo,b154ew02-backlight";
            reg = <0x2c>;
            power-supply = <&reg_12v>;
            logic-supply = <&reg_5v>;
            enable-gpios = <&gpio 22 GPIO_ACTIVE_HIGH>;
            default-brightness = <160>;
        };
    };
...
