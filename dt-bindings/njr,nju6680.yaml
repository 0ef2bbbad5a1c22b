# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/njr,nju6680.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: New Japan Radio NJU6680 gray-scale LCD controller

maintainers:
  - The tinygram project <tinygram@example.org>

description: |
  The NJU6680 drives up to 128 x 128 dots of STN glass in four grays, from a
  3-line or 4-line serial bus or an 8-bit 8080 or 6800 bus.

  The drive voltage, V0 = ratio x (147 + contrast) / 210 x reference, must lie
  between 6 V and the lesser of 15 V and boost x VCI.

  Without any of njr,bias, njr,boost, njr,contrast, njr,regulator-ratio and
  njr,regulator-resistors-ohms, the first four are chosen for 1.43 V RMS across a
  light dot, with the least boost that reaches every contrast. Otherwise they
  have the defaults below.

allOf:
  - $ref: gram-common.yaml#
  - if:
      properties:
        njr,external-lcd-input:
          enum: [v0, v0-v4]
      required:
        - njr,external-lcd-input
    then:
      properties:
        njr,contrast: false
        njr,reference-microvolt: false
        njr,regulator-ratio: false
        njr,regulator-resistors-ohms: false

properties:
  compatible:
    const: njr,nju6680

  format:
    enum: [gray2, mono]
    default: gray2

  data-gpios:
    minItems: 8
    maxItems: 8

  cs-gpios:
    maxItems: 1

  vcc-supply:
    description: VDD, 2.2 V to 3.6 V.

  vci-supply:
    description: The converter's input, 2.2 V to 4 V. The default is VDD.

  clock-frequency: false

  njr,duty:
    description:
      Lines in a frame; at least the height of the glass, which is the default.
      More than that turns hardware scrolling off.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 16
    maximum: 128

  njr,bias:
    description: The default is the nearest to 1 / (1 + sqrt(duty)).
    $ref: /schemas/types.yaml#/definitions/string
    enum: [1/5, 1/6, 1/7, 1/8, 1/9, 1/10, 1/11, 1/12]

  njr,boost:
    description:
      The converter's factor. It may make 18 V at most, and 6 needs a VCI of at
      least VDD. The default drops to 4 for a VCI above 3.6 V.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 3
    maximum: 6
    default: 5

  njr,regulator-ratio:
    description:
      1 + Rb / Ra of the internal resistors. The default is the highest that
      keeps V0 within its limits, and within n + 3 volts for a bias of 1/n, at
      the highest contrast.
    $ref: /schemas/types.yaml#/definitions/string
    enum: ["2.3", "3.0", "3.7", "4.4", "5.1", "5.8", "6.5", "7.2"]

  njr,regulator-resistors-ohms:
    description: The external resistors, if the INTRS pin is low.
    items:
      - description: Ra, from VR to VSS
        minimum: 10000
        maximum: 10000000
      - description: Rb, from V0 to VR
        minimum: 10000
        maximum: 10000000

  njr,reference-microvolt:
    description: The voltage at VEXT, at most VDD, if the REF pin is low.
    minimum: 2000000
    maximum: 3600000
    default: 2100000

  njr,contrast:
    description:
      The contrast at first. The default moves as far as needed to keep V0
      within its limits.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 63
    default: 32

  njr,external-lcd-power:
    description: The board makes the LCD supply, and the converter stays off.
    type: boolean

  njr,external-lcd-input:
    description: |
      Where the external supply enters the chip.
        vout   the regulator and the followers run
        v0     only the followers run; there is no contrast control
        v0-v4  nothing runs; there is no contrast control
    $ref: /schemas/types.yaml#/definitions/string
    enum: [vout, v0, v0-v4]
    default: vout

  njr,frame-rate-hz:
    description:
      The rate that the resistor at OSC1 gives, for the mode to report. The
      default is that of 270 kOhm.
    minimum: 30
    maximum: 300
    default: 165

  njr,inversion-lines:
    description:
      Invert the drive after this many lines, and not after each frame. The duty
      must not be an even multiple of it.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 3
    maximum: 33

  njr,frc-frames:
    description: The frames over which a gray is spread.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [3, 4]
    default: 4

  njr,pwm-levels:
    description: The steps of pulse width in a frame.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [9, 12, 15]
    default: 9

  njr,palette:
    description:
      The pulse widths of white, light gray, dark gray and black, each for
      njr,frc-frames frames and at most njr,pwm-levels. The default is evenly
      spaced.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 12
    maxItems: 16
    items:
      maximum: 15

  njr,reverse-segments:
    description: The glass's columns run from SEG127 to SEG0.
    type: boolean

  njr,reverse-commons:
    description: The glass's rows run from COM127 to COM0.
    type: boolean

  njr,overclock:
    description:
      Write at spi-max-frequency even where that is above the datasheet's
      limit. Reads keep to their own.
    type: boolean

  njr,negative-glass:
    description: The glass is dark where it is not driven.
    type: boolean

required:
  - compatible

dependencies:
  njr,external-lcd-input: ['njr,external-lcd-power']
  njr,overclock: [spi-max-frequency]

dependentSchemas:
  njr,external-lcd-power:
    properties:
      njr,boost: false
  njr,regulator-resistors-ohms:
    properties:
      njr,regulator-ratio: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "njr,nju6680";
            reg = <0>;
            spi-max-frequency = <18000000>;
            rs-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            vcc-supply = <&vdd>;
            njr,regulator-ratio = "6.5";
            njr,contrast = <40>;
            njr,inversion-lines = <13>;
            njr,frc-frames = <3>;
            njr,pwm-levels = <15>;
            njr,palette = <0 0 0>, <6 6 7>, <11 11 11>, <15 15 15>;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    display {
        compatible = "njr,nju6680";
        data-gpios = <&gpio 0 GPIO_ACTIVE_HIGH>, <&gpio 1 GPIO_ACTIVE_HIGH>,
                     <&gpio 2 GPIO_ACTIVE_HIGH>, <&gpio 3 GPIO_ACTIVE_HIGH>,
                     <&gpio 4 GPIO_ACTIVE_HIGH>, <&gpio 5 GPIO_ACTIVE_HIGH>,
                     <&gpio 6 GPIO_ACTIVE_HIGH>, <&gpio 7 GPIO_ACTIVE_HIGH>;
        rs-gpios = <&gpio 8 GPIO_ACTIVE_HIGH>;
        wr-gpios = <&gpio 9 GPIO_ACTIVE_LOW>;
        reset-gpios = <&gpio 10 GPIO_ACTIVE_LOW>;
        format = "mono";
        njr,external-lcd-power;
        njr,regulator-resistors-ohms = <360000 2400000>;
    };

...
