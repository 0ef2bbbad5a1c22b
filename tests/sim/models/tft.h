/* SPDX-License-Identifier: GPL-2.0 */
/* What the simulated TFT glass adds to the voltages that its chip drives. */
#ifndef GRAM_SIM_TFT_H
#define GRAM_SIM_TFT_H

/*
 * A closing gate pulls its dot down through the transistor's capacitance, in both
 * polarities, so Vcom's centre must lie this far below the sources'. It belongs to the
 * glass, and no controller's datasheet gives it. Assumed, from real modules' Vcom.
 */
#define SIM_FEED_THROUGH_MV	1000

#endif
