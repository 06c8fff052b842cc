// SPDX-License-Identifier: GPL-2.0-only
/* AU Optronics LVDS notebook panels: the figures and limits of their datasheets */

#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>

#include <drm/drm_connector.h>

#include "panel-auo-lvds.h"

static const struct drm_display_mode auo_b150xg02_modes[] = {
	{
		.clock = 65000,
		.hdisplay = 1024,
		.hsync_start = 1024 + 24,
		.hsync_end = 1024 + 24 + 136,
		.htotal = 1024 + 24 + 136 + 160,
		.vdisplay = 768,
		.vsync_start = 768 + 3,
		.vsync_end = 768 + 3 + 6,
		.vtotal = 768 + 3 + 6 + 29,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

static const struct auo_lvds_desc auo_b150xg02 = {
	.name = "B150XG02",
	.revision = "V3",
	.modes = auo_b150xg02_modes,
	.num_modes = ARRAY_SIZE(auo_b150xg02_modes),
	.limits = {
		.clock = { 50000, 68000 },
		.htotal = { 1206, 1648 },
		.vtotal = { 771, 895 },
		.rate = { 55, 61 },
	},
	.width_mm = 304,
	.height_mm = 228,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.links = 1,
	/* Assumed: the stricter of the other models' two sequences. */
	.delay = {
		.t1 = 10000,
		.t2 = { 5000, 50000 },
		.t5 = 200000,
		.t6 = 200000,
		.t3 = { 500, 50000 },
		.t4 = 400000,
	},
};

static const struct drm_display_mode auo_b154ew02_modes[] = {
	{
		/* EDID, 60 Hz */
		.clock = 71110,
		.hdisplay = 1280,
		.hsync_start = 1280 + 48,
		.hsync_end = 1280 + 48 + 32,
		.htotal = 1280 + 48 + 32 + 80,
		.vdisplay = 800,
		.vsync_start = 800 + 3,
		.vsync_end = 800 + 3 + 6,
		.vtotal = 800 + 3 + 6 + 14,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	}, {
		/* EDID, 50 Hz */
		.clock = 59260,
		.hdisplay = 1280,
		.hsync_start = 1280 + 48,
		.hsync_end = 1280 + 48 + 32,
		.htotal = 1280 + 48 + 32 + 80,
		.vdisplay = 800,
		.vsync_start = 800 + 3,
		.vsync_end = 800 + 3 + 6,
		.vtotal = 800 + 3 + 6 + 14,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	}, {
		/* Timing table, typical */
		.clock = 68900,
		.hdisplay = 1280,
		.hsync_start = 1280 + 48,
		.hsync_end = 1280 + 48 + 32,
		.htotal = 1280 + 48 + 32 + 48,
		.vdisplay = 800,
		.vsync_start = 800 + 3,
		.vsync_end = 800 + 3 + 6,
		.vtotal = 800 + 3 + 6 + 7,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

static const struct auo_lvds_desc auo_b154ew02 = {
	.name = "B154EW02",
	.revision = "V3",
	.modes = auo_b154ew02_modes,
	.num_modes = ARRAY_SIZE(auo_b154ew02_modes),
	.limits = {
		.clock = { 50000, 80000 },
		.htotal = { 1303, 2047 },
		.vtotal = { 803, 1023 },
		.rate = { 50, 0 },
	},
	.width_mm = 331,
	.height_mm = 207,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.links = 1,
	.delay = {
		.t1 = 10000,
		.t2 = { 0, 50000 },
		.t5 = 200000,
		.t6 = 200000,
		.t3 = { 0, 50000 },
		.t4 = 400000,
	},
};

static const struct drm_display_mode auo_b154pw02_modes[] = {
	{
		.clock = 96300,
		.hdisplay = 1440,
		.hsync_start = 1440 + 64,
		.hsync_end = 1440 + 64 + 32,
		.htotal = 1440 + 64 + 32 + 224,
		.vdisplay = 900,
		.vsync_start = 900 + 3,
		.vsync_end = 900 + 3 + 3,
		.vtotal = 900 + 3 + 3 + 6,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

static const struct auo_lvds_desc auo_b154pw02 = {
	.name = "B154PW02",
	.revision = "V2",
	.modes = auo_b154pw02_modes,
	.num_modes = ARRAY_SIZE(auo_b154pw02_modes),
	.limits = {
		/* The printed minimum is above the typical clock. */
		.clock = { 0, 120400 },
		.htotal = { 1520, 2048 },
		.vtotal = { 904, 2048 },
		.rate = { 50, 0 },
	},
	.width_mm = 331,
	.height_mm = 207,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.links = 2,
	.delay = {
		.t1 = 10000,
		.t2 = { 5000, 50000 },
		.t5 = 200000,
		.t6 = 200000,
		.t3 = { 500, 50000 },
		.t4 = 400000,
	},
};

static const struct drm_display_mode auo_b154pw04_modes[] = {
	{
		/* EDID. Its second timing, 40 Hz, is under the datasheet's minimum. */
		.clock = 108020,
		.hdisplay = 1440,
		.hsync_start = 1440 + 64,
		.hsync_end = 1440 + 64 + 32,
		.htotal = 1440 + 64 + 32 + 438,
		.vdisplay = 900,
		.vsync_start = 900 + 3,
		.vsync_end = 900 + 3 + 3,
		.vtotal = 900 + 3 + 3 + 6,
		.flags = DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC,
	}, {
		/* Timing table, typical */
		.clock = 96400,
		.hdisplay = 1440,
		.hsync_start = 1440 + 64,
		.hsync_end = 1440 + 64 + 32,
		.htotal = 1440 + 64 + 32 + 224,
		.vdisplay = 900,
		.vsync_start = 900 + 3,
		.vsync_end = 900 + 3 + 3,
		.vtotal = 900 + 3 + 3 + 6,
		.flags = DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

static const struct auo_lvds_desc auo_b154pw04 = {
	.name = "B154PW04",
	.revision = "V2",
	.modes = auo_b154pw04_modes,
	.num_modes = ARRAY_SIZE(auo_b154pw04_modes),
	.limits = {
		.clock = { 0, 120400 },
		.htotal = { 1520, 2048 },
		.vtotal = { 904, 2048 },
		.rate = { 50, 0 },
	},
	.width_mm = 331,
	.height_mm = 207,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.links = 2,
	.delay = {
		.t1 = 10000,
		.t2 = { 5000, 50000 },
		.t5 = 200000,
		.t6 = 200000,
		.t3 = { 500, 50000 },
		.t4 = 400000,
	},
};

static const struct drm_display_mode auo_b154sw01_modes[] = {
	{
		/* EDID */
		.clock = 131500,
		.hdisplay = 1680,
		.hsync_start = 1680 + 48,
		.hsync_end = 1680 + 48 + 32,
		.htotal = 1680 + 48 + 32 + 270,
		.vdisplay = 1050,
		.vsync_start = 1050 + 3,
		.vsync_end = 1050 + 3 + 6,
		.vtotal = 1050 + 3 + 6 + 21,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	}, {
		/* Timing table, typical */
		.clock = 119000,
		.hdisplay = 1680,
		.hsync_start = 1680 + 48,
		.hsync_end = 1680 + 48 + 32,
		.htotal = 1680 + 48 + 32 + 80,
		.vdisplay = 1050,
		.vsync_start = 1050 + 3,
		.vsync_end = 1050 + 3 + 6,
		.vtotal = 1050 + 3 + 6 + 21,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

static const struct auo_lvds_desc auo_b154sw01 = {
	.name = "B154SW01",
	.revision = "VB",
	.modes = auo_b154sw01_modes,
	.num_modes = ARRAY_SIZE(auo_b154sw01_modes),
	.limits = {
		.clock = { 80000, 160000 },
		/* Assumed: the least totals in real EDIDs, and B154PW02's greatest. */
		.htotal = { 1840, 2048 },
		.vtotal = { 1066, 2048 },
		.rate = { 50, 0 },
	},
	.width_mm = 331,
	.height_mm = 207,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.links = 2,
	.delay = {
		.t1 = 10000,
		.t2 = { 0, 50000 },
		.t5 = 200000,
		.t6 = 200000,
		.t3 = { 0, 50000 },
		.t4 = 400000,
	},
};

const struct of_device_id auo_lvds_of_match[] = {
	{ .compatible = "auo,b150xg02", .data = &auo_b150xg02 },
	{ .compatible = "auo,b154ew02", .data = &auo_b154ew02 },
	{ .compatible = "auo,b154pw02", .data = &auo_b154pw02 },
	{ .compatible = "auo,b154pw04", .data = &auo_b154pw04 },
	{ .compatible = "auo,b154sw01", .data = &auo_b154sw01 },
	{ /* sentinel */ }
};
MODULE_DEVICE_TABLE(of, auo_lvds_of_match);

/* The totals are wide because a device tree's porches can add up to anything. */
struct auo_lvds_breach auo_lvds_check_timing(const struct auo_lvds_desc *desc, u32 khz,
					     u32 hactive, u32 vactive, u64 htotal, u64 vtotal)
{
	const struct drm_display_mode *native = desc->modes;
	const struct auo_lvds_range *rate = &desc->limits.rate;
	const struct auo_lvds_breach limits[] = {
		{ "hactive", hactive, { native->hdisplay, native->hdisplay } },
		{ "vactive", vactive, { native->vdisplay, native->vdisplay } },
		{ "clock-frequency in kHz", khz, desc->limits.clock },
		{ "htotal", htotal, desc->limits.htotal },
		{ "vtotal", vtotal, desc->limits.vtotal },
	};
	unsigned int i, millihz;

	for (i = 0; i < ARRAY_SIZE(limits); i++)
		if (limits[i].value < limits[i].range.min || limits[i].value > limits[i].range.max)
			return limits[i];

	millihz = div_u64(khz * 1000000ULL, htotal * vtotal);
	if (millihz < rate->min * 1000 || (rate->max && millihz > rate->max * 1000))
		return (struct auo_lvds_breach){ "frame rate", millihz, *rate, true };

	return (struct auo_lvds_breach){ };
}

bool auo_lvds_mode_ok(const struct auo_lvds_desc *desc, const struct drm_display_mode *mode)
{
	return !(mode->flags & DRM_MODE_FLAG_INTERLACE) &&
	       !auo_lvds_check_timing(desc, mode->clock, mode->hdisplay, mode->vdisplay,
				      mode->htotal, mode->vtotal).name;
}
