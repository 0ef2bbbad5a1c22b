/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_UNREAD_H__
#define __GRAM_UNREAD_H__

#include <drm/drm_gram.h>

int gram_check_unread(struct drm_gram *gram, const struct drm_gram_driver *driver,
		      const struct spi_device *spi);

#endif
