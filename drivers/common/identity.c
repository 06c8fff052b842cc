// SPDX-License-Identifier: GPL-2.0-only
/*
 * What an EDID says about the panel
 *
 * The only way to keep the LVDS signal away from the wrong panel is not to register
 * the panel. So the EDID is parsed at probe, before there is the connector that
 * drm_edid.c needs.
 */

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/mod_devicetable.h>
#include <linux/string.h>

#include <drm/drm_edid.h>

#include "shared.h"

static const u8 *auo_lvds_edid_slot(const u8 *edid, unsigned int slot)
{
	return edid + 54 + 18 * slot;
}

/* Return the checksum that the last byte of a block must hold. */
u8 auo_lvds_edid_checksum(const u8 *edid)
{
	unsigned int i;
	u8 sum = 0;

	for (i = 0; i < EDID_LENGTH - 1; i++)
		sum -= edid[i];

	return sum;
}

/* Decode a descriptor exactly as written. Returns false if it is no timing. */
bool auo_lvds_edid_mode(const u8 *edid, unsigned int slot, struct drm_display_mode *mode)
{
	const u8 *d = auo_lvds_edid_slot(edid, slot);
	u8 misc = d[17];

	memset(mode, 0, sizeof(*mode));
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
void auo_lvds_repair_sync(struct drm_display_mode *mode)
{
	mode->hsync_start = min_t(u16, mode->hsync_start, mode->htotal - 1);
	mode->hsync_end = clamp_t(u16, mode->hsync_end, mode->hsync_start + 1, mode->htotal);
	mode->vsync_start = min_t(u16, mode->vsync_start, mode->vtotal - 1);
	mode->vsync_end = clamp_t(u16, mode->vsync_end, mode->vsync_start + 1, mode->vtotal);
}

/* Whether @text holds @model. Dell parts drop its zero: B154EW2 is B154EW02. */
static bool auo_lvds_text_names(const char *text, const char *model)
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
static void auo_lvds_identify_slot(struct auo_lvds_identity *id, const u8 *d)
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

		if (id->mode.hdisplay == desc->modes->hdisplay &&
		    id->mode.vdisplay == desc->modes->vdisplay &&
		    auo_lvds_text_names(text, desc->name))
			id->match = match;
	}

	/* For another panel, the first string with a digit is most likely its model. */
	if (id->match || (has_digit && !id->name[0]))
		snprintf(id->name, sizeof(id->name), "%s", strim(text));
}

/*
 * No EDID names LVDS as its interface. These are the marks that monitors and
 * eDP panels have, and that LVDS notebook panels almost never do.
 */
static const char *auo_lvds_not_lvds(const u8 *edid, const struct drm_display_mode *first)
{
	bool established = edid[35] || edid[36] || edid[37];
	unsigned int i, standard = 0;
	bool ranges = false;

	/*
	 * An unused standard timing is 01 01, or in the field 00 00 or 20 20. Apple keeps
	 * other data there, which reads as timings wider than the panel.
	 */
	for (i = 38; i < 54; i += 2)
		standard += edid[i] > 1 && (edid[i] != ' ' || edid[i + 1] != ' ') &&
			    (established || (edid[i] + 31) * 8 <= first->hdisplay);

	for (i = 1; i < AUO_LVDS_EDID_SLOTS; i++) {
		const u8 *d = auo_lvds_edid_slot(edid, i);

		ranges |= !d[0] && !d[1] && d[3] == EDID_DETAIL_MONITOR_RANGE;
	}

	if (!(edid[20] & DRM_EDID_INPUT_DIGITAL))
		return "its input is analogue";
	if (edid[21] > 42)
		return "it is over 42 cm wide";
	if (edid[20] & 0x0f)
		return "it names another interface";
	if (edid[126])
		return "it has an extension block";
	if (standard > 1)
		return "it lists several standard timings";
	if (first->clock > 170000)
		return "its clock is over 170 MHz";
	if (ranges && established)
		return "it has both range limits and established timings";

	return NULL;
}

/* Fill @id from a valid base block. Returns false if that has no first timing. */
bool auo_lvds_identify(const u8 *edid, struct auo_lvds_identity *id)
{
	unsigned int i;

	memset(id, 0, sizeof(*id));
	if (!auo_lvds_edid_mode(edid, 0, &id->mode))
		return false;

	for (i = 1; i < AUO_LVDS_EDID_SLOTS && !id->match; i++)
		auo_lvds_identify_slot(id, auo_lvds_edid_slot(edid, i));

	if (!id->name[0])
		snprintf(id->name, sizeof(id->name), "product %04X", edid[10] | edid[11] << 8);

	/* The name of a supported model overrides the signs of another interface. */
	if (!id->match)
		id->not_lvds = auo_lvds_not_lvds(edid, &id->mode);

	return true;
}
