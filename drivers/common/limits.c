// SPDX-License-Identifier: GPL-2.0-only
/* The generic power sequence, the delay properties, and the words for a broken limit */

#include <linux/kernel.h>
#include <linux/string.h>

#include "shared.h"

/* Assumed: T2 and T3 of the stricter models, with a T4, T5 and T6 that suit other laptops. */
const struct auo_lvds_delays auo_lvds_generic_delays = {
	.t1_min = 500,
	.t1_max = 10000,
	.t2_min = 5000,
	.t2_max = 50000,
	.t5_min = 300000,
	.t6_min = 300000,
	.t3_min = 500,
	.t3_max = 50000,
	.t7_max = 10000,
	.t4_min = 1000000,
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
		&delay->t2_min, &delay->t3_min, &delay->t4_min, &delay->t5_min, &delay->t6_min,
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
	if (delay->t1_max + delay->t2_min >= delay->t2_max)
		delay->t2_max = UINT_MAX;
	if (delay->t3_min >= delay->t3_max)
		delay->t3_max = UINT_MAX;
}

static void auo_lvds_describe_limit(const struct auo_lvds_limit *limit, char *reason)
{
	u32 min = limit->range.min, max = limit->range.max;
	unsigned long long value = limit->value;
	int len;

	if (strstr(limit->name, "mHz")) {
		len = snprintf(reason, AUO_LVDS_REASON_LEN, "frame rate is %u.%03u Hz",
			       (u32)value / 1000, (u32)value % 1000);
		min /= 1000;
		max /= 1000;
	} else {
		len = snprintf(reason, AUO_LVDS_REASON_LEN, "%s is %llu", limit->name, value);
	}

	if (min == max)
		snprintf(reason + len, AUO_LVDS_REASON_LEN - len, ", must be %u", min);
	else if (max)
		snprintf(reason + len, AUO_LVDS_REASON_LEN - len, ", must be %u to %u", min, max);
	else
		snprintf(reason + len, AUO_LVDS_REASON_LEN - len, ", must be %u or more", min);
}

/* If the timing is invalid and @reason is not NULL, name the value and its limits there. */
bool auo_lvds_timing_valid(const struct auo_lvds_desc *desc, u32 khz, u32 hactive, u32 vactive,
			   u64 htotal, u64 vtotal, char *reason)
{
	struct auo_lvds_limit broken;

	if (auo_lvds_check_timing(desc, khz, hactive, vactive, htotal, vtotal, &broken))
		return true;

	if (reason)
		auo_lvds_describe_limit(&broken, reason);

	return false;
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
