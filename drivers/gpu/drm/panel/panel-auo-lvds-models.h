/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What describes a model. auo-panel compiles the table and the limit check too. make patches
 * leaves out each field that is marked "not upstream".
 */

#ifndef AUO_LVDS_MODELS_H
#define AUO_LVDS_MODELS_H

#include <linux/of.h>

#include <drm/drm_modes.h>

struct auo_lvds_range {
	unsigned int min, max;	/* a maximum of 0 means none */
};

/* The power sequence in microseconds, named as in the datasheet */
struct auo_lvds_delays {
	unsigned int t1_min;	/* not upstream */
	unsigned int t1_max;	/* rise of VDD */
	unsigned int t2_min;	/* from the end of that rise to a valid LVDS signal */
	unsigned int t2_max;	/* not upstream */
	unsigned int t5_min;	/* from a valid signal to backlight on */
	unsigned int t6_min;	/* from backlight off to the end of the signal */
	unsigned int t3_min;	/* from the end of the signal to VDD off */
	unsigned int t3_max;	/* not upstream */
	unsigned int t7_max;	/* fall of VDD */
	unsigned int t4_min;	/* from the end of that fall to the next rise */
};

struct auo_lvds_desc {
	const char *name;	/* not upstream */
	const char *revision;	/* not upstream */
	const struct drm_display_mode *modes;	/* the preferred one first */
	unsigned int num_modes;
	struct {
		struct auo_lvds_range clock, htotal, vtotal, rate;
	} limits;	/* over all links; the clock in kHz, and the frame rate in Hz */
	unsigned int width_mm, height_mm;
	u32 bus_format;
	unsigned int links;
	const struct auo_lvds_delays *delay;
};

struct auo_lvds_limit {
	const char *name;
	u64 value;
	struct auo_lvds_range range;
};

extern const struct of_device_id auo_lvds_of_match[];

bool auo_lvds_check_timing(const struct auo_lvds_desc *desc, u32 khz, u32 hactive,
			   u32 vactive, u64 htotal, u64 vtotal, struct auo_lvds_limit *bad);

#endif /* AUO_LVDS_MODELS_H */
