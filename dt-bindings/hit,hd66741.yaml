# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/hit,hd66741.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Hitachi HD66741 monochrome LCD controller

maintainers:
  - The tinygram project <tinygram@example.org>

description: |
  The HD66741 drives up to 128 x 80 dots of STN glass, from a 3-line serial bus
  or a 4-bit or 8-bit 8080 or 6800 bus, and has three general-purpose outputs.
  It scans lines of eight rows, from COM1 or, for glass that starts there or
  later, from COM17, as far as the end of the glass.

  With a known VLCD, and none of hit,bias, hit,boost and hit,contrast, the three
  are chosen for the drive that the datasheet gives for the duty, such as 12.2 V
  at 1/80. Otherwise they have the defaults below. They describe the whole
  glass; the drive of an active area follows from them, and needs the booster,
  the internal amplifiers and a known Vci.

allOf:
  - $ref: gram-common.yaml#
  - if:
      required:
        - reg
    then:
      properties:
        rs-gpios: false
    else:
      properties:
        hit,serial-id: false

properties:
  compatible:
    const: hit,hd66741

  format:
    const: mono

  data-gpios:
    description: DB0-DB7, or DB4-DB7 for a 4-bit bus.
    oneOf:
      - minItems: 4
        maxItems: 4
      - minItems: 8
        maxItems: 8

  spi-max-frequency:
    minimum: 50000

  cs-gpios:
    maxItems: 1

  vcc-supply:
    description: 1.8 V to 5.5 V.

  vci-supply:
    description: The booster's input, at most 1 V above Vcc. The default is Vcc.

  clock-frequency:
    description: The oscillator, from which the frame rate follows.
    minimum: 50000
    maximum: 150000
    default: 50000

  gpio-controller:
    description:
      PORT0-PORT2 are GPIO lines. The supplies then stay on while the display is
      blank. The panel's own backlight may use a line.

  '#gpio-cells':
    const: 2

  gpio-line-names:
    maxItems: 3

  hit,serial-id:
    description: The level of the ID pin.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]
    default: 0

  hit,bias:
    description:
      The default is the datasheet's best for the duty, or the next that VLCD is
      high enough for.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [1/4, 1/5, 1/6, 1/7, 1/8, 1/9, 1/9.5, 1/10]

  hit,boost:
    description:
      VLCD is this times Vci, and must lie between 4.5 V and 15 V, and not below
      Vcc. The default is the least that also keeps V4 above 1.4 V at every
      contrast, or 3 if Vci is unknown.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 3
    maximum: 5

  hit,boost-divider:
    description: Divides the oscillator for the booster (DCC); 32 is stronger.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [32, 64]
    default: 64

  hit,contrast:
    description:
      The contrast at first. It must leave V4 at 1.4 V or more and V1 at least
      0.1 V below VLCD; the default moves as far as that needs.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 63
    default: 32

  hit,external-lcd-power:
    description: The board feeds VLCD, and Vci is open.
    type: boolean

  hit,vlcd-microvolt:
    description:
      The external VLCD. Without it, the defaults are those for 4.5 V.
    minimum: 4500000
    maximum: 15000000

  hit,external-bleeder:
    description:
      OPOFF is high and the board makes V1-V5, so there is no contrast control.
    type: boolean

  hit,inversion-lines:
    description:
      Invert the drive after this many rows (C pattern), and not after each
      frame (B pattern). Each row must change polarity, and should get both
      equally often; hit,inversion-eor decides that.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 32

  hit,inversion-eor:
    description: Also invert the C pattern after each frame (EOR).
    type: boolean

  hit,double-height-lines:
    description:
      The lines of eight rows, counted from 1 at the start of the scan, that
      show each row twice (DL1-DL10). The mode is lower than the glass by the
      rows that are repeated.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 10
    items:
      minimum: 1
      maximum: 10

  hit,reverse-segments:
    description: The glass's columns run from SEG128/1 to SEG1/128.
    type: boolean

  hit,reverse-commons:
    description: The glass's rows run from COM80/1 to COM1/80.
    type: boolean

  hit,overclock:
    description:
      Write at spi-max-frequency even where that is above the datasheet's
      limit. Reads keep to their own.
    type: boolean

  hit,negative-glass:
    description: The glass is dark where it is not driven.
    type: boolean

required:
  - compatible

dependencies:
  hit,inversion-eor: ['hit,inversion-lines']
  hit,overclock: [spi-max-frequency]
  hit,vlcd-microvolt: ['hit,external-lcd-power']

dependentSchemas:
  hit,external-lcd-power:
    properties:
      hit,boost: false
      hit,boost-divider: false
  hit,external-bleeder:
    properties:
      hit,bias: false
      hit,contrast: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        lcd: display@0 {
            compatible = "hit,hd66741";
            reg = <0>;
            spi-max-frequency = <5000000>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            vcc-supply = <&vcc>;
            clock-frequency = <90000>;
            backlight = <&light>;
            gpio-controller;
            #gpio-cells = <2>;
            hit,boost = <4>;
            hit,contrast = <48>;
        };
    };

    light: backlight {
        compatible = "gpio-backlight";
        gpios = <&lcd 0 GPIO_ACTIVE_HIGH>;
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    display {
        compatible = "hit,hd66741";
        data-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>, <&gpio 5 GPIO_ACTIVE_HIGH>,
                     <&gpio 6 GPIO_ACTIVE_HIGH>, <&gpio 7 GPIO_ACTIVE_HIGH>;
        rs-gpios = <&gpio 8 GPIO_ACTIVE_HIGH>;
        e-gpios = <&gpio 9 GPIO_ACTIVE_HIGH>;
        reset-gpios = <&gpio 10 GPIO_ACTIVE_LOW>;
        hit,external-lcd-power;
        hit,vlcd-microvolt = <12000000>;
        hit,inversion-lines = <10>;
        hit,inversion-eor;
        hit,double-height-lines = <1>;
    };

...
