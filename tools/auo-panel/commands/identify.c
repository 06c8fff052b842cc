// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel identify: name the panel that an EDID describes. */

#include "commands/commands.h"

static void describe_timing(const struct auo_lvds_desc *desc, const struct drm_display_mode *mode,
			    bool json)
{
	char reason[AUO_LVDS_REASON_LEN];
	bool bad = desc && !auo_lvds_mode_valid(desc, mode, reason);

	if (json) {
		json_open(NULL, '{');
		mode_json(mode);
		json_value("within_limits", "%s", !desc ? "null" : bad ? "false" : "true");
		json_string("problem", bad ? reason : NULL);
		json_close();
		return;
	}

	mode_print(mode);
	if (bad)
		printf("\n    outside the limits, so not offered: %s\n", reason);
	else
		puts(desc ? "  within the limits" : "");
}

void identify(const struct edid_dump *dump, bool json)
{
	static const char * const interfaces[] = { "lvds", "edp", "monitor" };
	const struct auo_lvds_identity *id = &dump->id;
	const u8 *edid = dump->bytes;
	enum interface interface = edid_interface(id, edid);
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
		json_string("interface", interfaces[interface]);
		json_string("interface_reason", id->not_lvds);
		json_value("links", "%u", edid_links(id));
		json_flag("links_inferred", !desc);
		json_value("width_mm", "%u", edid_mm(edid, false));
		json_value("height_mm", "%u", edid_mm(edid, true));
		json_open("modes", '[');
	} else {
		printf("Model:      %s", desc ? desc->name : id->name);
		if (desc)
			printf(" (the EDID says %s)", id->name);
		printf("\nCompatible: %s\n", desc ? id->match->compatible : id->not_lvds ? "none" :
		       "none: not a supported model; use \"auo-panel overlay --edid FILE\"");
		if (id->not_lvds)
			printf("Interface:  not LVDS: it looks like %s, because %s (inferred)\n",
			       interface_phrase(interface), id->not_lvds);
		else
			printf("Interface:  LVDS%s\n", desc ? "" : " (inferred)");
		printf("Links:      %u%s\n", edid_links(id),
		       desc ? "" : ", if it is LVDS (inferred from the clock)");
		printf("Size:       %u x %u mm\nTimings (front/sync/back = total):\n",
		       edid_mm(edid, false), edid_mm(edid, true));
	}

	for (unsigned int slot = 0; slot < AUO_LVDS_EDID_SLOTS; slot++)
		if (auo_lvds_edid_mode(edid, slot, &mode))
			describe_timing(desc, &mode, json);

	if (json) {
		json_close();
		json_close();
	}
}

static enum status run(const struct args *args)
{
	struct edid_dump dump;

	if (args->count != 1)
		return usage_error("identify takes one file, /dev/i2c-N, or - for standard input");
	if (!edid_read(args->words[0], args->dump, &dump))
		return STATUS_FAILURE;

	identify(&dump, args->opts.json);

	return STATUS_OK;
}

const struct command identify_command = {
	.name = "identify",
	.id = CMD_IDENTIFY,
	.usage =
		"  identify FILE                 identify the panel in an EDID dump\n"
		"  identify /dev/i2c-N           read the EDID from the panel itself\n",
	.notes = "A FILE of - is standard input. On an I2C bus, the EEPROM at 0x50 is only read.\n",
	.run = run,
};
