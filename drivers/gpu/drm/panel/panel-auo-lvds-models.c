// SPDX-License-Identifier: GPL-2.0-only
/* The model table, which is the only source of panel data for both drivers and auo-panel */

#include <linux/media-bus-format.h>
#include <linux/module.h>

#include "panel-auo-lvds-models.h"

static const struct auo_lvds_delays auo_lvds_delays = {
	.t1_min = 500,
	.t1_max = 10000,
	.t2_max = 50000,
	.t5_min = 200000,
	.t6_min = 200000,
	.t3_max = 50000,
	.t7_max = 10000,
	.t4_min = 400000,
};

static const struct auo_lvds_delays auo_lvds_strict_delays = {
	.t1_min = 500,
	.t1_max = 10000,
	.t2_min = 5000,
	.t2_max = 50000,
	.t5_min = 200000,
	.t6_min = 200000,
	.t3_min = 500,
	.t3_max = 50000,
	.t7_max = 10000,
	.t4_min = 400000,
};

static const struct drm_display_mode auo_b150xg02_mode = {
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
};

static const struct auo_lvds_desc auo_b150xg02 = {
	.name = "B150XG02",
	.revision = "V3",
	.modes = &auo_b150xg02_mode,
	.num_modes = 1,
	.limits.clock = { 50000, 68000 },
	.limits.htotal = { 1206, 1648 },
	.limits.vtotal = { 771, 895 },
	.limits.rate = { 55, 61 },
	.width_mm = 304, .height_mm = 228,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.links = 1,
	.delay = &auo_lvds_strict_delays, /* assumed */
};

/* The EDID's timings for 60 and 50 Hz, and the typical one of the timing table */
static const struct drm_display_mode auo_b154ew02_modes[] = {
	{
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
	.limits.clock = { 50000, 80000 },
	.limits.htotal = { 1303, 2047 },
	.limits.vtotal = { 803, 1023 },
	.limits.rate = { 50, 0 },
	.width_mm = 331, .height_mm = 207,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.links = 1,
	.delay = &auo_lvds_delays,
};

static const struct drm_display_mode auo_b154pw02_mode = {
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
};

static const struct auo_lvds_desc auo_b154pw02 = {
	.name = "B154PW02",
	.revision = "V2",
	.modes = &auo_b154pw02_mode,
	.num_modes = 1,
	.limits.clock = { 0, 120400 }, /* the printed minimum is above the typical clock */
	.limits.htotal = { 1520, 2048 },
	.limits.vtotal = { 904, 2048 },
	.limits.rate = { 50, 0 },
	.width_mm = 331, .height_mm = 207,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.links = 2,
	.delay = &auo_lvds_strict_delays,
};

/* The EDID's first timing and the table's. The EDID's 40 Hz is under the table's minimum. */
static const struct drm_display_mode auo_b154pw04_modes[] = {
	{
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
	.limits.clock = { 0, 120400 },
	.limits.htotal = { 1520, 2048 },
	.limits.vtotal = { 904, 2048 },
	.limits.rate = { 50, 0 },
	.width_mm = 331, .height_mm = 207,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.links = 2,
	.delay = &auo_lvds_strict_delays,
};

/* The EDID's timing, and the typical one of the timing table */
static const struct drm_display_mode auo_b154sw01_modes[] = {
	{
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
	.limits.clock = { 80000, 160000 },
	.limits.htotal = { 1840, 2048 }, /* assumed */
	.limits.vtotal = { 1066, 2048 }, /* assumed */
	.limits.rate = { 50, 0 },
	.width_mm = 331, .height_mm = 207,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.links = 2,
	.delay = &auo_lvds_delays,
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
