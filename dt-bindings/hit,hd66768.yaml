# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/hit,hd66768.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Hitachi HD66768 104x84 color STN controller

maintainers:
  - The tinygram project <tinygram@example.org>

description:
  Vcc is 1.7 to 3.6 V, and Vci (the VciL pin) 2.5 to 3.6 V. The driver refuses
  settings that pass a voltage limit, or at which a line never changes polarity.

allOf:
  - $ref: hit,hd667xx-common.yaml#
  - if:
      required:
        - hit,external-lcd-power
    then:
      properties:
        hit,bias: false
        hit,boost: false
        hit,boost-divider: false
        hit,amplifier-current: false
        hit,vci1-ratio: false
        hit,regulator-ratio: false
        hit,reference-microvolt: false
        hit,thermistor: false
        hit,contrast: false
  - if:
      required:
        - hit,quadruple-height
    then:
      properties:
        hit,common-scan-form: false

properties:
  compatible:
    const: hit,hd66768

  format:
    enum: [r5g6b5, r4g4b4, r3g3b2]

  data-gpios:
    minItems: 8
    maxItems: 8

  e-gpios: false

  clock-frequency:
    minimum: 140000
    maximum: 315000
    default: 140000

  hit,inversion-lines:
    description:
      Reversing the drive after every line is inhibited. Without this, it is
      reversed after each frame.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 2

  hit,line-clocks:
    description: 25 + RTN.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 25

  hit,duty:
    description:
      Lines in a frame (NL). The default is the fewest that cover the screens.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [8, 16, 24, 32, 40, 48, 56, 64, 72, 80, 84]

  hit,second-screen:
    description: There are 84 lines.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    items:
      - maximum: 83
      - maximum: 83

  hit,common-scan-form:
    description: The glass is bonded for the other common scan form (CSFT).
    type: boolean

  hit,quadruple-height:
    description:
      Show each line on four commons (4L). The screens are still given in
      commons, in multiples of 4, and the mode has a quarter of their height.
    type: boolean

  hit,bias:
    description:
      LCD drive bias (BS). The default is the datasheet's best for the duty.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [1/4, 1/5, 1/6, 1/7, 1/8, 1/9, 1/10, 1/11]

  hit,boost:
    description:
      VLPS as a multiple of Vci1, to suit the capacitors (BT). A partial display
      may take less. The default is 5, or the least that allows every contrast
      if the node sets no voltage, bias or contrast.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 3
    maximum: 6

  hit,boost-divider:
    description: Oscillator clocks to one of the first step-up circuit (DC).
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [4, 8, 12, 16, 20, 24, 28, 32]
    default: 32

  hit,amplifier-current:
    description:
      Current of the amplifiers (AP), from 62.5 % at 1, by 100 % at 3, to 200 %
      at 7.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 7
    default: 3

  hit,vci1-ratio:
    description:
      Vci1 as a share of Vci (VC), or "external" if the board supplies it. Vci1
      must be 2.5 to 2.75 V. The default is the highest that fits, or 0.764 if
      Vci is unknown.
    $ref: /schemas/types.yaml#/definitions/string
    enum: ['1.00', '0.965', '0.917', '0.873', '0.833', '0.797', '0.764',
           external]

  hit,regulator-ratio:
    description:
      VREFH as a multiple of the reference (VR). The default is the highest that
      allows every contrast.
    $ref: /schemas/types.yaml#/definitions/string
    enum: ['2.0', '2.3', '2.5', '2.7', '3.0', '3.3', '3.5', '3.7', '4.0', '4.3',
           '4.5', '4.7', '5.0', '5.3', '5.5', '5.7', '6.0', '6.3', '6.5', '6.7',
           '7.0', '7.5', '8.0', '8.5', '9.0', '9.5', '10.0']

  hit,reference-microvolt:
    description:
      The highest voltage that the board puts on VREFLCD; less than twice Vci1.
      Without it, the internal 3.0 V reference is used.
    minimum: 500000
    maximum: 5499999

  hit,thermistor:
    description:
      The internal reference reaches VREFLCD through a circuit outside the chip
      (VRON without VRCNT).
    type: boolean

  hit,contrast:
    description:
      Contrast until it is changed in sysfs (CT). The default is lower where 64
      would pass a voltage limit.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 127
    default: 64

  hit,external-lcd-power:
    description:
      VLPS and V1 to V5 come from outside. There is no contrast control and no
      partial display.
    type: boolean

  hit,palette:
    description: Pulse width of each gray level, in 25ths (PK0 to PK15).
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 16
    maxItems: 16
    items:
      maximum: 25
    default: [0, 3, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 17, 19, 22, 25]

  hit,eeprom-registers:
    description:
      Registers to load from the calibration EEPROM at each power-on, in place
      of the properties. The driver cannot check these values. With register
      0x04 there is no contrast control and no partial display.
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    minItems: 1
    maxItems: 10
    items:
      items:
        - description: the address in the EEPROM
          maximum: 63
        - description: the register
          enum: [0x04, 0x0c, 0x30, 0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37]

required:
  - compatible

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "hit,hd66768";
            reg = <0>;
            spi-max-frequency = <10000000>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            vcc-supply = <&vcc>;
            vci-supply = <&vci>;
            clock-frequency = <210000>;
            format = "r4g4b4";
            hit,bias = "1/9";
            hit,boost = <5>;
            hit,regulator-ratio = "3.7";
            hit,contrast = <80>;
            hit,inversion-lines = <13>;
            hit,inversion-eor;
            hit,frame-rate-hz = <80>;

            panel-timing {
                hactive = <96>;
                vactive = <64>;
                hback-porch = <0>;
                vback-porch = <0>;
                clock-frequency = <0>;
                hfront-porch = <0>;
                hsync-len = <0>;
                vfront-porch = <0>;
                vsync-len = <0>;
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    display {
        compatible = "hit,hd66768";
        data-gpios = <&gpio 0 0>, <&gpio 1 0>, <&gpio 2 0>, <&gpio 3 0>,
                     <&gpio 4 0>, <&gpio 5 0>, <&gpio 6 0>, <&gpio 7 0>;
        rs-gpios = <&gpio 16 GPIO_ACTIVE_HIGH>;
        wr-gpios = <&gpio 17 GPIO_ACTIVE_LOW>;
        rd-gpios = <&gpio 18 GPIO_ACTIVE_LOW>;
        hit,eeprom-registers = <0 0x04>, <1 0x30>;
    };

...
