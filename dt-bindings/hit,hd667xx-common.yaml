# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/hit,hd667xx-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of the Hitachi HD66768 and HD66770

maintainers:
  - The tinygram project <tinygram@example.org>

description:
  The picture is the first screen, which panel-timing places in the RAM, and
  below it the second screen, if there is one.

select: false

allOf:
  - $ref: gram-common.yaml#

properties:
  cs-gpios:
    maxItems: 1

  spi-max-frequency:
    minimum: 50000

  hit,serial-id:
    description: Level of the ID pin, with 3-line serial only.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 1
    default: 0

  hit,reverse-segments:
    description: The left column is on the last segment or source output.
    type: boolean

  hit,reverse-commons:
    description: The top line is on the last common or gate output.
    type: boolean

  hit,overclock:
    description:
      Write at spi-max-frequency even where that is above the datasheet's
      limit. Reads keep to their own.
    type: boolean

  hit,negative-glass:
    description: The glass shows a RAM word of all ones as black.
    type: boolean

  hit,bgr:
    description:
      The filters of a pixel are blue, green and red, in the direction in which
      the segments are scanned.
    type: boolean

  hit,second-screen:
    description:
      Further lines to drive, after those of panel-timing. They turn hardware
      scrolling off.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    items:
      - description: the first line
        minimum: 1
        maximum: 175
      - description: how many lines
        minimum: 1
        maximum: 175

  hit,inversion-lines:
    description: Reverse the drive after this many lines (NW + 1).
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 64

  hit,inversion-eor:
    description: Reverse the n-line waveform in every other frame (EOR).
    type: boolean

  hit,frame-rate-hz:
    description:
      The chip takes the nearest rate that it can make from clock-frequency
      (DIV, RTN).
    minimum: 10
    maximum: 1000
    default: 60

  hit,clock-divider:
    description:
      Divides the oscillator (DIV). The default gives the rate nearest to 60 Hz.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 2, 4, 8]

  hit,line-clocks:
    description:
      Divided clocks in a line (RTN). The default gives the rate nearest to 60 Hz.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 16
    maximum: 40

dependencies:
  hit,inversion-eor: [ 'hit,inversion-lines' ]
  hit,overclock: [ spi-max-frequency ]

dependentSchemas:
  hit,frame-rate-hz:
    properties:
      hit,clock-divider: false
      hit,line-clocks: false
  rs-gpios:
    properties:
      hit,serial-id: false

additionalProperties: true

...
