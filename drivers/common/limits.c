// SPDX-License-Identifier: GPL-2.0-only
/* The generic power sequence, the delay properties, and the limit check of a DRM mode */

#include <linux/kernel.h>
#include <linux/string.h>

#include "shared.h"

/* Assumed: T2 and T3 of the stricter models, with a T4, T5 and T6 that suit other laptops. */
const struct auo_lvds_delays auo_lvds_generic_delays = {
	.t1 = { 500, 10000 },
	.t2 = { 5000, 50000 },
	.t5 = 300000,
	.t6 = 300000,
	.t3 = { 500, 50000 },
	.t7 = 10000,
	.t4 = 1000000,
};

const char * const auo_lvds_delay_props[AUO_LVDS_NUM_DELAYS] = {
	[AUO_LVDS_T2] = "power-on-delay-ms",
	[AUO_LVDS_T3] = "power-off-delay-ms",
	[AUO_LVDS_T4] = "power-cycle-delay-ms",
	[AUO_LVDS_T5] = "backlight-on-delay-ms",
	[AUO_LVDS_T6] = "backlight-off-delay-ms",
};

static unsigned int *auo_lvds_delay_min(struct auo_lvds_delays *delay, unsigned int index)
{
	unsigned int *min[AUO_LVDS_NUM_DELAYS] = {
		&delay->t2.min, &delay->t3.min, &delay->t4, &delay->t5, &delay->t6,
	};

	return min[index];
}

/* Return the minimum of a delay, rounded up to milliseconds. */
u32 auo_lvds_get_delay(const struct auo_lvds_delays *delay, unsigned int index)
{
	struct auo_lvds_delays copy = *delay;

	return (*auo_lvds_delay_min(&copy, index) + 999) / 1000;
}

/* A minimum above the assumed maximum of T2 or T3 shows that the panel has another maximum. */
void auo_lvds_set_delay(struct auo_lvds_delays *delay, unsigned int index, u32 ms)
{
	*auo_lvds_delay_min(delay, index) = ms * 1000;
	if (delay->t1.max + delay->t2.min >= delay->t2.max)
		delay->t2.max = UINT_MAX;
	if (delay->t3.min >= delay->t3.max)
		delay->t3.max = UINT_MAX;
}

bool auo_lvds_mode_valid(const struct auo_lvds_desc *desc, const struct drm_display_mode *mode,
			 char *reason)
{
	if (!auo_lvds_timing_valid(desc, mode->clock, mode->hdisplay, mode->vdisplay, mode->htotal,
				   mode->vtotal, reason))
		return false;

	if (mode->flags & DRM_MODE_FLAG_INTERLACE && reason)
		strscpy(reason, "it is interlaced", AUO_LVDS_REASON_LEN);

	return !(mode->flags & DRM_MODE_FLAG_INTERLACE);
}
