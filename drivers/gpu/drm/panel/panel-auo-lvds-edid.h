/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * AU Optronics LVDS notebook panels: what an EDID says about the panel
 *
 * Only a failed probe keeps the signal away from the wrong panel, so the EDID
 * has to be understood before there is the connector that drm_edid.c parses for.
 */

#ifndef PANEL_AUO_LVDS_EDID_H
#define PANEL_AUO_LVDS_EDID_H

#include <linux/ctype.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <drm/drm_edid.h>

#include "panel-auo-lvds-models.h"

#define AUO_LVDS_EDID_SLOTS	4
#define AUO_LVDS_EDID_TEXT_LEN	13

/**
 * struct auo_lvds_identity - The panel that an EDID describes
 * @match: Its entry in auo_lvds_of_match, or NULL for any other panel
 * @name: The string that names its model. Holds only letters, digits, spaces,
 *	  dots and dashes.
 * @mode: Its first timing
 */
struct auo_lvds_identity {
	const struct of_device_id *match;
	char name[AUO_LVDS_EDID_TEXT_LEN + 1];
	struct auo_lvds_mode mode;
};

static inline const u8 *auo_lvds_edid_slot(const u8 *edid, unsigned int slot)
{
	return edid + 54 + 18 * slot;
}

/* Decode a descriptor exactly as written. Returns false if it is no timing. */
static inline bool auo_lvds_edid_mode(const u8 *edid, unsigned int slot,
				      struct auo_lvds_mode *mode)
{
	const u8 *d = auo_lvds_edid_slot(edid, slot);
	u8 misc = d[17];

	mode->clock = (d[0] | d[1] << 8) * 10;
	mode->hdisplay = d[2] | (d[4] & 0xf0) << 4;
	mode->hsync_start = mode->hdisplay + (d[8] | (d[11] & 0xc0) << 2);
	mode->hsync_end = mode->hsync_start + (d[9] | (d[11] & 0x30) << 4);
	mode->htotal = mode->hdisplay + (d[3] | (d[4] & 0x0f) << 8);
	mode->vdisplay = d[5] | (d[7] & 0xf0) << 4;
	mode->vsync_start = mode->vdisplay + (d[10] >> 4 | (d[11] & 0x0c) << 2);
	mode->vsync_end = mode->vsync_start + ((d[10] & 0x0f) | (d[11] & 0x03) << 4);
	mode->vtotal = mode->vdisplay + (d[6] | (d[7] & 0x0f) << 8);

	/* Dell parts keep a module revision in their second timing's flags. */
	if ((misc & DRM_EDID_PT_SEPARATE_SYNC) != DRM_EDID_PT_SEPARATE_SYNC)
		misc = auo_lvds_edid_slot(edid, 0)[17];

	mode->flags = misc & DRM_EDID_PT_HSYNC_POSITIVE ?
		      DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC;
	mode->flags |= misc & DRM_EDID_PT_VSYNC_POSITIVE ?
		       DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC;
	if (misc & DRM_EDID_PT_INTERLACED)
		mode->flags |= DRM_MODE_FLAG_INTERLACE;

	return mode->clock && mode->hdisplay && mode->vdisplay;
}

/*
 * The panels are timed by DE alone, so their EDIDs get away with sync pulses
 * that no host can make. Move those into the blanking, and keep the totals.
 */
static inline void auo_lvds_repair_sync(struct auo_lvds_mode *mode)
{
	mode->hsync_start = min_t(u16, mode->hsync_start, mode->htotal - 1);
	mode->hsync_end = clamp_t(u16, mode->hsync_end, mode->hsync_start + 1, mode->htotal);
	mode->vsync_start = min_t(u16, mode->vsync_start, mode->vtotal - 1);
	mode->vsync_end = clamp_t(u16, mode->vsync_end, mode->vsync_start + 1, mode->vtotal);
}

static inline bool auo_lvds_same_size(const struct auo_lvds_mode *a, const struct auo_lvds_mode *b)
{
	return a->hdisplay == b->hdisplay && a->vdisplay == b->vdisplay;
}

/* Whether @text holds @model. Dell parts drop its zero: B154EW2 is B154EW02. */
static inline bool auo_lvds_text_names(const char *text, const char *model)
{
	size_t stem = strlen(model) - 2;

	for (; *text; text++) {
		const char *number = model + stem;

		if (strncmp(text, model, stem))
			continue;
		if (*number == '0' && text[stem] != '0')
			number++;
		if (!strncmp(text + stem, number, strlen(number)) &&
		    !isdigit(text[stem + strlen(number)]))
			return true;
	}

	return false;
}

/*
 * Vendor and product code say little: Lenovo and Apple put their own there, one
 * model has several codes, and AUO reuses them. The model is always in a string,
 * which Dell shares with a part number and a revision byte.
 */
static inline void auo_lvds_identify_slot(struct auo_lvds_identity *id, const u8 *d)
{
	char text[AUO_LVDS_EDID_TEXT_LEN + 1] = { };
	const struct of_device_id *match;
	bool has_digit = false;
	unsigned int i;

	if (d[0] || d[1] || (d[3] != EDID_DETAIL_MONITOR_STRING &&
			     d[3] != EDID_DETAIL_MONITOR_NAME))
		return;

	for (i = 0; i < AUO_LVDS_EDID_TEXT_LEN; i++) {
		u8 c = d[5 + i];

		text[i] = isascii(c) && (isalnum(c) || c == '.' || c == '-') ? c : ' ';
		has_digit |= isdigit(c);
	}

	for (match = auo_lvds_of_match; match->data; match++) {
		const struct auo_lvds_desc *desc = match->data;

		if (auo_lvds_same_size(&id->mode, desc->modes) &&
		    auo_lvds_text_names(text, desc->name))
			id->match = match;
	}

	/* For another panel, the first string with a digit is most likely its model. */
	if (id->match || (has_digit && !id->name[0]))
		snprintf(id->name, sizeof(id->name), "%s", strim(text));
}

/* Fill @id from a base block. If that is no EDID, return false and say @why. */
static inline bool auo_lvds_identify(const u8 *edid, struct auo_lvds_identity *id, char *why)
{
	unsigned int i;
	u8 sum = 0;

	memset(id, 0, sizeof(*id));

	if (!memcmp(edid, edid + 1, EDID_LENGTH - 1)) {
		snprintf(why, AUO_LVDS_WHY_LEN, "every byte is 0x%02x", edid[0]);
		return false;
	}

	if (drm_edid_header_is_valid(edid) != 8) {
		snprintf(why, AUO_LVDS_WHY_LEN, "the header is wrong");
		return false;
	}

	for (i = 0; i < EDID_LENGTH - 1; i++)
		sum -= edid[i];
	if (sum != edid[i]) {
		snprintf(why, AUO_LVDS_WHY_LEN, "the checksum is 0x%02x, must be 0x%02x",
			 edid[i], sum);
		return false;
	}

	if (!auo_lvds_edid_mode(edid, 0, &id->mode)) {
		snprintf(why, AUO_LVDS_WHY_LEN, "it has no first timing");
		return false;
	}

	for (i = 1; i < AUO_LVDS_EDID_SLOTS && !id->match; i++)
		auo_lvds_identify_slot(id, auo_lvds_edid_slot(edid, i));

	if (!id->name[0])
		snprintf(id->name, sizeof(id->name), "product %04X", edid[10] | edid[11] << 8);

	return true;
}

#endif /* PANEL_AUO_LVDS_EDID_H */
