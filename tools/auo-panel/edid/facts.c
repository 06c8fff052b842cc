// SPDX-License-Identifier: GPL-2.0-only
/* What a sound EDID says, or lets us infer, of its panel's wiring. */

#include "edid/edid.h"

#define NOTEBOOK_MAX_CM		42
#define INPUT_DISPLAYPORT	5

/* Only from this version on does byte 20 hold the depth and the interface. */
static bool is_1_4(const u8 *edid)
{
	return edid[18] == 1 && edid[19] >= 4 && edid[20] & DRM_EDID_INPUT_DIGITAL;
}

enum interface edid_interface(const struct auo_lvds_identity *id, const u8 *edid)
{
	unsigned int input = edid[20] & 0x0f;
	bool legacy_modes = edid[35] || edid[36];

	if (!id->unlike)
		return INTERFACE_LVDS;
	if (!(edid[20] & DRM_EDID_INPUT_DIGITAL) || edid[21] > NOTEBOOK_MAX_CM || legacy_modes)
		return INTERFACE_MONITOR;

	return !input || input == INPUT_DISPLAYPORT ? INTERFACE_EDP : INTERFACE_MONITOR;
}

const char *interface_phrase(enum interface interface)
{
	static const char * const phrases[] = { "an LVDS panel", "an eDP panel", "a monitor" };

	return phrases[interface];
}

unsigned int edid_links(const struct auo_lvds_identity *id)
{
	const struct auo_lvds_desc *desc = id->match ? id->match->data : NULL;

	return desc ? desc->links : 1U + (id->mode.clock > AUO_LVDS_ONE_LINK_MAX_KHZ);
}

/* Bits a colour, or 0 if it does not say. */
unsigned int edid_depth(const u8 *edid)
{
	unsigned int code = edid[20] >> 4 & 7;

	return is_1_4(edid) && code && code < 7 ? 4 + 2 * code : 0;
}

/* The size that goes with the first timing. */
unsigned int edid_mm(const u8 *edid, bool height)
{
	const u8 *d = edid + 54;

	return height ? d[13] | (d[14] & 0x0f) << 8 : d[12] | (d[14] & 0xf0) << 4;
}
