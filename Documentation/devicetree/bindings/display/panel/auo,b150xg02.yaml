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

select:
  properties:
    compatible:
      contains:
        anyOf:
          # One link
          - enum:
              - auo,b150xg02
              - auo,b154ew02
          # Two links
          - enum:
              - auo,b154pw02
              - auo,b154pw04
              - auo,b154sw01
  required:
    - compatible

properties:
  compatible:
    description:
      One of the models that select lists. Allwinner's display controllers send
      LVDS only to a panel that is also compatible with panel-lvds.
    minItems: 1
    items:
      - pattern: "^auo,"
      - const: panel-lvds

  power-supply:
    description: The 3.3 V supply on the VDD pins.

  transmitter-enable-gpios:
    maxItems: 1
    description:
      Enables a parallel-to-LVDS transmitter that has no driver. It is active
      only while VDD is up.

  vedid-supply:
    description: The 3.3 V supply on the EEPROM's pin.

  enable-gpios:
    description:
      A switch on the board in front of the VDD pins. The panels themselves
      have no enable pin.

  data-mapping:
    description:
      A transmitter that has no 18-bit mode can send jeida-24, with its fourth
      pair left unconnected.
    enum:
      - jeida-18
      - jeida-24
    default: jeida-18

  power-cycle-delay-ms:
    description: A longer T4, from the end of the fall of VDD to its next rise.
    minimum: 400
    maximum: 5000
    default: 400

  backlight-on-delay-ms:
    description: A longer T5, from the start of the signal to backlight on.
    minimum: 200
    maximum: 5000
    default: 200

  backlight-off-delay-ms:
    description: A longer T6, from backlight off to the end of the signal.
    minimum: 200
    maximum: 5000
    default: 200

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
      A panel that its host points at needs neither this nor ports.
    type: object
    properties:
      dual-lvds-odd-pixels: false
      dual-lvds-even-pixels: false

  ports:
    description: Of two ports, one carries the odd pixels and one the even.
    type: object

    patternProperties:
      "^port@([2-9a-f]|[0-9a-f]{2,})$": false

required:
  - compatible

allOf:
  - $ref: panel-common.yaml#
  - $ref: /schemas/display/lvds.yaml#
  - if:
      required:
        - ports
    then:
      $ref: /schemas/display/lvds-dual-ports.yaml#
      properties:
        port: false
  - if:
      properties:
        ports:
          required:
            - port@0
            - port@1
    then:
      properties:
        ports:
          oneOf:
            - properties:
                port@0:
                  required:
                    - dual-lvds-odd-pixels
                port@1:
                  required:
                    - dual-lvds-even-pixels
            - properties:
                port@0:
                  required:
                    - dual-lvds-even-pixels
                port@1:
                  required:
                    - dual-lvds-odd-pixels
    else:
      properties:
        ports:
          patternProperties:
            "^port@[01]$":
              properties:
                dual-lvds-odd-pixels: false
                dual-lvds-even-pixels: false
  - if:
      properties:
        compatible:
          contains:
            $ref: "#/select/properties/compatible/contains/anyOf/0"
    then:
      properties:
        ports:
          not:
            required:
              - port@0
              - port@1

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
