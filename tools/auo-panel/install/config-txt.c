// SPDX-License-Identifier: GPL-2.0-only
/* A Raspberry Pi's config.txt: what it says to one board. */

#include "install/install.h"

/* The settings on which the files that we write depend */
#define DECISIVE \
	"os_prefix|overlay_prefix|upstream_kernel|device_tree|kernel|boot_ramdisk|include *"

/**
 * struct reader - The state of a reading, which runs on through included files
 * @config: What was read
 * @board: The root of the board's tree, or NULL to take no filtered line
 * @other_model: The last filter for a model is not this board's
 * @never: A filter is in force that an ordinary boot does not pass
 * @unsure: The last filter that cannot be judged here, while it is in force
 * @last: The overlay that a dtparam is for
 * @block: Tells our lines from the user's
 * @ours: The line that is being read is ours
 * @includes: How many files were included
 */
struct reader {
	struct pi_config *config;
	const struct node *board;
	bool other_model, never;
	const char *unsure;
	struct path *last;
	struct block block;
	bool ours;
	int includes;
};

static void read_filter(struct reader *r, const char *filter)
{
	static const char * const models[][2] = {
		{ "[pi4]", "brcm,bcm2711" },
		{ "[pi400]", "raspberrypi,400" },
		{ "[cm4]", "raspberrypi,4-compute-module" },
		{ "[cm4s]", "raspberrypi,4-compute-module-s" },
		{ "[pi5]", "brcm,bcm2712" },
		{ "[pi500]", "raspberrypi,500" },
		{ "[cm5]", "raspberrypi,5-compute-module" },
	};

	if (!strcasecmp(filter, "[all]")) {
		r->other_model = false;
		r->never = false;
		r->unsure = NULL;
	} else if (!strcasecmp(filter, "[none]") || !strcasecmp(filter, "[tryboot]")) {
		r->never = true;
	} else if (matches(filter, "?[PpCc][IiMm][0-9]*")) {
		r->other_model = true;
		for (size_t i = 0; i < ARRAY_SIZE(models); i++)
			if (!strcasecmp(filter, models[i][0]) && node_is(r->board, models[i][1]))
				r->other_model = false;
	} else {
		r->unsure = filter;
	}
}

static void read_overlay(struct site *site, struct reader *r, const char *key, char *value)
{
	if (matches(key, "dtoverlay|device_tree_overlay")) {
		const char *name = strsep(&value, ",:");

		r->last = *name ? path_append(site, &r->config->overlays, name) : NULL;
	} else if (!r->last) {
		r->last = path_append(site, &r->config->overlays, "-");
	}

	if (r->last && value)
		r->last->parameters = site_printf(site, "%s,%s", r->last->parameters ?: "", value);

	if (!r->ours && strstr(key, "param") && after(r->last->name, "auo-"))
		while (value)
			path_append(site, &r->config->user_parameters, strsep(&value, ","));
}

static void read_setting(struct site *site, struct reader *r, const char *key, char *value)
{
	struct pi_config *config = r->config;

	if (matches(key, "dtoverlay|device_tree_overlay|dtparam|device_tree_param"))
		read_overlay(site, r, key, value);
	else if (!strcmp(key, "os_prefix"))
		config->os_prefix = value;
	else if (!strcmp(key, "overlay_prefix"))
		config->overlay_prefix = value;
	else if (!strcmp(key, "device_tree"))
		config->device_tree = value;
	else if (!strcmp(key, "kernel"))
		config->kernel = value;
	else if (!strcmp(key, "cmdline"))
		config->cmdline = value;
	else if (!strcmp(key, "arm_64bit"))
		config->arm_64bit = value;
	else if (matches(key, "upstream_kernel|boot_ramdisk") && atoi(value))
		site_fail(site, "config.txt has %s=%s, which is not followed here", key, value);
}

static void read_file(struct site *site, struct reader *r, const char *name)
{
	const char *path = site_printf(site, "%s/%s", r->config->folder, name);
	struct bytes file = site_read(site, path);

	if (file.data && strlen(file.data) < file.size)
		site_fail(site,
			  "%s has a NUL byte at offset %zu; how the firmware reads on is unknown",
			  path, strlen(file.data));
	if (r->includes++ > INCLUDE_LIMIT)
		site_fail(site, "config.txt includes over %d files, or itself", INCLUDE_LIMIT);

	for_each_line(line, site, file) {
		char *text = trim(site_printf(site, "%.*s", PI_LINE_LIMIT, line.text));
		char *value = site_printf(site, "%s", text);
		const char *key = trim(strsep(&value, "="));

		r->ours = block_has_line(&r->block, text);
		if (*text == '[')
			read_filter(r,
				    site_printf(site, "%.*s", (int)strcspn(text, "]") + 1, text));
		else if (site_failed(site) || r->other_model || r->never || *text == '#')
			continue;
		else if (r->unsure && (matches(key, DECISIVE) ||
				       matches(text, "dtoverlay=vc4-*kms-v3d*|dtoverlay=auo-*")))
			site_fail(site,
				  "cannot tell whether \"%s\" of %s counts, under %s. Move it below [all] or a model's filter",
				  text, path, r->unsure);
		else if (r->unsure && matches(key, "dtoverlay|dtparam"))
			r->config->unsure = site_printf(site, "\"%s\" under %s", text, r->unsure);
		else if (after(text, "include "))
			read_file(site, r, trim(text + strlen("include ")));
		else if (value && !r->unsure)
			read_setting(site, r, key, trim(value));
	}
}

bool config_txt_read(struct site *site, struct pi_config *config, const struct node *board)
{
	*config = (struct pi_config){ config->folder, .os_prefix = "", .cmdline = "cmdline.txt",
				      .overlay_prefix = "overlays/" };
	read_file(site, &(struct reader){ config, board }, "config.txt");

	return !site_failed(site);
}
