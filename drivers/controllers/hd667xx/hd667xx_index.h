/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The bus protocol of Hitachi's HD667xx and of chips that follow it: an index,
 * sent with RS low, selects a 16-bit register. It assumes no register map.
 */
#ifndef __HD667XX_INDEX_H__
#define __HD667XX_INDEX_H__

#include <linux/limits.h>
#include <linux/time64.h>

#include <drm/drm_gram.h>

#define HD667XX_START_BYTE		0x70
#define HD667XX_MIN_VCI_MV		2500

/* No index, window, address or scroll length has this value. */
#define HD667XX_UNKNOWN			U16_MAX

/**
 * struct hd667xx_index - the first member of each driver's private data
 * @regs: the settings, by index, for hd667xx_send()
 * @selected: what the index register holds, or HD667XX_UNKNOWN
 * @one_byte: an index is sent without its high byte
 */
struct hd667xx_index {
	u16 regs[U8_MAX + 1];
	u16 selected;
	bool one_byte;
};

static inline u16 *hd667xx_regs(struct drm_gram *gram)
{
	struct hd667xx_index *hd = gram->priv;

	return hd->regs;
}

static inline void hd667xx_wait_ms(struct drm_gram *gram, unsigned int ms)
{
	drm_gram_wait(gram, (u64)ms * NSEC_PER_MSEC);
}

/* The &drm_gram_funcs.fit_area of a chip that can drive any run of whole lines */
static inline const char *hd667xx_fit_area(struct drm_gram *gram, struct drm_rect *area)
{
	area->x1 = 0;
	area->x2 = drm_rect_width(&gram->sections[0].ram);
	return NULL;
}

void hd667xx_resync_index(struct drm_gram *gram);
void hd667xx_select(struct drm_gram *gram, u8 index);
void hd667xx_set(struct drm_gram *gram, u8 index, u16 value);
void hd667xx_update(struct drm_gram *gram, u8 index, u16 *held, u16 value);
void hd667xx_send(struct drm_gram *gram, u8 index);
void hd667xx_send_range(struct drm_gram *gram, u8 first, u8 last);
bool hd667xx_read(struct drm_gram *gram, u8 index, u16 *value);
int hd667xx_read_code(struct drm_gram *gram);
void hd667xx_put_pairs(struct drm_gram *gram, u8 index, const u32 *values, size_t count);
unsigned int hd667xx_get_vci(struct drm_gram *gram, unsigned int max_mv);

#endif
