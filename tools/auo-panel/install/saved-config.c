// SPDX-License-Identifier: GPL-2.0-only
/* The saved configuration, which has one name=value line for each option that install was given. */

#include "install/install.h"

#define REINSTALL_HINT "; run auo-panel install with your panel and options again"

/*
 * Replaces each node name in the options with its path in @t, because another DTB may lack labels.
 */
void saved_config_resolve_nodes(struct sysroot *sys, struct tree *t)
{
	for_each_option(option) {
		const char **value = option_value(&sys->opts, option);
		int len = *value ? strcspn(*value, ":") : 0;
		struct node *node = *value && option->kind == OPTION_NODE &&
						    strcmp(*value, "none") ?
					    tree_lookup(t, tree_printf(t, "%.*s", len, *value)) :
					    NULL;

		if (node)
			*value = sysroot_printf(sys, "%s%s", node_path(node), *value + len);
	}
	request_parse(&sys->error, &sys->request, &sys->opts);
}

static void print_setting(struct sysroot *sys, FILE *out, const char *name, const char *value)
{
	if (!is_one_line(value))
		sysroot_error(sys,
			      "the value of %s, \"%s\", cannot be saved: it has a control character, or a space at one end",
			      name, value);
	fprintf(out, "%s=%s\n", name, value);
}

/* Turns what a device tree gave into options, because the next kernel's DTB may lack that node. */
static void add_options_from_model(struct sysroot *sys)
{
	const struct model *model = &sys->model;
	const struct auo_lvds_desc *desc = &model->desc;
	struct options *opts = &sys->opts;

	if (!opts->clock_range && model->has_clock_range)
		opts->clock_range = sysroot_printf(sys, "%g-%g", desc->limits.clock.min / 1e3,
						   desc->limits.clock.max / 1e3);
	if (!opts->links && model->has_links)
		opts->links = sysroot_printf(sys, "%u", desc->links);
	if (!opts->mapping && model->has_mapping)
		opts->mapping = model->mapping;
	if (!opts->size && desc->width_mm)
		opts->size = sysroot_printf(sys, "%ux%u", desc->width_mm, desc->height_mm);
	if (!opts->rotation && model->rotation)
		opts->rotation = sysroot_printf(sys, "%u", model->rotation);
}

void saved_config_write(struct sysroot *sys)
{
	size_t size;
	char *text;
	FILE *out = check_alloc(open_memstream(&text, &size));

	fprintf(out, "# Written by auo-panel install, and read again for each new kernel.\n");
	print_setting(sys, out, "board", sys->board);
	if (sys->has_dump) {
		fputs("edid=", out);
		for (int i = 0; i < EDID_LENGTH; i++)
			fprintf(out, "%02x", sys->dump.bytes[i]);
		fputs(sys->model.generic ? "\ngeneric=yes\n" : "\n", out);
	} else if (sys->model.unlisted) {
		fprintf(out, "modeline=%s\n", format_modeline(&sys->arena, &sys->model.mode));
		add_options_from_model(sys);
	} else {
		fprintf(out, "model=%s\n", sys->model.desc.name);
	}

	for_each_option(option)
		if (option->targets && *option_value(&sys->opts, option))
			print_setting(sys, out, option->name,
				      option->kind == OPTION_FLAG ?
					      "yes" :
					      *option_value(&sys->opts, option));
	fclose(out);

	sysroot_stage(sys, SAVED_CONFIG, bytes_copy(sys, text, size));
	free(text);
}

static bool read_option(struct sysroot *sys, const char *name, const char *value)
{
	for_each_option(option) {
		if (!option->targets || strcmp(name, option->name) ||
		    (option->kind == OPTION_FLAG && strcmp(value, "yes")))
			continue;

		*option_value(&sys->opts, option) = value;
		return true;
	}

	return false;
}

static void read_modeline(struct error *error, struct model *model, const char *modeline)
{
	struct drm_display_mode mode;

	if (parse_modeline(error, modeline, &mode))
		model_from_mode(model, &mode);
}

bool saved_config_read(struct sysroot *sys)
{
	struct bytes file = sysroot_read_disk(sys, SAVED_CONFIG);
	const struct of_device_id *match = NULL;
	struct error error = { };
	const char *edid = NULL, *modeline = NULL;
	bool generic = false;
	char revision;

	file = bytes_copy(sys, file.data ?: "", file.size);
	for (size_t i = 0; i < file.size; i++)
		if (file.data[i] == '\r')
			file.data[i] = '\n';

	for_each_line(line, sys, file) {
		char *value = (char *)skip_prefix(line.text, "\xef\xbb\xbf") ?: line.text;
		const char *name = trim(strsep(&value, "="));

		if (strlen(file.data) < file.size)
			return sysroot_error(sys, SAVED_CONFIG " is not plain text" REINSTALL_HINT);
		/* Version 1.5.0 saved limit-lamp, and the driver now always sets that limit. */
		if (!*name || *name == '#' || !strcmp(name, "limit-lamp"))
			continue;

		value = value ? trim(value) : "";
		if (!strcmp(name, "board") && *value)
			sys->board = value;
		else if (!strcmp(name, "model"))
			match = find_model(value, &revision);
		else if (!strcmp(name, "edid"))
			edid = value;
		else if (!strcmp(name, "modeline"))
			modeline = value;
		else if (!strcmp(name, "generic") && !strcmp(value, "yes"))
			generic = true;
		else if (!*value || !read_option(sys, name, value))
			return sysroot_error(sys,
					     SAVED_CONFIG
					     ": \"%s=%s\" is not a valid setting" REINSTALL_HINT,
					     name, value);
	}

	if (!sys->board || (!match && !edid && !modeline))
		return sysroot_error(sys,
				     SAVED_CONFIG " lacks the board or the panel" REINSTALL_HINT);

	if (match)
		model_from_table(&sys->model, match);
	else if (modeline)
		read_modeline(&error, &sys->model, modeline);
	else if (!edid_extract(SAVED_CONFIG, (const u8 *)edid, strlen(edid), 0, &sys->dump) ||
		 !model_from_edid(&sys->model, &sys->dump.id, sys->dump.bytes, generic))
		return sysroot_error(sys, SAVED_CONFIG " has a damaged EDID" REINSTALL_HINT);

	if (error_is_set(&error) || !model_apply_options(&error, &sys->model, &sys->opts) ||
	    request_parse(&error, &sys->request, &sys->opts))
		return sysroot_error(sys, SAVED_CONFIG ": %s" REINSTALL_HINT, error.text);

	return !sysroot_failed(sys);
}
