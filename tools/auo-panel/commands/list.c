// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel list: print one line for each supported panel. */

#include "commands/commands.h"

static void list_json(void)
{
	json_open(NULL, '[');
	for_each_model(match) {
		const struct auo_lvds_desc *desc = match->data;

		json_open(NULL, '{');
		json_string("model", desc->name);
		json_string("revision", desc->revision);
		json_string("compatible", match->compatible);
		json_value("hactive", "%u", desc->modes->hdisplay);
		json_value("vactive", "%u", desc->modes->vdisplay);
		json_value("links", "%u", desc->links);
		json_close();
	}
	json_close();
}

static enum status run(const struct args *args)
{
	if (args->count)
		return usage_error("list takes no argument");

	if (args->opts.json) {
		list_json();
		return STATUS_OK;
	}

	printf("%-13s%-14s%-11s%s\n", "Model", "Compatible", "Pixels", "Links");
	for_each_model(match) {
		const struct auo_lvds_desc *desc = match->data;

		printf("%s %-4s%-14s%4ux%-6u%u\n", desc->name, desc->revision, match->compatible,
		       desc->modes->hdisplay, desc->modes->vdisplay, desc->links);
	}

	return STATUS_OK;
}

const struct command list_command = {
	.name = "list",
	.id = CMD_LIST,
	.usage = "  list                          list the supported panels\n",
	.run = run,
};
