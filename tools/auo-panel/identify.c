// SPDX-License-Identifier: GPL-2.0-only
/* Which panel is this? */

#include "auo-panel.h"

/* Among AUO's LVDS panels, no first timing lies between 77.2 and 87.6 MHz. */
#define ONE_LINK_MAX_KHZ 85000

unsigned int identity_links(const struct auo_lvds_identity *id)
{
	const struct auo_lvds_desc *desc = id->match ? id->match->data : NULL;

	return desc ? desc->links : 1U + (id->mode.clock > ONE_LINK_MAX_KHZ);
}

/* The size that goes with the first timing. */
unsigned int edid_mm(const u8 *edid, bool height)
{
	const u8 *d = edid + 54;

	return height ? d[13] | (d[14] & 0x0f) << 8 : d[12] | (d[14] & 0xf0) << 4;
}

static void describe_timing(const struct auo_lvds_desc *desc, const struct drm_display_mode *mode,
			    bool json)
{
	char why[WHY_LEN];
	bool bad = desc && !mode_ok(desc, mode, why);

	if (json) {
		json_open(NULL, '{');
		mode_json(mode);
		json_value("within_limits", "%s", !desc ? "null" : bad ? "false" : "true");
		json_string("problem", bad ? why : NULL);
		json_close('}');
		return;
	}

	mode_print(mode);
	if (bad)
		printf("\n    outside the limits, so not offered: %s\n", why);
	else
		puts(desc ? "  within the limits" : "");
}

void identify(const struct auo_lvds_identity *id, const u8 *edid, bool json)
{
	const struct auo_lvds_desc *desc = id->match ? id->match->data : NULL;
	struct drm_display_mode mode;

	if (json) {
		char hex[2 * EDID_LENGTH + 1];

		for (int i = 0; i < EDID_LENGTH; i++)
			sprintf(hex + 2 * i, "%02x", edid[i]);

		json_open(NULL, '{');
		json_string("edid", hex);
		json_string("name", id->name);
		json_string("model", desc ? desc->name : NULL);
		json_string("compatible", desc ? id->match->compatible : NULL);
		json_value("links", "%u", identity_links(id));
		json_bool("links_inferred", !desc);
		json_value("width_mm", "%u", edid_mm(edid, false));
		json_value("height_mm", "%u", edid_mm(edid, true));
		json_open("modes", '[');
	} else {
		printf("Model:      %s", desc ? desc->name : id->name);
		if (desc)
			printf(" (the EDID says %s)", id->name);
		printf("\nCompatible: %s\n", desc ? id->match->compatible :
		       "none: not a supported model; \"auo-panel dts --edid\" suits panel-lvds");
		printf("Links:      %u%s\n", identity_links(id),
		       desc ? "" : ", if it is LVDS (inferred from the clock)");
		printf("Size:       %u x %u mm\nTimings (front/sync/back = total):\n",
		       edid_mm(edid, false), edid_mm(edid, true));
	}

	for (unsigned int slot = 0; slot < AUO_LVDS_EDID_SLOTS; slot++)
		if (auo_lvds_edid_mode(edid, slot, &mode))
			describe_timing(desc, &mode, json);

	if (json) {
		json_close(']');
		json_close('}');
	}
}
