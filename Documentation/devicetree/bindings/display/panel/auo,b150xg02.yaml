# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,b150xg02.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AU Optronics LVDS notebook panels

maintainers:
  - Auolvds maintainers <maintainers@users.noreply.auolvds.example>

description:
  Panels of 6 bits a colour, with three data pairs on each of one or two LVDS
  links. They are timed by DE alone, and may be powered for no more than 50 ms
  without a signal. Their EDID EEPROM has a supply pin of its own.

properties:
  compatible:
    enum:
      - auo,b150xg02
      - auo,b154ew02
      - auo,b154pw02
      - auo,b154pw04
      - auo,b154sw01

  power-supply:
    description: The 3.3 V supply on the VDD pins.

  vedid-supply:
    description: The 3.3 V supply on the EEPROM's pin.

  enable-gpios:
    description:
      A switch on the board between power-supply and the VDD pins. The panels
      themselves have no enable pin.

  data-mapping:
    description:
      A transmitter that has no 18-bit mode can send jeida-24, with its fourth
      pair left unconnected.
    enum:
      - jeida-18
      - jeida-24
    default: jeida-18

  backlight: true
  ddc-i2c-bus: true
  label: true
  rotation: true

  panel-timing:
    description:
      A timing within the datasheet's limits, for a transmitter that cannot
      make the typical clock. It counts the pixels of both links.
    type: object
    properties:
      de-active:
        const: 1

  port:
    description:
      The only link, or both links if the transmitter has one port for the two.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/$defs/port-base
        unevaluatedProperties: false
        description: The link that carries the first pixel of a line.

        properties:
          dual-lvds-odd-pixels:
            type: boolean

      port@1:
        $ref: /schemas/graph.yaml#/$defs/port-base
        unevaluatedProperties: false
        description: The link that carries the second pixel of a line.

        properties:
          dual-lvds-even-pixels:
            type: boolean

        required:
          - dual-lvds-even-pixels

    required:
      - port@0

    if:
      required:
        - port@1
    then:
      properties:
        port@0:
          required:
            - dual-lvds-odd-pixels
    else:
      properties:
        port@0:
          properties:
            dual-lvds-odd-pixels: false

    patternProperties:
      "^port@([2-9a-f]|[0-9a-f]{2,})$": false

required:
  - compatible
  - power-supply

oneOf:
  - required:
      - port
  - required:
      - ports

allOf:
  - $ref: panel-common.yaml#
  - if:
      properties:
        compatible:
          contains:
            enum:
              - auo,b150xg02
              - auo,b154ew02
    then:
      properties:
        ports:
          properties:
            port@1: false

additionalProperties: false

examples:
  - |
    panel {
        compatible = "auo,b154ew02";
        power-supply = <&reg_panel_vdd>;
        backlight = <&backlight>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };

  - |
    panel {
        compatible = "auo,b154pw04";
        power-supply = <&reg_panel_vdd>;
        vedid-supply = <&reg_3v3>;
        ddc-i2c-bus = <&i2c2>;
        backlight = <&backlight>;

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                dual-lvds-odd-pixels;

                endpoint {
                    remote-endpoint = <&lvds_out_odd>;
                };
            };

            port@1 {
                reg = <1>;
                dual-lvds-even-pixels;

                endpoint {
                    remote-endpoint = <&lvds_out_even>;
                };
            };
        };
    };
...
