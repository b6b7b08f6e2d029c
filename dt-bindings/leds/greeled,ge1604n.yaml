# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/greeled,ge1604n.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Greeled GE1604N chain of four-channel LED drivers

maintainers:
  - Gnled maintainers <maintainers@users.noreply.gnled.example>

description:
  The first chip's DIN is wired to the data output of an SPI controller. The
  chips have no chip select, so the chain needs the bus to itself.

properties:
  compatible:
    const: greeled,ge1604n

  reg:
    maxItems: 1

  spi-max-frequency:
    description: Only a cap; the pulse widths decide the rate.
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
      The number of pixels, of one chip each. With the chips that stay dark
      they must fit one SPI transfer.
    minimum: 1
    maximum: 4080

  greeled,skip-pixels:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The chips before the pixels, which stay dark. One is often there to shift
      the level.
    maximum: 4079
    default: 0

  greeled,serpentine:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The pixels are rows of this many, and every second row is wired
      backwards. It must divide the length.
    minimum: 1
    maximum: 4080

  greeled,reversed:
    type: boolean
    description: Pixel 0 is the far end of the chain.

  greeled,pixel-map:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      For each pixel, the chip that shows it, counted along the wire from 0.
      It has as many cells as the chain has pixels, and names no chip twice.
      Chips that it does not name stay dark.
    minItems: 1
    maxItems: 4080
    items:
      maximum: 4079

  greeled,inverted:
    type: boolean
    description:
      The level shifter inverts, so every SPI bit is sent inverted. On a
      Raspberry Pi 0 to 4 this needs an SPI controller with DMA.

  greeled,color-order:
    $ref: /schemas/types.yaml#/definitions/string
    description: The colours wired to OUTR, OUTG, OUTB and OUTW.
    pattern: '^(?=.*R)(?=.*G)(?=.*B)(?=.*W).{4}$'
    default: RGBW

  greeled,current-limit-ma:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The milliamps that all outputs may sink together; 0 is no limit.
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
    description: The supply of the chips, off unless the device is running.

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
        description: One output pin as a plain LED.
        additionalProperties: false

        properties:
          reg:
            items:
              - items:
                  - description: The pixel, from 0
                    maximum: 4079
                  - description: OUTR, OUTG, OUTB or OUTW, from 0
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
    description: A run of pixels as one multicolor LED.
    additionalProperties: false

    properties:
      reg:
        description: The first pixel, from 0.
        items:
          - maximum: 4079

      color:
        description: LED_COLOR_ID_MULTI, or LED_COLOR_ID_RGB for one without white.
        enum: [8, 9]

      greeled,num-pixels:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: The number of pixels.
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
