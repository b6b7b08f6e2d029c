# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/gnsemic,gn1640.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: GN Semiconductor GN1640 and GN6932 LED display controllers

maintainers:
  - Gnled maintainers <maintainers@users.noreply.gnled.example>

description:
  Write-only controllers of 16 grids by 8 segments, on two or three GPIO lines.
  Grids and segments count from 0. One node is a panel of up to 8 chips. Each
  list of lines has one that the chips share, or one for each chip, and chip k
  has grids 16k to 16k+15. Without a digits or matrix node the display is 16
  common-cathode digits a chip, left to right.

properties:
  compatible:
    oneOf:
      - enum:
          - gnsemic,gn1640
          - gnsemic,gn6932
      - items:
          - enum:
              - greenmicro,gm1640
              - titanmec,tm1640
              - wxicore,aip1640
          - const: gnsemic,gn1640
      - items:
          - const: titanmec,ta6932
          - const: gnsemic,gn6932

  clk-gpios:
    description: The clock.
    minItems: 1
    maxItems: 8

  data-gpios:
    description: The data input.
    minItems: 1
    maxItems: 8

  stb-gpios:
    description: Asserted during a frame, and never shared. It is active low.
    minItems: 1
    maxItems: 8

  clock-frequency:
    minimum: 100
    maximum: 1000000
    default: 500000

  label:
    description: The name of the LED device.
    pattern: '^[^./!][^/!]{0,31}$'

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The level of the on state at first; the highest if absent.
    maximum: 8

  max-brightness:
    minimum: 1
    maximum: 8

  default-state:
    enum: ["on", "off"]

  retain-state-shutdown:
    type: boolean

  vdd-supply:
    description: The supply of the chips, off unless the device is running.

  color: true
  function: true
  function-enumerator: true
  led-pattern: true
  linux,default-trigger: true
  trigger-sources: true

  matrix:
    type: object
    description:
      One chip's tile of a dot matrix; the tiles stand left to right. A grid is
      a column counted from the left and a segment is a row counted from the
      top, unless the flags or gnsemic,dots say otherwise.
    additionalProperties: false

    properties:
      gnsemic,columns:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: The width before any rotation.
        minimum: 1
        maximum: 128

      gnsemic,rows:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: The height before any rotation.
        minimum: 1
        maximum: 128

      gnsemic,dots:
        $ref: /schemas/types.yaml#/definitions/uint32-matrix
        description:
          The LED of each dot, row by row from the top left, for any wiring at
          all. It has columns times rows entries, and no LED twice.
        minItems: 1
        maxItems: 128
        items:
          items:
            - description: Its grid
              maximum: 15
            - description: Its segment
              maximum: 7

      gnsemic,grid-order:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description: The grid of each column, or with gnsemic,swap-xy of each row.
        minItems: 1
        maxItems: 16
        items:
          maximum: 15

      gnsemic,colors:
        $ref: /schemas/types.yaml#/definitions/uint32-matrix
        description:
          The wiring repeats for each of these colours. The first is drawn at
          first.
        minItems: 1
        maxItems: 8
        items:
          items:
            - description: A single colour, as LED_COLOR_ID_*
              enum: [0, 1, 2, 3, 4, 5, 6, 7, 10, 11, 12, 13, 14]
            - description: How many grids further on its LEDs are
              maximum: 15

      gnsemic,swap-xy:
        type: boolean
        description: Grids are rows, and segments are columns.

      gnsemic,mirror-x:
        type: boolean
        description: Columns count from the right.

      gnsemic,mirror-y:
        type: boolean
        description: Rows count from the bottom.

      rotation:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: Degrees anticlockwise that the whole panel is mounted at.
        enum: [0, 90, 180, 270]

      gnsemic,default-message:
        $ref: /schemas/types.yaml#/definitions/string
        description: The text at first, of at most 1024 bytes.

    required:
      - gnsemic,columns
      - gnsemic,rows

    allOf:
      - if:
          required:
            - gnsemic,dots
        then:
          properties:
            gnsemic,grid-order: false
            gnsemic,swap-xy: false
            gnsemic,mirror-x: false
            gnsemic,mirror-y: false
        else:
          if:
            required:
              - gnsemic,swap-xy
          then:
            properties:
              gnsemic,columns:
                maximum: 8
              gnsemic,rows:
                maximum: 16
          else:
            properties:
              gnsemic,columns:
                maximum: 16
              gnsemic,rows:
                maximum: 8

  leds:
    type: object
    additionalProperties: false

    properties:
      "#address-cells":
        const: 2

      "#size-cells":
        const: 0

    patternProperties:
      "^led@[0-9a-f]+,[0-7]$":
        $ref: /schemas/leds/common.yaml#
        type: object
        description: An icon, on or off.
        additionalProperties: false

        properties:
          reg:
            description: The grid and segment of each of its LEDs.
            minItems: 1
            maxItems: 16
            items:
              items:
                - maximum: 127
                - maximum: 7

          color: true
          function: true
          function-enumerator: true
          led-pattern: true
          linux,default-trigger: true
          trigger-sources: true
          default-brightness:
            $ref: /schemas/types.yaml#/definitions/uint32
            maximum: 1
          max-brightness:
            const: 1
          default-state:
            enum: ["on", "off"]

        required:
          - reg
          - function

patternProperties:
  "^digits(-.+)?$":
    type: object
    description:
      A line of digits, wired either by the properties that give an order or by
      digit nodes. An LED that an icon or a colon has is no decimal point.
    additionalProperties: false

    properties:
      "#address-cells":
        const: 1

      "#size-cells":
        const: 0

      gnsemic,num-digits:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: Short for a digit order that counts up from 0.
        minimum: 1
        maximum: 128

      gnsemic,digit-order:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description: The grid of each digit, from the left.
        minItems: 1
        maxItems: 128
        items:
          maximum: 127

      gnsemic,second-digit-order:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description: For each digit a second grid, which shows the same.
        minItems: 1
        maxItems: 128
        items:
          maximum: 127

      gnsemic,segment-order:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description: The bits of a to g, and of the point if there is one.
        minItems: 7
        maxItems: 8
        items:
          maximum: 7

      gnsemic,common-anode:
        type: boolean
        description:
          Digit entry n is bit n % 8, and segment entry s is grid
          8 * (n / 8) + s.

      gnsemic,colors:
        $ref: /schemas/types.yaml#/definitions/uint32-matrix
        description:
          The wiring repeats for each of these colours. The first is drawn at
          first.
        minItems: 1
        maxItems: 8
        items:
          items:
            - description: A single colour, as LED_COLOR_ID_*
              enum: [0, 1, 2, 3, 4, 5, 6, 7, 10, 11, 12, 13, 14]
            - description: How many grids further on its LEDs are
              maximum: 127

      gnsemic,colons:
        $ref: /schemas/types.yaml#/definitions/uint32-matrix
        description: The LEDs of the colons.
        minItems: 1
        maxItems: 32
        items:
          items:
            - description: The digit that the colon follows
              maximum: 143
            - description: Grid
              maximum: 127
            - description: Segment
              maximum: 7

      rotation:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: 180 if mounted upside down. The wiring is given unturned.
        enum: [0, 180]

      gnsemic,default-message:
        $ref: /schemas/types.yaml#/definitions/string
        description: The text at first, of at most 1024 bytes.

      default-state:
        description: Whether a named line is shown at first, as it is if absent.
        enum: ["on", "off"]

      linux,default-trigger:
        $ref: /schemas/types.yaml#/definitions/string
        description: Hides and shows a named line.

    patternProperties:
      "^digit@[0-9a-f]+$":
        type: object
        additionalProperties: false

        properties:
          reg:
            description: Its place, from 0 at the left, with no gaps.
            items:
              - maximum: 143

          segments:
            $ref: /schemas/types.yaml#/definitions/uint32-matrix
            description:
              The grid and segment of a to g, or of a to f, g1, g2 and h to m,
              or of those 14 and the right halves of a and d, and then of the
              point if there is one. <255 255> is a segment that does not exist.
              One LED may stand for several segments.
            minItems: 7
            maxItems: 17
            items:
              items:
                - maximum: 255
                - enum: [0, 1, 2, 3, 4, 5, 6, 7, 255]

          gnsemic,second-segments:
            $ref: /schemas/types.yaml#/definitions/uint32-matrix
            description: As many LEDs again, which show the same.
            minItems: 7
            maxItems: 17
            items:
              items:
                - maximum: 255
                - enum: [0, 1, 2, 3, 4, 5, 6, 7, 255]

        required:
          - reg
          - segments

    allOf:
      - not:
          required:
            - gnsemic,num-digits
            - gnsemic,digit-order

required:
  - compatible
  - clk-gpios
  - data-gpios

allOf:
  - $ref: /schemas/leds/common.yaml#
  - not:
      required:
        - digits
        - matrix
  - if:
      properties:
        compatible:
          contains:
            const: gnsemic,gn6932
    then:
      required:
        - stb-gpios
    else:
      properties:
        stb-gpios: false

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    led-controller {
        compatible = "greenmicro,gm1640", "gnsemic,gn1640";
        clk-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
        data-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
        label = "panel";
    };

  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/leds/common.h>

    led-controller {
        compatible = "gnsemic,gn6932";
        clk-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
        data-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
        stb-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
        label = "clock";
        default-brightness = <4>;

        digits {
            gnsemic,digit-order = <3 2 1 0>;
            gnsemic,colons = <1 2 7>;
            gnsemic,default-message = "--:--";
        };

        digits-mode {
            #address-cells = <1>;
            #size-cells = <0>;

            digit@0 {
                reg = <0>;
                segments = <4 0>, <4 1>, <4 2>, <4 3>, <5 0>, <5 1>, <5 2>;
            };
        };

        leds {
            #address-cells = <2>;
            #size-cells = <0>;

            led@0,7 {
                reg = <0 7>;
                function = LED_FUNCTION_ALARM;
            };
        };
    };
