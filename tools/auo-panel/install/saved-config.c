// SPDX-License-Identifier: GPL-2.0-only
/* The saved configuration, which has one name=value line for each option that install was given. */

#include "install/install.h"

#define VERSION "2"
#define REINSTALL_HINT "; run auo-panel install with your panel and options again"

/* Replaces each node name in the options with its path in @t, as another DTB may lack labels. */
void saved_config_resolve_nodes(struct saved_config *config, struct tree *t)
{
	for_each_option(option) {
		const char **value = option_value(&config->opts, option);
		struct node *node;
		int len;

		if (!*value || option->kind != OPTION_NODE || !strcmp(*value, "none"))
			continue;

		len = strcspn(*value, ":");
		node = tree_lookup(t, arena_printf("%.*s", len, *value));
		if (node)
			*value = arena_printf("%s%s", node_path(node), *value + len);
	}
	request_parse(&sysroot.error, &config->request, &config->opts);
}

static void print_setting(FILE *out, const char *name, const char *value)
{
	if (!is_one_line(value))
		error_set(&sysroot.error,
			  "the value of %s, \"%s\", cannot be saved: it has a control character, or a space at one end",
			  name, value);
	fprintf(out, "%s=%s\n", name, value);
}

/* Turns what a device tree gave into options, because the next kernel's DTB may lack that node. */
static void complete_options(struct saved_config *config)
{
	const struct model *model = &config->model;
	const struct auo_lvds_desc *desc = &model->desc;
	struct options *opts = &config->opts;

	if (!model->unlisted || config->has_dump)
		return;

	if (!opts->clock_range && model->has_clock_range)
		opts->clock_range = arena_printf("%g-%g", desc->limits.clock.min / 1e3,
						 desc->limits.clock.max / 1e3);
	if (!opts->links && model->has_links)
		opts->links = arena_printf("%u", desc->links);
	if (!opts->mapping && model->has_mapping)
		opts->mapping = model->mapping;
	if (!opts->size && desc->width_mm)
		opts->size = arena_printf("%ux%u", desc->width_mm, desc->height_mm);
	if (!opts->rotation && model->rotation)
		opts->rotation = arena_printf("%u", model->rotation);
}

void saved_config_stage(struct transaction *tx, struct saved_config *config)
{
	struct bytes text;
	FILE *out = bytes_open(&text);

	complete_options(config);
	fprintf(out, "# Written by auo-panel install, and read again for each new kernel.\n");
	fputs("version=" VERSION "\n", out);
	print_setting(out, "board", config->board);
	if (config->has_dump) {
		fputs("edid=", out);
		for (int i = 0; i < EDID_LENGTH; i++)
			fprintf(out, "%02x", config->dump.bytes[i]);
		fputs(config->model.unlisted ? "\ngeneric=yes\n" : "\n", out);
	} else if (config->model.unlisted) {
		fprintf(out, "modeline=%s\n", format_modeline(&config->model.mode));
	} else {
		fprintf(out, "model=%s\n", config->model.desc.name);
	}

	for_each_option(option) {
		const char *value = *option_value(&config->opts, option);

		if (option->targets && value)
			print_setting(out, option->name,
				      option->kind == OPTION_FLAG ? "yes" : value);
	}

	stage(tx, SAVED_CONFIG, bytes_close(out, &text));
}

static bool read_option(struct saved_config *config, const char *name, const char *value)
{
	for_each_option(option) {
		if (!option->targets || strcmp(name, option->name) ||
		    (option->kind == OPTION_FLAG && strcmp(value, "yes")))
			continue;

		*option_value(&config->opts, option) = value;
		return true;
	}

	return false;
}

/* Sets the model and the request of a configuration that was read, from its text. */
bool saved_config_parse(struct error *error, struct saved_config *config)
{
	const char *name = config->model_name;
	struct drm_display_mode mode;

	if (request_parse(error, &config->request, &config->opts))
		return false;

	if (name && find_model(name, NULL))
		model_from_table(&config->model, find_model(name, NULL));
	else if (config->modeline && parse_modeline(error, config->modeline, &mode))
		model_from_mode(&config->model, &mode);
	else if (!config->has_dump ||
		 !model_from_edid(&config->model, &config->dump.id, config->dump.bytes))
		error_set(error, "it names no valid panel");

	return !error_is_set(error) && model_apply_options(error, &config->model, &config->opts);
}

static void read_setting(struct error *error, struct saved_config *config, const char *name,
			 const char *value)
{
	if (!strcmp(name, "board") && *value) {
		config->board = value;
	} else if (!strcmp(name, "version") && !strcmp(value, VERSION)) {
		config->has_version = true;
	} else if (!strcmp(name, "model")) {
		config->model_name = value;
	} else if (!strcmp(name, "modeline")) {
		config->modeline = value;
	} else if (!strcmp(name, "edid")) {
		config->has_dump = edid_extract(SAVED_CONFIG, (const u8 *)value, strlen(value), 0,
						&config->dump);
		if (!config->has_dump)
			error_set(error, "its EDID is damaged");
	} else if (!strcmp(name, "generic") && !strcmp(value, "yes")) {
		config->was_for_panel_lvds = false;
	} else if (!*value || !read_option(config, name, value)) {
		error_set(error, "\"%s=%s\" is not a valid setting", name, value);
	}
}

/* The board is the name of a file, so its bytes beyond ASCII are kept. */
static struct bytes filtered(struct bytes file)
{
	char *text = arena_alloc(file.size + 1), *line = text, *end = text;
	struct ascii_filter filter = { };

	for (const char *c = file.data; c < file.data + file.size; c++) {
		*end = !isascii(*c) && starts_with(line, "board=") ? *c : ascii_filter(&filter, *c);
		if (*end && *end++ == '\n')
			line = end;
	}

	return (struct bytes){ text, end - text };
}

/* Returns NULL if there is no such file. A damaged file still gives its valid settings. */
struct saved_config *saved_config_read(void)
{
	struct bytes file = sysroot_read(SAVED_CONFIG);
	struct saved_config *config;
	struct error error = { };

	if (!sysroot_exists(SAVED_CONFIG))
		return NULL;

	config = arena_alloc(sizeof(*config));
	config->was_for_panel_lvds = true;
	if (sysroot_failed())
		error_set(&error, "%s", sysroot_take_error());

	/* A file system that lost a write leaves zeros, and a setting may be missing there. */
	if (file.data && memmem(file.data, file.size, "\0\0", 3))
		error_set(&error, "it is not plain text");

	for_each_line(line, filtered(file)) {
		char *value = line.text;
		const char *name = strim(strsep(&value, "="));

		/* Version 1.5.0 saved limit-lamp, and the driver now always sets that limit. */
		if (*name && *name != '#' && strcmp(name, "limit-lamp"))
			read_setting(&error, config, name, value ? strim(value) : "");
	}

	if (!config->board)
		error_set(&error, "it names no board");
	if (error_is_set(&error) || !saved_config_parse(&error, config))
		config->problem = arena_printf(SAVED_CONFIG ": %s" REINSTALL_HINT, error.text);
	config->was_for_panel_lvds &= config->has_dump && config->model.unlisted;

	return config;
}

static bool names_something(const char *value)
{
	return value && !is_none(value);
}

/* Whether @new chooses another kind of backlight, with which the saved option cannot be combined */
static bool is_replaced(const struct option_desc *option, const char *value,
			const struct options *new)
{
	if (glob_match(option->name, "pwm|pwm-hz|backlight-supply"))
		return names_something(new->smbus) || new->backlight;
	if (!strcmp(option->name, "smbus"))
		return !is_none(value) && (new->pwm || new->backlight);
	if (!strcmp(option->name, "backlight"))
		return new->pwm || names_something(new->smbus) ||
		       (!is_none(value) && names_something(new->backlight_gpio));

	return !strcmp(option->name, "backlight-gpio") && names_something(new->backlight);
}

/* Whether the saved option is about the saved panel itself, and so means nothing for the new one */
static bool is_for_other_panel(const struct option_desc *option, const struct model *saved,
			       const struct model *new)
{
	if (new->awaits_tree)
		return !strcmp(option->name, "smbus");
	if (glob_match(option->name, "clock-range|links|mapping|size"))
		return !new->unlisted || (saved->unlisted &&
					  (saved->mode.hdisplay != new->mode.hdisplay ||
					   saved->mode.vdisplay != new->mode.vdisplay));

	return !strcmp(option->name, "smbus") && !has_smbus_backlight(&new->desc);
}

/* The saved options that @new neither repeats nor replaces */
struct options dropped_options(const struct saved_config *saved, const struct saved_config *new)
{
	struct options dropped = { };

	for_each_option(option) {
		const char *value = *option_value(&saved->opts, option);

		if (value && !*option_value(&new->opts, option) &&
		    !is_replaced(option, value, &new->opts) &&
		    !is_for_other_panel(option, &saved->model, &new->model))
			*option_value(&dropped, option) = value;
	}

	return dropped;
}

/* The options in @more add to the saved ones, or replace them. */
void merge_options(struct options *saved, const struct options *more)
{
	for_each_option(option) {
		const char **value = option_value(saved, option);
		const char *new = *option_value(more, option);

		if (option->targets && (new || (*value && is_replaced(option, *value, more))))
			*value = new;
	}
}
