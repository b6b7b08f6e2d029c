# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/greeled,ge1604n.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Greeled GE1604N chain of four-channel LED drivers

maintainers:
  - Gnled maintainers <maintainers@users.noreply.gnled.example>

description:
  The GE1604N is a four-channel LED driver that is connected in a daisy chain.
  Each chip drives one RGBW pixel. The DIN pin of the first chip is connected to
  the data output (MOSI) of an SPI controller. The chips have no chip select, so
  the chain must be the only device on the bus.

properties:
  compatible:
    const: greeled,ge1604n

  reg:
    maxItems: 1

  spi-max-frequency:
    description:
      Upper limit for the SPI clock. The actual rate is chosen to produce the
      pulse widths that the chips require.
    minimum: 3157895

  spi-cpha: true
  spi-cpol: true
  spi-lsb-first: false

  "#address-cells":
    const: 1

  "#size-cells":
    const: 0

  label:
    $ref: /schemas/types.yaml#/definitions/string
    pattern: '^[^./!][^/!]{0,31}$'

  greeled,chain-length:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Number of pixels, with one chip per pixel. The data for the pixels and for
      any unused chips before or between them must fit in one SPI transfer.
    minimum: 1
    maximum: 4080

  greeled,skip-pixels:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Number of unused chips at the start of the chain. They stay dark. One such
      chip is often fitted as a level shifter.
    maximum: 4079
    default: 0

  greeled,serpentine:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Number of pixels per row, for a panel in which every second row is wired
      in the opposite direction. The chain length must be a multiple of this
      value.
    minimum: 1
    maximum: 4080

  greeled,reversed:
    type: boolean
    description: The pixel order is reversed, so pixel 0 is at the far end.

  greeled,pixel-map:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      The number of the chip that shows each pixel. Chips are numbered from 0,
      starting at the SPI controller. The list must have one entry per pixel,
      and no chip may appear twice. Chips that are not listed stay dark.
    minItems: 1
    maxItems: 4080
    items:
      maximum: 4079

  greeled,inverted:
    type: boolean
    description:
      The level shifter inverts the data signal, so every SPI bit must be sent
      inverted. On a Raspberry Pi 0 to 4, this requires an SPI controller with
      DMA.

  greeled,color-order:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The colours of the LEDs that are connected to the pins OUTR, OUTG, OUTB
      and OUTW, in that order.
    pattern: '^(?=.*R)(?=.*G)(?=.*B)(?=.*W).{4}$'
    default: RGBW

  greeled,current-limit-ma:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Maximum total current of all output pins in milliamps, or 0 for no limit.
    default: 0

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    default: 255

  max-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 255

  default-state:
    $ref: /schemas/types.yaml#/definitions/string
    enum: ["on", "off"]

  linux,default-trigger:
    $ref: /schemas/types.yaml#/definitions/string

  retain-state-shutdown:
    type: boolean

  vdd-supply:
    description:
      Power supply of the chips. The driver enables it only while the device is
      bound and not suspended.

  leds:
    type: object
    additionalProperties: false

    properties:
      "#address-cells":
        const: 2

      "#size-cells":
        const: 0

    patternProperties:
      "^led@[0-9a-f]+,[0-3]$":
        $ref: /schemas/leds/common.yaml#
        type: object
        description: One output pin of one chip, used as a single-colour LED.
        additionalProperties: false

        properties:
          reg:
            items:
              - items:
                  - description: Pixel number, counted from 0
                    maximum: 4079
                  - description: Pin (0 = OUTR, 1 = OUTG, 2 = OUTB, 3 = OUTW)
                    maximum: 3

          default-brightness:
            $ref: /schemas/types.yaml#/definitions/uint32
            maximum: 255
          max-brightness:
            minimum: 1
            maximum: 255
          default-state:
            enum: ["on", "off"]
          color: true
          function: true
          function-enumerator: true
          led-pattern: true
          linux,default-trigger: true
          trigger-sources: true

        required:
          - reg
          - function

patternProperties:
  "^multi-led@[0-9a-f]+$":
    $ref: /schemas/leds/common.yaml#
    type: object
    description:
      A zone, which is a run of consecutive pixels that is controlled as one
      multicolor LED.
    additionalProperties: false

    properties:
      reg:
        description: First pixel of the zone, counted from 0.
        items:
          - maximum: 4079

      color:
        description:
          LED_COLOR_ID_MULTI for a zone with red, green, blue and white, or
          LED_COLOR_ID_RGB for a zone that does not use white.
        enum: [8, 9]

      greeled,num-pixels:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: Number of pixels in the zone.
        minimum: 1
        maximum: 4080
        default: 1

      default-brightness:
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 255
      max-brightness:
        minimum: 1
        maximum: 255
      default-state:
        enum: ["on", "off"]
      function: true
      function-enumerator: true
      led-pattern: true
      linux,default-trigger: true
      trigger-sources: true

    required:
      - reg
      - color
      - function

required:
  - compatible
  - reg
  - greeled,chain-length

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - if:
      required:
        - greeled,pixel-map
    then:
      properties:
        greeled,skip-pixels: false
        greeled,serpentine: false
        greeled,reversed: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/leds/common.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "greeled,ge1604n";
            reg = <0>;
            label = "strip";
            greeled,chain-length = <60>;
            greeled,color-order = "GRBW";
            #address-cells = <1>;
            #size-cells = <0>;

            multi-led@10 {
                reg = <0x10>;
                color = <LED_COLOR_ID_MULTI>;
                function = LED_FUNCTION_STATUS;
                greeled,num-pixels = <4>;
            };

            leds {
                #address-cells = <2>;
                #size-cells = <0>;

                led@3b,3 {
                    reg = <59 3>;
                    function = LED_FUNCTION_POWER;
                };
            };
        };
    };
