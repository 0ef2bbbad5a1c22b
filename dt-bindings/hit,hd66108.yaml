# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/hit,hd66108.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Hitachi HD66108 monochrome LCD controller

maintainers:
  - The tinygram project <tinygram@example.org>

description: |
  The HD66108 has 165 x 65 bits of RAM, an 8-bit 8080 bus and 165 outputs,
  X0-X164, of which up to 65 drive rows. Up to four chips make one display;
  cs-gpios lists them from left to right, or from top to bottom.

  The hback-porch of panel-timing is the X pin of the glass's first column.

allOf:
  - $ref: gram-common.yaml#
  - if:
      required:
        - hit,inversion-lines
    then:
      properties:
        hit,inversion-half-line: false
  - if:
      required:
        - hit,frame-rate-hz
    then:
      properties:
        hit,clock-ratio: false

properties:
  compatible:
    const: hit,hd66108

  format:
    const: mono

  data-gpios:
    minItems: 8
    maxItems: 8

  vci-supply:
    description:
      The LCD drive supply, Vcc - Vee, 6 V to 15 V. Unless this switches it
      off, the chip never stands by, as the glass would see DC.

  clock-frequency:
    description:
      The clock at OSC1; at most 625 kHz below a Vcc of 4.5 V. Leave it out for
      the internal oscillator, which may be 30% slower than its typical rate.
    minimum: 200000
    maximum: 4000000

  hit,row-outputs:
    description: |
      The pins that drive rows (ROS).
        65-right       X100-X164
        65-left-right  X0-X31 and X132-X164
        33-right       X132-X164
        none           another chip, such as an HD61203, drives the rows
    $ref: /schemas/types.yaml#/definitions/string
    enum: [65-right, 65-left-right, 33-right, none]
    default: 65-right

  hit,row-pins:
    description:
      The X pin of each line from Y0 on, as rising or falling runs. The default
      is <164 100> for 65-right, <31 0>, <132 164> for 65-left-right and
      <164 132> for 33-right.
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    minItems: 1
    maxItems: 65
    items:
      items:
        - description: first pin of the run
          maximum: 164
        - description: last pin of the run
          maximum: 164

  hit,duty:
    description:
      Lines in a frame (DUTY). The default is the fewest that cover the glass.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [32, 34, 36, 48, 50, 64, 66]

  hit,master:
    description:
      Index in cs-gpios of the chip whose M/S pin is low. Side by side, it
      drives the rows and each other chip adds 165 columns.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 3
    default: 0

  hit,stacked:
    description:
      Two chips, wired alike, drive the upper and the lower half of the glass.
    type: boolean

  hit,folded:
    description:
      The later half of the lines is the right half of the glass, on the same
      column pins as the left. panel-timing describes the whole glass. Only with
      one chip.
    type: boolean

  hit,clock-ratio:
    description:
      The divider (FFS), in place of hit,frame-rate-hz. A line must last 70 us.
    $ref: /schemas/types.yaml#/definitions/string
    enum: ["2", "1", 1/2, 1/3, 1/4, 1/6, 1/8]

  hit,frame-rate-hz:
    description: The nearest rate that the divider (FFS) gives is used.
    minimum: 30
    maximum: 150
    default: 80

  hit,inversion-lines:
    description:
      Invert the drive after this many lines (C-type waveform, CLN). The default
      is to invert it after each frame (B-type).
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 31

  hit,inversion-eor:
    description: Also invert the C-type waveform after each frame (EOR).
    type: boolean

  hit,inversion-half-line:
    description: Invert the drive twice in each line (A-type waveform).
    type: boolean

  hit,reverse-segments:
    description: The glass's columns run from its last pin to its first.
    type: boolean

  hit,reverse-commons:
    description: The glass's rows run from its last pin to its first.
    type: boolean

  hit,negative-glass:
    description: The glass is dark where it is not driven.
    type: boolean

required:
  - compatible
  - data-gpios
  - wr-gpios

dependencies:
  hit,inversion-eor: ['hit,inversion-lines']
  hit,master: [cs-gpios]
  hit,stacked: [cs-gpios]

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    /* 192 x 32 dots, wired as in the Casio Z-1 */
    display {
        compatible = "hit,hd66108";
        data-gpios = <&gpio 0 GPIO_ACTIVE_HIGH>, <&gpio 1 GPIO_ACTIVE_HIGH>,
                     <&gpio 2 GPIO_ACTIVE_HIGH>, <&gpio 3 GPIO_ACTIVE_HIGH>,
                     <&gpio 4 GPIO_ACTIVE_HIGH>, <&gpio 5 GPIO_ACTIVE_HIGH>,
                     <&gpio 6 GPIO_ACTIVE_HIGH>, <&gpio 7 GPIO_ACTIVE_HIGH>;
        rs-gpios = <&gpio 8 GPIO_ACTIVE_HIGH>;
        wr-gpios = <&gpio 9 GPIO_ACTIVE_LOW>;
        rd-gpios = <&gpio 10 GPIO_ACTIVE_LOW>;
        cs-gpios = <&gpio 11 GPIO_ACTIVE_LOW>;
        reset-gpios = <&gpio 12 GPIO_ACTIVE_LOW>;
        vcc-supply = <&vcc>;
        vci-supply = <&vlcd>;
        hit,row-outputs = "65-left-right";
        hit,row-pins = <31 0>, <133 164>;
        hit,folded;

        panel-timing {
            hactive = <192>;
            vactive = <32>;
            hback-porch = <36>;
            vback-porch = <0>;
            clock-frequency = <0>;
            hfront-porch = <0>;
            hsync-len = <0>;
            vfront-porch = <0>;
            vsync-len = <0>;
        };
    };

...
