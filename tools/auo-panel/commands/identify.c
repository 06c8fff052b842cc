// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel identify: name the panel that an EDID describes. */

#include "commands/commands.h"

static void print_text(const struct edid_dump *dump, const struct auo_lvds_desc *desc)
{
	const struct auo_lvds_identity *id = &dump->id;
	const u8 *edid = dump->bytes;
	char reason[AUO_LVDS_REASON_LEN];
	struct drm_display_mode mode;

	if (desc) {
		printf("Model:      %s (the EDID says %s)\n", desc->name, id->name);
		printf("Compatible: %s\n", id->match->compatible);
	} else {
		printf("Model:      %s\n", id->name);
		printf("Compatible: %s\n", id->not_lvds ? "none" :
		       "none: not a supported model; use \"auo-panel overlay --edid FILE\"");
	}
	if (id->not_lvds)
		printf("Interface:  not LVDS: it looks like %s, because %s (inferred)\n",
		       interface_phrase(edid_interface(id, edid)), id->not_lvds);
	else
		printf("Interface:  LVDS%s\n", desc ? "" : " (inferred)");
	printf("Links:      %u%s\n", desc ? desc->links : infer_links(&id->mode),
	       desc ? "" : ", if it is LVDS (inferred from the clock)");
	printf("Size:       %u x %u mm\nTimings (front/sync/back = total):\n",
	       edid_mm(edid, false), edid_mm(edid, true));

	for (unsigned int slot = 0; slot < AUO_LVDS_EDID_SLOTS; slot++) {
		if (!auo_lvds_edid_mode(edid, slot, &mode))
			continue;

		mode_print(&mode);
		if (desc && !auo_lvds_mode_valid(desc, &mode, reason))
			printf("\n    outside the limits, so not offered: %s\n", reason);
		else
			puts(desc ? "  within the limits" : "");
	}
}

static void print_json(const struct edid_dump *dump, const struct auo_lvds_desc *desc)
{
	static const char * const interfaces[] = { "lvds", "edp", "monitor" };
	char hex[2 * EDID_LENGTH + 1], reason[AUO_LVDS_REASON_LEN];
	const struct auo_lvds_identity *id = &dump->id;
	const u8 *edid = dump->bytes;
	struct drm_display_mode mode;

	for (int i = 0; i < EDID_LENGTH; i++)
		sprintf(hex + 2 * i, "%02x", edid[i]);

	json_open(NULL, '{');
	json_string("edid", hex);
	json_string("name", id->name);
	json_string("model", desc ? desc->name : NULL);
	json_string("compatible", desc ? id->match->compatible : NULL);
	json_string("interface", interfaces[edid_interface(id, edid)]);
	json_string("interface_reason", id->not_lvds);
	json_value("links", "%u", desc ? desc->links : infer_links(&id->mode));
	json_flag("links_inferred", !desc);
	json_value("width_mm", "%u", edid_mm(edid, false));
	json_value("height_mm", "%u", edid_mm(edid, true));
	json_open("modes", '[');
	for (unsigned int slot = 0; slot < AUO_LVDS_EDID_SLOTS; slot++) {
		bool bad;

		if (!auo_lvds_edid_mode(edid, slot, &mode))
			continue;

		bad = desc && !auo_lvds_mode_valid(desc, &mode, reason);
		json_open(NULL, '{');
		mode_json(&mode);
		json_value("within_limits", desc ? "%s" : "null", bad ? "false" : "true");
		json_string("problem", bad ? reason : NULL);
		json_close();
	}
	json_close();
	json_close();
}

void identify(const struct edid_dump *dump, bool json)
{
	const struct auo_lvds_desc *desc = dump->id.match ? dump->id.match->data : NULL;

	if (json)
		print_json(dump, desc);
	else
		print_text(dump, desc);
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
