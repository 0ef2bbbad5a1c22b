# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/sitronix,st7541.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Sitronix ST7541 gray-scale LCD controller

maintainers:
  - The tinygram project <tinygram@example.org>

description: |
  The ST7541 drives up to 128 x 128 dots of STN glass in four grays, from a
  3-line or 4-line serial bus or an 8-bit 8080 or 6800 bus.

  The drive voltage, V0 = ratio x (147 + contrast) / 210 x reference, must lie
  between 3.5 V and 15 V, and 0.1 V or more below boost x VDD2.

  Bias, boost, ratio and contrast default to what gives 1.43 V RMS across a light
  dot from the board's supply. A module's values only fit together, so give all four.

allOf:
  - $ref: gram-common.yaml#
  - if:
      properties:
        sitronix,external-lcd-input:
          enum: [v0, v0-v4]
      required:
        - sitronix,external-lcd-input
    then:
      properties:
        sitronix,contrast: false
        sitronix,reference-microvolt: false
        sitronix,regulator-ratio: false
        sitronix,regulator-resistors-ohms: false

properties:
  compatible:
    const: sitronix,st7541

  format:
    const: gray2

  data-gpios:
    minItems: 8
    maxItems: 8

  cs-gpios:
    maxItems: 1

  vcc-supply:
    description: VDD, 1.8 V to 3.3 V.

  vci-supply:
    description: VDD2, the converter's input, 2.4 V to 3.3 V. The default is VDD.

  clock-frequency: false

  sitronix,duty:
    description:
      Lines in a frame; at least the height of the glass, which is the default.
      More than that turns hardware scrolling off.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 16
    maximum: 128

  sitronix,bias:
    description:
      The default is the nearest to 1 / (1 + sqrt(duty)) for which the converter
      has enough voltage to spare.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [1/5, 1/6, 1/7, 1/8, 1/9, 1/10, 1/11, 1/12]

  sitronix,boost:
    description:
      The converter's factor. The chip is rated for 15 V, and up to 16.5 V is
      accepted. The default is 5 where that keeps the rating, else 4; and 6 where
      a low VDD2 needs it. Unless the bias, the contrast or the regulator's ratio
      or resistors are given, it drops to the least that reaches every contrast.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 3
    maximum: 6

  sitronix,booster-efficiency:
    description: Level 1 takes less current, and sags more under load.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 2]
    default: 2

  sitronix,high-power:
    description: Drive the glass harder, for more current.
    type: boolean

  sitronix,regulator-ratio:
    description: 1 + Rb / Ra of the internal resistors.
    $ref: /schemas/types.yaml#/definitions/string
    enum: ["2.3", "3.0", "3.7", "4.4", "5.1", "5.8", "6.5", "7.2"]

  sitronix,regulator-resistors-ohms:
    description: The external resistors, if the INTRS pin is low.
    items:
      - description: Ra, from VR to VSS
        minimum: 10000
        maximum: 10000000
      - description: Rb, from V0 to VR
        minimum: 10000
        maximum: 10000000

  sitronix,reference-microvolt:
    description: The voltage at VEXT, at most VDD, if the REF pin is low.
    minimum: 2000000
    maximum: 3300000
    default: 2100000

  sitronix,contrast:
    description: The electronic volume at first.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 63

  sitronix,external-lcd-power:
    description: The board makes the LCD supply, and the converter stays off.
    type: boolean

  sitronix,external-lcd-input:
    description: |
      Where the external supply enters the chip.
        vout   the regulator and the followers run
        v0     only the followers run; there is no contrast control
        v0-v4  nothing runs; there is no contrast control
    $ref: /schemas/types.yaml#/definitions/string
    enum: [vout, v0, v0-v4]
    default: vout

  sitronix,frame-rate-hz:
    description: The rate that the internal oscillator is set to.
    enum: [51, 55, 58, 63, 67, 68, 70, 73, 75, 77, 80, 85, 91, 102, 113, 123]
    default: 77

  sitronix,inversion-lines:
    description:
      Invert the drive after this many lines, and not after each frame. The duty
      must not be an even multiple of it.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 3
    maximum: 33

  sitronix,frc-frames:
    description: The frames over which a gray is spread.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [3, 4]
    default: 4

  sitronix,pwm-levels:
    description: The steps of pulse width in a frame.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [9, 12, 15]
    default: 15

  sitronix,palette:
    description:
      The pulse widths of white, light gray, dark gray and black, each for
      sitronix,frc-frames frames and at most sitronix,pwm-levels. The default is
      0, 3/5, 4/5 and all of those levels.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 12
    maxItems: 16
    items:
      maximum: 15

  sitronix,reverse-segments:
    description: The glass's columns run from SEG127 to SEG0.
    type: boolean

  sitronix,reverse-commons:
    description: The glass's rows run from COM127 to COM0.
    type: boolean

  sitronix,overclock:
    description:
      Write at spi-max-frequency even where that is above the datasheet's limit.
    type: boolean

  sitronix,negative-glass:
    description: The glass is dark where it is not driven.
    type: boolean

required:
  - compatible

dependencies:
  sitronix,external-lcd-input: ['sitronix,external-lcd-power']
  sitronix,overclock: [spi-max-frequency]

dependentSchemas:
  sitronix,external-lcd-power:
    properties:
      sitronix,boost: false
  sitronix,regulator-resistors-ohms:
    properties:
      sitronix,regulator-ratio: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "sitronix,st7541";
            reg = <0>;
            spi-max-frequency = <10000000>;
            rs-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            vcc-supply = <&vdd>;
            sitronix,reverse-segments;
            sitronix,reverse-commons;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    /* EastRising's ERC128128-1 */
    display {
        compatible = "sitronix,st7541";
        data-gpios = <&gpio 0 GPIO_ACTIVE_HIGH>, <&gpio 1 GPIO_ACTIVE_HIGH>,
                     <&gpio 2 GPIO_ACTIVE_HIGH>, <&gpio 3 GPIO_ACTIVE_HIGH>,
                     <&gpio 4 GPIO_ACTIVE_HIGH>, <&gpio 5 GPIO_ACTIVE_HIGH>,
                     <&gpio 6 GPIO_ACTIVE_HIGH>, <&gpio 7 GPIO_ACTIVE_HIGH>;
        rs-gpios = <&gpio 8 GPIO_ACTIVE_HIGH>;
        wr-gpios = <&gpio 9 GPIO_ACTIVE_LOW>;
        reset-gpios = <&gpio 10 GPIO_ACTIVE_LOW>;
        vcc-supply = <&vdd>;
        sitronix,reverse-commons;
        sitronix,frame-rate-hz = <67>;
        sitronix,bias = "1/12";
        sitronix,boost = <5>;
        sitronix,regulator-ratio = "7.2";
        sitronix,contrast = <29>;
        sitronix,palette = <0 0 0 0>, <10 10 10 10>, <13 13 13 13>, <15 15 15 15>;
    };

...
