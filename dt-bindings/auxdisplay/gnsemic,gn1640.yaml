# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/gnsemic,gn1640.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: GN Semiconductor GN1640 and GN6932 LED display controllers

maintainers:
  - Gnled maintainers <maintainers@users.noreply.gnled.example>

description: |
  The GN1640 and GN6932 are write-only LED display controllers. Each chip drives
  16 grids (common outputs) of 8 segments. The GN1640 is connected to two GPIO
  lines and the GN6932 to three. Grids and segments are numbered from 0, and a
  pair of a grid and a segment identifies one LED.

  One node describes a display of up to 8 chips. Each GPIO list contains either
  one GPIO line that all chips share, or one GPIO line per chip. The grids are
  numbered across the chips, so chip k has grids 16k to 16k+15.

  Child nodes describe the LEDs that are connected. Without a digits or matrix
  node, each chip drives 16 common-cathode digits, ordered from left to right.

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
    description: GPIO lines connected to the clock inputs of the chips.
    minItems: 1
    maxItems: 8

  data-gpios:
    description: GPIO lines connected to the data inputs of the chips.
    minItems: 1
    maxItems: 8

  stb-gpios:
    description:
      GPIO lines connected to the active-low strobe inputs of the chips. The
      strobe is asserted during a frame. Each chip needs its own strobe.
    minItems: 1
    maxItems: 8

  clock-frequency:
    minimum: 100
    maximum: 1000000
    default: 500000

  label:
    description: Name of the display's LED class device.
    pattern: '^[^./!][^/!]{0,31}$'

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Initial brightness, unless default-state is "off". The default is the
      maximum brightness.
    maximum: 8

  max-brightness:
    minimum: 1
    maximum: 8

  default-state:
    enum: ["on", "off"]

  retain-state-shutdown:
    type: boolean

  vdd-supply:
    description:
      Power supply of the chips. The driver enables it only while the device is
      bound and not suspended.

  color: true
  function: true
  function-enumerator: true
  led-pattern: true
  linux,default-trigger: true
  trigger-sources: true

  matrix:
    type: object
    description: |
      A dot matrix. The node describes one tile, which is the part of the matrix
      that one chip drives. With several chips, the tiles are placed from left
      to right.

      By default, each grid is a column, counted from the left, and each segment
      is a row, counted from the top. The swap and mirror flags,
      gnsemic,grid-order and gnsemic,dots describe other wirings.

      The whole matrix is the main line of the display, unless child nodes
      divide it into named lines. The display then has no main line.
    additionalProperties: false

    properties:
      gnsemic,columns:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: Width of one tile in dots, before any rotation.
        minimum: 1
        maximum: 128

      gnsemic,rows:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: Height of one tile in dots, before any rotation.
        minimum: 1
        maximum: 128

      gnsemic,dots:
        $ref: /schemas/types.yaml#/definitions/uint32-matrix
        description:
          The LED of each dot of the tile, row by row from the top left. This
          list can describe any wiring. It must have one entry per dot (columns
          times rows), and no LED may appear twice.
        minItems: 1
        maxItems: 128
        items:
          items:
            - description: Grid of the dot
              maximum: 15
            - description: Segment of the dot
              maximum: 7

      gnsemic,grid-order:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description:
          The grid of each column, or of each row if gnsemic,swap-xy is present.
        minItems: 1
        maxItems: 16
        items:
          maximum: 15

      gnsemic,colors:
        $ref: /schemas/types.yaml#/definitions/uint32-matrix
        description:
          The colours of multi-colour LEDs. Every colour uses the wiring that
          this node describes, with an offset added to each grid number. The
          first colour in the list is the default.
        minItems: 1
        maxItems: 8
        items:
          items:
            - description: A single colour, as an LED_COLOR_ID_* value
              enum: [0, 1, 2, 3, 4, 5, 6, 7, 10, 11, 12, 13, 14]
            - description: Grid offset of the LEDs of this colour
              maximum: 15

      gnsemic,swap-xy:
        type: boolean
        description: Each grid is a row, and each segment is a column.

      gnsemic,mirror-x:
        type: boolean
        description: The columns are counted from the right.

      gnsemic,mirror-y:
        type: boolean
        description: The rows are counted from the bottom.

      rotation:
        $ref: /schemas/types.yaml#/definitions/uint32
        description:
          Angle at which the whole matrix is mounted, in degrees anticlockwise.
        enum: [0, 90, 180, 270]

      gnsemic,default-message:
        $ref: /schemas/types.yaml#/definitions/string
        description:
          Initial text, of at most 1024 bytes. Only a matrix without named lines
          may have this property.

    patternProperties:
      "^line-.+$":
        type: object
        description:
          A named line of text, which occupies a range of columns at the full
          height of the matrix. Columns are counted from 0 at the left of the
          whole matrix, across all tiles and after any rotation. Lines must not
          overlap or extend past the last column. Columns that belong to no line
          stay dark.
        additionalProperties: false

        properties:
          gnsemic,first-column:
            $ref: /schemas/types.yaml#/definitions/uint32
            description: The leftmost column of the line.
            maximum: 1023

          gnsemic,num-columns:
            $ref: /schemas/types.yaml#/definitions/uint32
            description: Width of the line in dots.
            minimum: 1
            maximum: 1024

          gnsemic,default-message:
            $ref: /schemas/types.yaml#/definitions/string
            description: Initial text, of at most 1024 bytes.

          default-state:
            description:
              Whether the line is initially shown. The default is "on".
            enum: ["on", "off"]

          linux,default-trigger:
            $ref: /schemas/types.yaml#/definitions/string
            description: LED trigger that shows and hides the line.

        required:
          - gnsemic,first-column
          - gnsemic,num-columns

    required:
      - gnsemic,columns
      - gnsemic,rows

    allOf:
      - if:
          required:
            - gnsemic,default-message
        then:
          patternProperties:
            "^line-.+$": false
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
        description:
          An icon, which is an on/off indicator with its own LED class device.
        additionalProperties: false

        properties:
          reg:
            description: The grid and segment of each LED that lights the icon.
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
    description: |
      A line of segment digits. The node "digits" is the main line of the
      display, and each node "digits-NAME" is an additional named line.

      If all digits have 7 segments and are wired alike, the digit order and
      segment order properties describe the wiring. Otherwise, one child node
      per digit lists the LEDs. The two forms cannot be combined. An LED that
      belongs to an icon or a colon is not used as a decimal point.
    additionalProperties: false

    properties:
      "#address-cells":
        const: 1

      "#size-cells":
        const: 0

      gnsemic,num-digits:
        $ref: /schemas/types.yaml#/definitions/uint32
        description:
          Number of digits. This is shorthand for a gnsemic,digit-order of 0, 1,
          2 and so on.
        minimum: 1
        maximum: 128

      gnsemic,digit-order:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description: The grid of each digit, from left to right.
        minItems: 1
        maxItems: 128
        items:
          maximum: 127

      gnsemic,second-digit-order:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description:
          A second grid for each digit, for digits that are lit by two grids.
          Both grids show the same character.
        minItems: 1
        maxItems: 128
        items:
          maximum: 127

      gnsemic,segment-order:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description:
          The chip's segment numbers for segments a to g of a digit, followed by
          the number for the decimal point if the digits have one.
        minItems: 7
        maxItems: 8
        items:
          maximum: 7

      gnsemic,common-anode:
        type: boolean
        description:
          The digits have a common anode, so grids and segments exchange their
          roles. A digit with the value n in the digit order is connected to the
          chip's segment n % 8. Its LED with the value s in the segment order is
          connected to grid n - n % 8 + s.

      gnsemic,colors:
        $ref: /schemas/types.yaml#/definitions/uint32-matrix
        description:
          The colours of multi-colour LEDs. Every colour uses the wiring that
          this node describes, with an offset added to each grid number. The
          first colour in the list is the default.
        minItems: 1
        maxItems: 8
        items:
          items:
            - description: A single colour, as an LED_COLOR_ID_* value
              enum: [0, 1, 2, 3, 4, 5, 6, 7, 10, 11, 12, 13, 14]
            - description: Grid offset of the LEDs of this colour
              maximum: 127

      gnsemic,colons:
        $ref: /schemas/types.yaml#/definitions/uint32-matrix
        description: The LEDs of the colons, with one entry per LED.
        minItems: 1
        maxItems: 32
        items:
          items:
            - description: Position of the digit that the colon follows
              maximum: 143
            - description: Grid of the LED
              maximum: 127
            - description: Segment of the LED
              maximum: 7

      rotation:
        $ref: /schemas/types.yaml#/definitions/uint32
        description:
          Set to 180 if the line is mounted upside down. The other properties
          still describe the wiring as seen without the rotation.
        enum: [0, 180]

      gnsemic,default-message:
        $ref: /schemas/types.yaml#/definitions/string
        description: Initial text, of at most 1024 bytes.

      default-state:
        description:
          Whether a named line is initially shown. The default is "on".
        enum: ["on", "off"]

      linux,default-trigger:
        $ref: /schemas/types.yaml#/definitions/string
        description: LED trigger that shows and hides a named line.

    patternProperties:
      "^digit@[0-9a-f]+$":
        type: object
        additionalProperties: false

        properties:
          reg:
            description:
              Position of the digit, counted from 0 at the left. The positions
              in a line must be consecutive.
            items:
              - maximum: 143

          segments:
            $ref: /schemas/types.yaml#/definitions/uint32-matrix
            description: |
              The grid and segment of each LED of the digit. The number of
              entries determines the type of the digit.

              A 7-segment digit lists a to g. A 14-segment digit lists a to f,
              g1, g2 and h to m. A 16-segment digit lists the same 14 segments,
              followed by the right halves of a and d. If the digit has a
              decimal point, one more entry follows.

              The entry <255 255> marks a segment that does not exist. The same
              LED may be listed for several segments of the digit.
            minItems: 7
            maxItems: 17
            items:
              items:
                - maximum: 255
                - enum: [0, 1, 2, 3, 4, 5, 6, 7, 255]

          gnsemic,second-segments:
            $ref: /schemas/types.yaml#/definitions/uint32-matrix
            description:
              A second set of LEDs that shows the same character. It must have
              the same number of entries as the segments property.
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

  - |
    #include <dt-bindings/gpio/gpio.h>

    led-controller {
        compatible = "gnsemic,gn1640";
        clk-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
        data-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>, <&gpio 22 GPIO_ACTIVE_HIGH>;
        label = "queue";

        matrix {
            gnsemic,columns = <16>;
            gnsemic,rows = <8>;

            line-desk {
                gnsemic,first-column = <0>;
                gnsemic,num-columns = <6>;
                gnsemic,default-message = "A";
            };

            line-ticket {
                gnsemic,first-column = <8>;
                gnsemic,num-columns = <24>;
            };
        };
    };
