/* SPDX-License-Identifier: GPL-2.0-only */
/* AU Optronics LVDS notebook panels: the figures of their datasheets */

#ifndef PANEL_AUO_LVDS_MODELS_H
#define PANEL_AUO_LVDS_MODELS_H

#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>

#include <drm/drm_connector.h>

#define AUO_LVDS_VDD_MIN_UV	3000000
#define AUO_LVDS_VDD_MAX_UV	3600000

/* Room for the sentence that says why a timing or an EDID is refused. */
#define AUO_LVDS_WHY_LEN	80

/**
 * struct auo_lvds_range - The values that a datasheet allows
 * @min: Least value
 * @max: Greatest value, or 0 where the datasheet sets none
 */
struct auo_lvds_range {
	unsigned int min;
	unsigned int max;
};

/* The timing of a struct drm_display_mode, in a fifth of the space. */
struct auo_lvds_mode {
	u32 clock;
	u16 hdisplay, hsync_start, hsync_end, htotal;
	u16 vdisplay, vsync_start, vsync_end, vtotal;
	u32 flags;
};

/**
 * struct auo_lvds_desc - One panel model
 * @name: AUO's name for the model, without the revision
 * @revision: The revision whose datasheet the figures come from
 * @modes: Timings to offer. The first is the first of the datasheet's EDID.
 * @num_modes: Number of @modes
 * @limits: What any timing must keep. Clocks and counts cover both links.
 * @limits.clock: Pixel clock, in kHz
 * @limits.htotal: Pixel clocks in a line
 * @limits.vtotal: Lines in a frame
 * @limits.rate: Frames a second
 * @width_mm: Width of the active area
 * @height_mm: Height of the active area
 * @bpc: Bits a colour
 * @bus_format: Format on the links, unless the device tree names another
 * @bus_flags: DRM_BUS_FLAG_* of the links
 * @links: Number of LVDS links, 1 or 2
 * @delay: The power sequence, in microseconds, by the datasheets' names
 * @delay.t2: From VDD up to a valid signal
 * @delay.t5: From a valid signal to backlight on, at least
 * @delay.t6: From backlight off to the end of the signal, at least
 * @delay.t3: From the end of the signal to VDD off
 * @delay.t4: From VDD off to VDD on again, at least
 */
struct auo_lvds_desc {
	const char *name;
	const char *revision;
	const struct auo_lvds_mode *modes;
	unsigned int num_modes;
	struct {
		struct auo_lvds_range clock;
		struct auo_lvds_range htotal;
		struct auo_lvds_range vtotal;
		struct auo_lvds_range rate;
	} limits;
	unsigned int width_mm;
	unsigned int height_mm;
	unsigned int bpc;
	u32 bus_format;
	u32 bus_flags;
	unsigned int links;
	struct {
		struct auo_lvds_range t2;
		unsigned int t5;
		unsigned int t6;
		struct auo_lvds_range t3;
		unsigned int t4;
	} delay;
};

static const struct auo_lvds_mode auo_b150xg02_modes[] = {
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
		.t2 = { 5000, 50000 },
		.t5 = 200000,
		.t6 = 200000,
		.t3 = { 500, 50000 },
		.t4 = 400000,
	},
};

static const struct auo_lvds_mode auo_b154ew02_modes[] = {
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
		.t2 = { 0, 50000 },
		.t5 = 200000,
		.t6 = 200000,
		.t3 = { 0, 50000 },
		.t4 = 400000,
	},
};

static const struct auo_lvds_mode auo_b154pw02_modes[] = {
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
		.t2 = { 5000, 50000 },
		.t5 = 200000,
		.t6 = 200000,
		.t3 = { 500, 50000 },
		.t4 = 400000,
	},
};

static const struct auo_lvds_mode auo_b154pw04_modes[] = {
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
		.t2 = { 5000, 50000 },
		.t5 = 200000,
		.t6 = 200000,
		.t3 = { 500, 50000 },
		.t4 = 400000,
	},
};

static const struct auo_lvds_mode auo_b154sw01_modes[] = {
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
		.t2 = { 0, 50000 },
		.t5 = 200000,
		.t6 = 200000,
		.t3 = { 0, 50000 },
		.t4 = 400000,
	},
};

static const struct of_device_id auo_lvds_of_match[] = {
	{ .compatible = "auo,b150xg02", .data = &auo_b150xg02 },
	{ .compatible = "auo,b154ew02", .data = &auo_b154ew02 },
	{ .compatible = "auo,b154pw02", .data = &auo_b154pw02 },
	{ .compatible = "auo,b154pw04", .data = &auo_b154pw04 },
	{ .compatible = "auo,b154sw01", .data = &auo_b154sw01 },
	{ /* sentinel */ }
};

/*
 * Whether the datasheet allows a timing; if not, @why says what it breaks. The
 * totals are wide because a device tree's porches can add up to anything.
 */
static inline bool auo_lvds_timing_ok(const struct auo_lvds_desc *desc, u32 khz,
				      u32 hactive, u32 vactive, u64 htotal, u64 vtotal,
				      char *why)
{
	static const char * const names[] = {
		"hactive", "vactive", "clock-frequency in kHz", "htotal", "vtotal",
	};
	const u64 values[] = { hactive, vactive, khz, htotal, vtotal };
	const struct auo_lvds_range ranges[] = {
		{ desc->modes->hdisplay, desc->modes->hdisplay },
		{ desc->modes->vdisplay, desc->modes->vdisplay },
		desc->limits.clock, desc->limits.htotal, desc->limits.vtotal,
	};
	const struct auo_lvds_range *range = ranges;
	unsigned int i, len, millihz;

	for (i = 0; i < ARRAY_SIZE(values); i++, range++)
		if (values[i] < range->min || values[i] > range->max)
			break;

	if (i < ARRAY_SIZE(values)) {
		len = snprintf(why, AUO_LVDS_WHY_LEN, "%s is %llu", names[i], values[i]);
	} else {
		range = &desc->limits.rate;
		millihz = div_u64(khz * 1000000ULL, htotal * vtotal);
		if (millihz >= range->min * 1000 && (!range->max || millihz <= range->max * 1000))
			return true;

		len = snprintf(why, AUO_LVDS_WHY_LEN, "frame rate is %u.%03u Hz",
			       millihz / 1000, millihz % 1000);
	}

	if (range->max > range->min)
		snprintf(why + len, AUO_LVDS_WHY_LEN - len, ", must be %u to %u",
			 range->min, range->max);
	else
		snprintf(why + len, AUO_LVDS_WHY_LEN - len, ", must be %u%s",
			 range->min, range->max ? "" : " or more");

	return false;
}

static inline bool auo_lvds_mode_ok(const struct auo_lvds_desc *desc,
				    const struct auo_lvds_mode *mode, char *why)
{
	if (mode->flags & DRM_MODE_FLAG_INTERLACE) {
		snprintf(why, AUO_LVDS_WHY_LEN, "it is interlaced");
		return false;
	}

	return auo_lvds_timing_ok(desc, mode->clock, mode->hdisplay, mode->vdisplay,
				  mode->htotal, mode->vtotal, why);
}

#endif /* PANEL_AUO_LVDS_MODELS_H */
