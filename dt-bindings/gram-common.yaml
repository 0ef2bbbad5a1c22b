# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/gram-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of LCD controllers with their own picture RAM

maintainers:
  - The tinygram project <tinygram@example.org>

description: |
  The controller is either a child of an SPI host or, for a parallel bus on
  GPIO lines, a platform node with data-gpios.

    3-line serial   reg
    4-line serial   reg, rs-gpios
    8080            data-gpios, rs-gpios, wr-gpios; optional rd-gpios, cs-gpios
    6800            data-gpios, rs-gpios, e-gpios; optional rw-gpios, cs-gpios

  The GPIO flags give each pin's true polarity, so RESET, CS, WR and RD are
  GPIO_ACTIVE_LOW unless the board inverts them.

  In panel-timing, hactive and vactive are the size of the unrotated glass, and
  hback-porch and vback-porch are its offset in the RAM. Set the other values to
  zero. Without the node, the glass is the largest that the chip can drive.

select: false

allOf:
  - $ref: /schemas/display/panel/panel-common.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - if:
      required:
        - data-gpios
    then:
      properties:
        reg: false
        spi-max-frequency: false
        spi-cpha: false
        spi-cpol: false
      anyOf:
        - required:
            - rs-gpios
        - required:
            - dc-gpios
      oneOf:
        - required:
            - wr-gpios
        - required:
            - e-gpios
    else:
      properties:
        cs-gpios: false
        wr-gpios: false
        e-gpios: false
      required:
        - reg

properties:
  reg:
    maxItems: 1

  spi-cpha: true
  spi-cpol: true

  format:
    description:
      Layout of the pixels in the chip's RAM. The default is its deepest.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [r5g6b5, r4g4b4, r3g3b2, gray2, mono]

  linux,fbdev-bpp:
    description:
      Bits in a pixel of /dev/fbN; 16 is RGB565, and 32 is XRGB8888.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [16, 32]
    default: 32

  width-mm:
    maximum: 1000

  height-mm:
    maximum: 1000

  vcc-supply:
    description:
      The logic supply. Its voltage selects the bus timing; where that is
      unknown, the slowest timing is used.

  vci-supply:
    description: The supply from which the LCD drive voltages are made.

  io-supply:
    description: Another name for vcc-supply.

  power-supply:
    description:
      Stands for vci-supply if vcc-supply or io-supply is there, and else for
      vcc-supply.

  write-only:
    description:
      Never read from the chip. Give it on SPI if MISO is not wired.
    type: boolean

  linux,refresh-interval-ms:
    description:
      How often registers and RAM are sent again in the background, to heal what
      noise on the wires has done. 0 turns that off.
    maximum: 3600000
    default: 10000

  linux,refresh-when-still:
    description:
      Go on with that refresh while the picture does not change, as on a sign.
    type: boolean

  linux,active-area:
    description:
      X, Y, width and height, in the mode, of the only part of the glass that
      has to be driven. Only for a chip with a partial display.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 4
    maxItems: 4

  linux,when-suspended:
    description:
      With "keep", the chip runs on with the last picture while the system sleeps.
    $ref: /schemas/types.yaml#/definitions/string
    enum: ["off", keep]
    default: "off"

  linux,when-shut-down:
    description:
      With "keep", the chip and its backlight run on after a shutdown.
    $ref: /schemas/types.yaml#/definitions/string
    enum: ["off", keep]
    default: "off"

  clock-frequency:
    description:
      Rate of the chip's oscillator. Without it, every wait is long enough for
      the slowest that the datasheet allows.

  data-gpios:
    description: The data lines, lowest bit first; their count is the bus width.
    minItems: 4
    maxItems: 16

  rs-gpios:
    description: Register select; active selects data.
    maxItems: 1

  dc-gpios:
    description: Another name for rs-gpios.
    maxItems: 1

  cs-gpios:
    description:
      Chip select of a parallel bus, one for each chip. Absent if it is tied low.
    minItems: 1
    maxItems: 4

  wr-gpios:
    description: Write strobe of an 8080 bus.
    maxItems: 1

  rd-gpios:
    description: Read strobe of an 8080 bus. Absent if it is tied high.
    maxItems: 1

  e-gpios:
    description: Enable strobe of a 6800 bus.
    maxItems: 1

  rw-gpios:
    description:
      Direction of a 6800 bus; active selects a read. Absent if it is tied low.
    maxItems: 1

  # Inherited from panel-common.yaml, but these chips have no such pins.
  ddc-i2c-bus: false
  display-timings: false
  enable-gpios: false
  hpd-gpios: false
  no-hpd: false
  port: false
  te-gpios: false

dependencies:
  rd-gpios: [wr-gpios]
  rw-gpios: [e-gpios]
  # The chips sample on the rising edge, which leaves SPI modes 0 and 3.
  spi-cpha: [spi-cpol]
  spi-cpol: [spi-cpha]

additionalProperties: true

...
