// SPDX-License-Identifier: GPL-2.0-only
/* Finding the panel that the command line names, by model, EDID, modeline or device tree. */

#include <unistd.h>

#include "commands/commands.h"

/* A frame rate outside these limits is taken for a typing error. */
#define MIN_RATE_HZ	20
#define MAX_RATE_HZ	240

#define ONE_LINK_OF_TWO \
	"%ux%u on %ux%u mm gives pixels that are twice as wide as high, so these are the numbers of one of two links. Double the clock and the horizontal numbers, or correct --size"

#define OTHER_PANELS \
	"Its pinout may differ from that of the supported models. One model name can\n" \
	"cover both LVDS and eDP parts, and an LVDS port can destroy an eDP panel, so\n" \
	"find the datasheet of the whole part number. To describe another panel, use:\n" \
	"  --edid /dev/i2c-N            the panel's own EEPROM, or a dump\n" \
	"  --modeline TEXT --size WxH   the timing in its datasheet\n" \
	"  --generic                    a device tree that already works"

/* The text of a label may be split into several arguments. */
const struct of_device_id *parse_model(char **words, int count)
{
	const struct of_device_id *match, *near;
	const struct auo_lvds_desc *desc;
	char input[256] = "", revision;

	for (int i = 0; i < count; i++)
		append(input, sizeof(input), "%s%s", i ? " " : "", words[i]);
	copy_filtered(input, input);

	match = find_model(input, &revision);
	near = match ? match : nearest_model(input);
	desc = near ? near->data : NULL;
	if (!count)
		usage_error("no model was given; \"auo-panel list\" shows the supported models");
	else if (!match && (!near || is_model_number(input)))
		usage_error("\"%s\" is not one of the models that \"auo-panel list\" shows.\n"
			    OTHER_PANELS, input);
	else if (!match)
		usage_error("\"%s\" is not a supported model; did you mean %s?\n"
			    "If not, the panel is another model.\n" OTHER_PANELS, input,
			    desc->name);
	else if (revision && revision != desc->revision[1])
		print_message("note",
			      "the datasheet is for %s %s. The pins and the backlight of revision V%c may differ",
			      desc->name, desc->revision, revision);

	return match;
}

enum status model_from_dump(struct model *model, const struct edid_dump *dump, bool force)
{
	const struct auo_lvds_identity *id = &dump->id;
	const char *looks = interface_phrase(edid_interface(id, dump->bytes));

	if (id->not_lvds && !force)
		return print_error(id->name,
				   "this looks like %s and not an LVDS panel, because %s. An LVDS port can destroy such a display; to continue anyway, use --force",
				   looks, id->not_lvds);
	if (id->not_lvds)
		print_message(id->name,
			      "this looks like %s, because %s; continuing because of --force",
			      looks, id->not_lvds);

	return model_from_edid(model, id, dump->bytes) ? STATUS_OK : STATUS_FAILURE;
}

/* A datasheet of a panel with two links may give the numbers of one, which has half the pixels. */
static enum status check_pixel_shape(const struct model *model)
{
	const struct drm_display_mode *m = &model->mode;
	double ratio = (double)model->desc.width_mm * m->vdisplay /
		       (model->desc.height_mm * m->hdisplay);

	if (ratio < 1.8 || ratio > 2.2)
		return STATUS_OK;

	return usage_error(ONE_LINK_OF_TWO, m->hdisplay, m->vdisplay,
			   model->desc.width_mm, model->desc.height_mm);
}

static enum status model_from_modeline(struct model *model, const struct options *opts)
{
	struct drm_display_mode mode;
	struct error error = { };

	if (!opts->size)
		return usage_error("--modeline requires --size in mm, as in 344x194");
	if (!parse_modeline(&error, opts->modeline, &mode)) {
		make_printable(error.text);
		return usage_error("%s", error.text);
	}
	if (mode_rate(&mode) < MIN_RATE_HZ || mode_rate(&mode) > MAX_RATE_HZ)
		return usage_error("--modeline: %g MHz / (%u x %u) is %.4g Hz, must be %d to %d Hz",
				   mode.clock / 1e3, mode.htotal, mode.vtotal, mode_rate(&mode),
				   MIN_RATE_HZ, MAX_RATE_HZ);

	model_from_mode(model, &mode);

	return STATUS_OK;
}

/* The first @count words name the model. With --generic alone, @model awaits a device tree. */
static enum status parse_panel(const struct args *args, int count, struct model *model,
			       struct edid_dump *dump)
{
	const struct options *opts = &args->opts;
	const struct of_device_id *match;
	enum status status = STATUS_OK;
	struct error error = { };

	if (!!count + !!opts->edid + !!opts->modeline > 1)
		return usage_error("give only one of a model, --edid and --modeline");
	if (!opts->edid && (args->dump || opts->force))
		return usage_error("--dump and --force require --edid");
	if (opts->generic && count)
		return usage_error("give a model's name or --generic, not both");

	if (opts->generic && !opts->edid && !opts->modeline) {
		*model = (struct model){ .desc.name = "", .compatible = "", .awaits_tree = true };
		return STATUS_OK;
	}

	if (opts->edid) {
		if (!edid_read(opts->edid, args->dump, dump))
			return STATUS_FAILURE;
		status = model_from_dump(model, dump, opts->force);
	} else if (opts->modeline) {
		status = model_from_modeline(model, opts);
	} else {
		match = parse_model(args->words, count);
		if (!match)
			return STATUS_USAGE;
		model_from_table(model, match);
	}
	if (status)
		return status;

	if (!model_apply_options(&error, model, opts))
		return usage_error("%s", error.text);

	return opts->modeline ? check_pixel_shape(model) : STATUS_OK;
}

/* The last argument is the board's DTB, unless it is a revision or other text from the label. */
bool last_word_is_dtb(const struct args *args)
{
	const char *last = args->count ? args->words[args->count - 1] : NULL;
	char revision;

	if (args->opts.edid || args->opts.modeline)
		return last && (!access(last, F_OK) || strstr(last, ".dtb") ||
				!find_model(last, &revision));
	if (args->opts.generic && last)
		return !access(last, F_OK) || !strcmp(last, "-") || strstr(last, ".dtb") ||
		       strchr(last, '/');
	if (args->count < 2)
		return false;

	return !access(last, F_OK) || strstr(last, ".dtb") ||
	       (!glob_match(last, "[Vv]?|[Vv].?|[HhFf][Ww]:*|[HhFf]/[Ww]:*") &&
		!find_model(last, &revision));
}

/* Parses the arguments of overlay and install. *@path is NULL if they name no DTB. */
enum status model_and_dtb_from_args(const struct args *args, struct model *model,
				    struct edid_dump *dump, const char **path)
{
	bool has_tree = last_word_is_dtb(args);

	*path = has_tree ? args->words[args->count - 1] : NULL;
	if (*path && args->opts.edid && !strcmp(*path, "-") && !strcmp(args->opts.edid, "-"))
		return usage_error("standard input cannot be both the EDID and the device tree");

	return parse_panel(args, args->count - has_tree, model, dump);
}

/* Parses the arguments of dts and pattern, which read a device tree only for --generic alone. */
enum status model_from_args(const struct args *args, struct model *model)
{
	const struct options *opts = &args->opts;
	struct edid_dump dump;
	enum status status;
	const char *path;
	struct tree *t;

	if (!opts->generic || opts->edid || opts->modeline) {
		if (opts->host || opts->like)
			return usage_error("here, --host and --like require --generic alone");

		return parse_panel(args, args->count, model, &dump);
	}

	status = model_and_dtb_from_args(args, model, &dump, &path);
	if (status)
		return status;

	t = tree_open(path);
	if (!t)
		return STATUS_FAILURE;

	return model_from_tree(model, t, opts) ? STATUS_OK : tree_print_error(t);
}
