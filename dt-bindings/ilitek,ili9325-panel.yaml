# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/ilitek,ili9325-panel.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Panels with the Ilitek ILI9325 240x320 TFT controller or a relative

maintainers:
  - The tinygram project <tinygram@example.org>

description:
  The compatible "ilitek,ili9325" is taken by nodes of another form, which
  Linux's fbtft reads. vcc-supply is the chip's IOVcc, 1.65 to 3.3 V; Vci is 2.5
  to 3.3 V. The voltage and gamma settings are the chip's codes; take them from
  the panel's data.

allOf:
  - $ref: gram-common.yaml#
  # Only the C and D have a 4-line serial interface.
  - if:
      properties:
        compatible:
          contains:
            enum:
              - ilitek,ili9325-panel
              - ilitek,ili9328-panel
    then:
      dependencies:
        rs-gpios: [data-gpios]
        dc-gpios: [data-gpios]

properties:
  compatible:
    enum:
      - ilitek,ili9325-panel
      - ilitek,ili9325c-panel
      - ilitek,ili9325d-panel
      - ilitek,ili9328-panel

  format:
    const: r5g6b5

  data-gpios:
    description: DB10 to DB17, or DB1 to DB8 and then those.
    oneOf:
      - minItems: 8
        maxItems: 8
      - minItems: 16
        maxItems: 16

  cs-gpios:
    maxItems: 1

  # There is no 6800 bus, and the oscillator is internal.
  e-gpios: false
  rw-gpios: false
  clock-frequency: false

  ilitek,serial-id:
    description: Level of the ID pin (IM0), with start-byte serial only.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 1
    default: 0

  ilitek,overclock:
    description:
      Write at spi-max-frequency even where that is above the datasheet's limit.
      Reads keep to their own.
    type: boolean

  ilitek,reverse-segments:
    description: The left column is on the last source outputs (SS).
    type: boolean

  ilitek,reverse-commons:
    description: The top line is on the last gate output (GS).
    type: boolean

  ilitek,bgr:
    description:
      The first source output of each pixel is blue, whichever way they are
      scanned. Give it where start-up code sets BGR.
    type: boolean

  ilitek,negative-glass:
    description:
      The glass shows a RAM word of all ones as black. Give it where start-up
      code sets REV.
    type: boolean

  ilitek,split-gates:
    description: Scan the odd gates first, and then the even ones (SM).
    type: boolean

  ilitek,gate-start:
    description:
      Groups of eight gates to skip, in the direction of the scan (SCN).
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 39
    default: 0

  ilitek,gate-lines:
    description:
      Lines to scan (NL), which are rounded up to eights and must cover the
      glass. The default is all gates that are not skipped. Hardware scrolling
      needs 320.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 320

  ilitek,gate-non-overlap:
    description:
      Clocks between two gate pulses (NOWI). The C and D allow 1 to 6.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 7
    default: 6

  ilitek,front-porch:
    description:
      Blank lines after a frame (FP); at most 16 with the back porch.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 2
    maximum: 14
    default: 8

  ilitek,back-porch:
    description: Blank lines before a frame (BP).
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 2
    maximum: 14
    default: 8

  ilitek,frame-rate-hz:
    description:
      The frame rate at 336 lines of 16 undivided clocks. The chip takes the
      nearest in its table (FRS).
    minimum: 30
    maximum: 112
    default: 70

  ilitek,line-clocks:
    description: Clocks in a line (RTNI).
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 16
    maximum: 31
    default: 16

  ilitek,clock-divider:
    description: Divider of those clocks (DIVI).
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 2, 4, 8]
    default: 1

  ilitek,frame-inversion:
    description: Reverse the drive after each frame, not each line (B/C = 0).
    type: boolean

  ilitek,eight-colors:
    description:
      Save power by showing only the top bit of each channel (CL), until that is
      changed in sysfs.
    type: boolean

  ilitek,step-up-mode:
    description:
      Multiples of Vci1 for VGH and VGL (BT), in the order 6 and -5, 6 and -4, 6
      and -3, 5 and -5, 5 and -4, 5 and -3, 4 and -4, 4 and -3.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 7
    default: 4

  ilitek,step-up-1-clock:
    description:
      The first pump runs at the oscillator's rate over 2 to this power (DC0).
      It is at most ilitek,step-up-2-clock + 2.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 6
    default: 2

  ilitek,step-up-2-clock:
    description: The same for the second pump, at a quarter of the rate (DC1).
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 6
    default: 2

  ilitek,amplifier-current:
    description:
      Current of the gamma and source amplifiers (AP); 1 is the most.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 7
    default: 1

  ilitek,vci-adjust:
    description:
      Vci1, which is half of DDVDH (VC). 0 to 5 are 0.95 to 0.70 of Vci, and 7
      is Vci.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1, 2, 3, 4, 5, 7]
    default: 1

  ilitek,vci-reference:
    description:
      Make VREG1OUT from Vci, not from the internal 2.5 V (VCIRE = 0).
    type: boolean

  ilitek,vreg1-gain:
    description:
      Gain of VREG1OUT, the top of the source range (VRH). 1 to 7 are 2.00,
      2.05, 2.10, 2.20, 2.30, 2.40 and 2.40; 8 to 15 are 1.60 to 1.95.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 15
    default: 10

  ilitek,vcom-high:
    description:
      Upper level of Vcom (VCM), from 0.685 to 1 of VREG1OUT. The default follows
      VREG1OUT, to keep Vcom's center 1 V below the sources'. It is 63 with
      ilitek,vcom-amplitude.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 63
    default: 28

  ilitek,vcom-amplitude:
    description:
      Swing of Vcom (VDV). 0 to 15 are 0.70 to 1 of VREG1OUT, and 16 to 31 are
      0.94 to 1.24. The default follows VREG1OUT. It is 15 with ilitek,vcom-high.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 31
    default: 25

  ilitek,gamma-positive:
    description: KP0 to KP5, RP0 and RP1; 0 0 6 5 4 1 7 2 by default.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 8
    maxItems: 8
    items:
      maximum: 7

  ilitek,gamma-negative:
    description: KN0 to KN5, RN0 and RN1; 6 3 2 1 7 7 2 7 by default.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 8
    maxItems: 8
    items:
      maximum: 7

  ilitek,gamma-amplitude:
    description: The ends of the two gray ladders; 15 0 4 22 by default.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    items:
      - description: VRP0
        maximum: 15
      - description: VRP1
        maximum: 31
      - description: VRN0
        maximum: 15
      - description: VRN1
        maximum: 31

  ilitek,legacy-fields:
    description:
      On a C or D, also set the bits that only the first chip's datasheet has,
      as some modules' start-up code does. They are PON, EOR and bit 10 of R02h.
    type: boolean

  ilitek,register-93:
    description:
      Value for the undocumented R93h, which is otherwise left alone.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 0xffff

  ilitek,register-98:
    description:
      Value for the undocumented R98h, which is otherwise left alone.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 0xffff

  ilitek,register-e3:
    description:
      Value for the undocumented RE3h, which is otherwise left alone.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 0xffff

  ilitek,register-e5:
    description:
      Value for the undocumented RE5h, which is otherwise left alone.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 0xffff

  ilitek,register-e7:
    description:
      Value for the undocumented RE7h, which is otherwise left alone.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 0xffff

  ilitek,register-ef:
    description:
      Value for the undocumented REFh, which is otherwise left alone.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 0xffff

required:
  - compatible

dependencies:
  ilitek,overclock: [ spi-max-frequency ]

dependentSchemas:
  rs-gpios:
    properties:
      ilitek,serial-id: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "ilitek,ili9325-panel";
            reg = <0>;
            spi-max-frequency = <48000000>;
            spi-cpha;
            spi-cpol;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            vcc-supply = <&vcc>;
            ilitek,overclock;
            ilitek,reverse-segments;
            ilitek,reverse-commons;
            ilitek,bgr;
            ilitek,negative-glass;
            ilitek,vreg1-gain = <12>;
            ilitek,vcom-high = <35>;
            ilitek,vcom-amplitude = <25>;
            ilitek,gamma-amplitude = <4 31 15 0>;
            ilitek,register-e7 = <0x0010>;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    display {
        compatible = "ilitek,ili9328-panel";
        data-gpios = <&gpio 0 0>, <&gpio 1 0>, <&gpio 2 0>, <&gpio 3 0>,
                     <&gpio 4 0>, <&gpio 5 0>, <&gpio 6 0>, <&gpio 7 0>;
        rs-gpios = <&gpio 16 GPIO_ACTIVE_HIGH>;
        wr-gpios = <&gpio 17 GPIO_ACTIVE_LOW>;
        rd-gpios = <&gpio 18 GPIO_ACTIVE_LOW>;
        cs-gpios = <&gpio 19 GPIO_ACTIVE_LOW>;
        rotation = <90>;
    };

...
