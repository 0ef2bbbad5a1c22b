# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/hit,hd66770.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Hitachi HD66770 132x176 TFT source driver

maintainers:
  - The tinygram project <tinygram@example.org>

description: |
  The HD66770 also sets up its gate driver, the HD66771, and its power supply
  IC, the HD667P00. The voltage settings are that IC's codes; take them from the
  panel's data. Vcc is 1.8 to 3.3 V, and Vci 2.5 to 3.3 V.

  A node without any voltage or gamma value gets VCOMG set, unless it has
  hit,equalize. One with neither hit,vcom-high nor hit,vcom-amplitude gets a Vcom
  whose center is 0.2 of VREG1 below that of the source outputs, against the gates'
  feed-through: VCM 20 and VDV 10 with VCOMG and the default gamma. With one of the
  two, the other has the default below.

allOf:
  - $ref: hit,hd667xx-common.yaml#
  # Without EOR the glass would see DC.
  - if:
      properties:
        hit,inversion-lines:
          minimum: 1
      required:
        - hit,inversion-lines
    then:
      required:
        - hit,inversion-eor

properties:
  compatible:
    const: hit,hd66770

  format:
    const: r5g6b5

  data-gpios:
    description: DB8 to DB15, or DB0 to DB15.
    oneOf:
      - minItems: 8
        maxItems: 8
      - minItems: 16
        maxItems: 16

  clock-frequency:
    minimum: 100000
    maximum: 600000
    default: 100000

  hit,inversion-lines:
    description:
      0 reverses the drive after each frame. The default is every line, with EOR.
    $ref: /schemas/types.yaml#/definitions/uint32
    default: 1

  hit,line-clocks:
    description: 16 + RTN.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 31

  hit,gate-lines:
    description:
      Lines of the whole panel, where the screens end before it does (NL). The
      default is where they end.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 176

  hit,gate-start:
    description:
      Groups of eight gates to skip, in the direction of the scan (SCN). The
      last line must fall on one of the 228 gates.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 27
    default: 0

  hit,non-display-drive:
    description:
      Drive of the lines outside the screens (PT). 0 is the unlit level; 1 the
      same with the gates off; 2 ground; 3 high impedance.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 3
    default: 0

  hit,interlace:
    description: Scan each frame in three fields (FLD).
    type: boolean

  hit,gate-non-overlap:
    description: Clocks between two gate pulses (NO).
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 4, 6, 8]
    default: 0

  hit,source-delay:
    description: Clocks from the gate edge to the source output (SDT).
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 4
    default: 1

  hit,equalize:
    description:
      Clocks for which the sources are shorted to Vcom (EQ). Must be 0 with
      hit,negative-vcom.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 3
    default: 0

  hit,eight-colors:
    description:
      Save power by showing only the top bit of each channel (CL), until that is
      changed in sysfs.
    type: boolean

  hit,source-current:
    description: Current of the source amplifiers (SAP).
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 5
    default: 1

  hit,amplifier-current:
    description: Current of the power supply's amplifiers (AP).
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 7
    default: 1

  hit,step-up-mode:
    description: Factors of the step-up circuits (BT).
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 7
    default: 0

  hit,step-up-clock:
    description: Frequency of the step-up circuits (DC).
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 7
    default: 0

  hit,vci-adjust:
    description:
      Reference voltage, as a share of Vci (VC). From 4 on, the internal
      generator may be off, and the board then feeds REGP and REGN.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 7
    default: 2

  hit,vreg1-gain:
    description: Gain of VREG1OUT, the top of the source range (VRH).
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 15
    default: 0

  hit,vreg2-gain:
    description: Gain of VREG2OUT, the gate-off level (VRL).
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 15
    default: 0

  hit,vcom-high:
    description:
      Upper level of Vcom (VCM), from 0.4 of VREG1 at 0 to 0.98 at 30. 15 leaves
      it to a resistor at VcomR; what 31 does is unknown. The default moves if it
      would leave Vcom more than 0.05 of VREG1 off the sources' center.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 31
    default: 30

  hit,vcom-amplitude:
    description:
      Swing of Vcom with hit,negative-vcom (VDV), from 0.6 of VREG1 at 0 to 1.23 at
      22. 15 and those above 22 are not known to be valid. The default moves as for
      hit,vcom-high.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 31
    default: 0

  hit,negative-vcom:
    description: The lower level of Vcom may be below ground (VCOMG).
    type: boolean

  hit,cadd:
    description: The panel's retention capacitors are Cadd, not Cst (CAD).
    type: boolean

  hit,gamma-positive:
    description:
      PKP0 to PKP5, PRP0 and PRP1. The default is all 0, or the mirror of a
      negative ladder that would leave more than 0.05 of VREG1 as DC with that.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 8
    maxItems: 8
    items:
      maximum: 7

  hit,gamma-negative:
    description:
      PKN0 to PKN5, PRN0 and PRN1. The default is the mirror of the positive
      ladder, in which PKNk is 7 - PKP(5-k), and PRN0 and PRN1 are PRP1 and PRP0.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 8
    maxItems: 8
    items:
      maximum: 7

  hit,gamma-amplitude:
    description: VRP and VRN; both 0 by default.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 2
    maxItems: 2
    items:
      maximum: 31

  hit,gamma-reference:
    description: Resistor above the gray ladder (VDR).
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 3
    default: 0

required:
  - compatible

dependencies:
  # There is no 4-line serial interface.
  rs-gpios: [data-gpios]

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "hit,hd66770";
            reg = <0>;
            spi-max-frequency = <10000000>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            vcc-supply = <&vcc>;
            clock-frequency = <177000>;
            hit,inversion-lines = <1>;
            hit,inversion-eor;
            hit,vreg1-gain = <2>;
            hit,negative-vcom;
            hit,vcom-amplitude = <11>;
            hit,gamma-negative = <7 0 0 0 7 7 3 0>;

            panel-timing {
                hactive = <132>;
                vactive = <160>;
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
        compatible = "hit,hd66770";
        data-gpios = <&gpio 0 0>, <&gpio 1 0>, <&gpio 2 0>, <&gpio 3 0>,
                     <&gpio 4 0>, <&gpio 5 0>, <&gpio 6 0>, <&gpio 7 0>;
        rs-gpios = <&gpio 16 GPIO_ACTIVE_HIGH>;
        e-gpios = <&gpio 17 GPIO_ACTIVE_HIGH>;
        rw-gpios = <&gpio 18 GPIO_ACTIVE_HIGH>;
        cs-gpios = <&gpio 19 GPIO_ACTIVE_LOW>;
        hit,eight-colors;
    };

...
