/* SPDX-License-Identifier: GPL-2.0-only */
/* The test pattern, and access to the running display. */

#ifndef DISPLAY_H
#define DISPLAY_H

#include "common/common.h"

/* connectors.c */
struct string_list *lvds_devices(void);
bool lvds_connector_is_on(void);

/* pattern.c */
u32 pattern_pixel(unsigned int x, unsigned int y, unsigned int width, unsigned int height);
struct bytes pattern_ppm(unsigned int width, unsigned int height);
struct bytes pattern_png(unsigned int width, unsigned int height);

/*
 * vblank.c. Returns NULL, or the reason why the rate could not be measured. If an LVDS connector is
 * enabled, @mode gets its clock, size and totals either way.
 */
const char *measure_rate(struct drm_display_mode *mode, double *measured);

#endif /* DISPLAY_H */
