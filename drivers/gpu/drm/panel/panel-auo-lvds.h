/* SPDX-License-Identifier: GPL-2.0-only */
/* AU Optronics LVDS notebook panels */

#ifndef PANEL_AUO_LVDS_H
#define PANEL_AUO_LVDS_H

#include <linux/of.h>
#include <linux/types.h>

#include <drm/drm_modes.h>

#define AUO_LVDS_VDD_MIN_UV	3000000
#define AUO_LVDS_VDD_MAX_UV	3600000

#define AUO_LVDS_EDID_SLOTS	4
#define AUO_LVDS_EDID_TEXT_LEN	13

/**
 * struct auo_lvds_range - The values that a datasheet allows
 * @min: Least value
 * @max: Greatest value, or 0 where the datasheet sets none
 */
struct auo_lvds_range {
	unsigned int min;
	unsigned int max;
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
 * @delay.t1: The rise of VDD, at most
 * @delay.t2: From the end of that rise to a valid signal
 * @delay.t5: From a valid signal to backlight on, at least
 * @delay.t6: From backlight off to the end of the signal, at least
 * @delay.t3: From the end of the signal to VDD off
 * @delay.t4: From VDD off to VDD on again, at least
 */
struct auo_lvds_desc {
	const char *name;
	const char *revision;
	const struct drm_display_mode *modes;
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
		unsigned int t1;
		struct auo_lvds_range t2;
		unsigned int t5;
		unsigned int t6;
		struct auo_lvds_range t3;
		unsigned int t4;
	} delay;
};

/**
 * struct auo_lvds_breach - A limit that a timing breaks
 * @name: What is limited, or NULL if the timing breaks nothing
 * @value: What the timing has
 * @range: What the datasheet allows
 * @is_rate: This is the frame rate: @value is in mHz, and @range in Hz
 */
struct auo_lvds_breach {
	const char *name;
	u64 value;
	struct auo_lvds_range range;
	bool is_rate;
};

/**
 * struct auo_lvds_identity - The panel that an EDID describes
 * @match: Its entry in auo_lvds_of_match, or NULL for any other panel
 * @name: The string that names its model. Holds only letters, digits, spaces,
 *	  dots and dashes.
 * @mode: Its first timing
 * @unlike: Why this is not an LVDS notebook panel, or NULL if it may be one
 */
struct auo_lvds_identity {
	const struct of_device_id *match;
	char name[AUO_LVDS_EDID_TEXT_LEN + 1];
	struct drm_display_mode mode;
	const char *unlike;
};

extern const struct of_device_id auo_lvds_of_match[];

struct auo_lvds_breach auo_lvds_check_timing(const struct auo_lvds_desc *desc, u32 khz,
					     u32 hactive, u32 vactive, u64 htotal, u64 vtotal);
bool auo_lvds_mode_ok(const struct auo_lvds_desc *desc, const struct drm_display_mode *mode);

u8 auo_lvds_edid_checksum(const u8 *edid);
bool auo_lvds_edid_mode(const u8 *edid, unsigned int slot, struct drm_display_mode *mode);
void auo_lvds_repair_sync(struct drm_display_mode *mode);
bool auo_lvds_identify(const u8 *edid, struct auo_lvds_identity *id);

#endif /* PANEL_AUO_LVDS_H */
