// SPDX-License-Identifier: GPL-2.0-only
/* Parsing a Raspberry Pi's config.txt for one board. */

#include "install/raspberry-pi.h"

/* The settings that decide which kernel, DTB and overlays the firmware loads */
#define BOOT_FILE_SETTINGS \
	"os_prefix|overlay_prefix|upstream_kernel|device_tree|kernel|boot_ramdisk|include *"
#define DEVICE_TREE_SETTINGS "dtoverlay|device_tree_overlay|dtparam|device_tree_param"
#define PARAMETERS_SIZE 4096

/**
 * struct reader - The state of the parser, which continues through included files
 * @config: The result
 * @board: The root node of the board's DTB, or NULL to skip all lines under a model filter
 * @other_model: The last model filter does not match the board
 * @never: A filter is active that this boot does not match
 * @unknown_filter: The active filter that cannot be evaluated here, or NULL
 * @overlay: The overlay that a dtparam line applies to
 * @end: Where the next line is added
 * @block: Tells the lines that install wrote from the user's
 * @ours: install wrote the current line
 * @includes: The number of files read so far
 */
struct reader {
	struct pi_config *config;
	const struct node *board;
	bool other_model, never;
	const char *unknown_filter;
	const char *overlay;
	struct config_line **end;
	int count;
	struct block_parser block;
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
		r->unknown_filter = NULL;
	} else if (!strcasecmp(filter, "[none]")) {
		r->never = true;
	} else if (!strcasecmp(filter, "[tryboot]")) {
		r->never |= !r->config->is_tryboot;
	} else if (glob_match(filter, "?[PpCc][IiMm][0-9]*")) {
		r->other_model = true;
		for (size_t i = 0; i < ARRAY_SIZE(models); i++)
			if (!strcasecmp(filter, models[i][0]) &&
			    node_is_compatible(r->board, models[i][1]))
				r->other_model = false;
	} else {
		r->unknown_filter = filter;
	}
}

static void add_line(struct reader *r, const char *text, const char *key, char *value)
{
	struct config_line *line = arena_alloc(sizeof(*line));

	if (++r->count > CONFIG_LINE_LIMIT)
		error_set(&sysroot.error,
			  "config.txt has more than the limit of %d lines about devices",
			  CONFIG_LINE_LIMIT);

	*line = (struct config_line){ NULL, text, r->ours, ends_with_nocase(key, "overlay") };
	*r->end = line;
	r->end = &line->next;
	if (!glob_match(key, DEVICE_TREE_SETTINGS))
		return;

	if (line->is_overlay)
		r->overlay = strsep(&value, ",:");
	line->overlay = *r->overlay ? r->overlay : BASE_DTB;
	while (value)
		list_append(&line->words, strsep(&value, ","));
}

static void read_setting(struct reader *r, const char *text, const char *key, char *value)
{
	struct pi_config *config = r->config;

	if (glob_match(key, DEVICE_TREE_SETTINGS "|gpio|enable_uart|enable_dpi_lcd|dpi_*"))
		add_line(r, text, key, value);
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
	else if (!strcmp(key, "upstream_kernel") && atoi(value))
		error_set(&sysroot.error,
			  "config.txt has upstream_kernel=%s, as Debian's own images do, and the overlay for config.txt needs the labels in the DTBs of Raspberry Pi's kernel. Use that kernel, which Raspberry Pi OS and Ubuntu have",
			  value);
	else if (!strcmp(key, "boot_ramdisk") && atoi(value))
		error_set(&sysroot.error,
			  "config.txt has boot_ramdisk=%s, which auo-panel does not support",
			  value);
}

static void read_file(struct transaction *tx, struct reader *r, const char *name)
{
	const char *path = arena_printf("%s/%s", r->config->dir, name);
	struct bytes file = staged_read(tx, path);

	if (file.data && strlen(file.data) < file.size)
		error_set(&sysroot.error,
			  "%s has a NUL byte at offset %zu, and it is unknown how the firmware handles that. Remove the byte",
			  path, strlen(file.data));
	if (r->includes++ > INCLUDE_LIMIT)
		error_set(&sysroot.error,
			  "config.txt includes itself, or more than the limit of %d files",
			  INCLUDE_LIMIT);

	for_each_line(line, file) {
		char *text = strim(arena_printf("%.*s", PI_LINE_LIMIT, line.text));
		char *value = copy_string(text);
		const char *key = strim(strsep(&value, "="));

		if (strchr(text, '\r'))
			error_set(&sysroot.error,
				  "%s has a carriage return without a line feed, and it is unknown how the firmware handles that. Save the file with Unix line endings",
				  path);

		r->ours = block_has_line(&r->block, text);
		if (*text == '[')
			read_filter(r, arena_printf("%.*s", (int)strcspn(text, "]") + 1, text));
		else if (sysroot_failed() || r->other_model || r->never || *text == '#')
			continue;
		else if (r->unknown_filter &&
			 (glob_match(key, BOOT_FILE_SETTINGS) ||
			  glob_match(text, "dtoverlay=vc4-*kms-v3d*|dtoverlay=auo-*")))
			error_set(&sysroot.error,
				  "cannot tell whether \"%s\" in %s applies, because it is under the filter %s. Move the line below [all] or a model filter",
				  text, path, r->unknown_filter);
		else if (r->unknown_filter && glob_match(key, "dtoverlay|dtparam"))
			r->config->unknown_filter =
				arena_printf("\"%s\" under %s", text, r->unknown_filter);
		else if (starts_with(text, "include "))
			read_file(tx, r, strim(text + strlen("include ")));
		else if (value && !r->unknown_filter)
			read_setting(r, text, key, strim(value));
	}
}

bool config_txt_read(struct transaction *tx, struct pi_config *config, const struct node *board)
{
	*config = (struct pi_config){ config->dir, config->is_tryboot, .os_prefix = "",
				      .cmdline = "cmdline.txt", .overlay_prefix = "overlays/" };
	read_file(tx, &(struct reader){ config, board, .overlay = "", .end = &config->lines },
		  "config.txt");

	return !sysroot_failed();
}

/*
 * The overlays with their parameters, as if the user's lines ended after the first @limit lines.
 * The lines that load our overlays and vc4-kms-v3d always count.
 */
struct string_list *config_overlays(const struct pi_config *config, int limit)
{
	struct string_list *list = NULL, *last = NULL;

	for_each_config_line(line, config) {
		bool counts = limit-- > 0 || line->is_ours ||
			      (line->is_overlay &&
			       glob_match(line->overlay, KMS_OVERLAYS "|auo-*"));

		if (line->is_overlay)
			last = NULL;
		if (!line->overlay || !counts)
			continue;

		if (!last && (strcmp(line->overlay, BASE_DTB) ? line->is_overlay : !!line->words)) {
			last = list_append(&list, line->file);
			last->parameters = arena_alloc(PARAMETERS_SIZE);
		}
		for_each_string(word, last ? line->words : NULL)
			append(last->parameters, PARAMETERS_SIZE, ",%s", word->name);
	}

	return list;
}

int count_overlays(const struct pi_config *config, const char *pattern)
{
	int count = 0;

	for_each_config_line(line, config)
		count += line->is_overlay && glob_match(line->overlay, pattern);

	return count;
}

const struct config_line *find_users_overlay(const struct pi_config *config, const char *pattern)
{
	for_each_config_line(line, config)
		if (line->is_overlay && !line->is_ours && glob_match(line->overlay, pattern))
			return line;

	return NULL;
}
