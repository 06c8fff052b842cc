// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel pattern: show the test pattern on the panel, or save it to a file. */

#include "commands/commands.h"
#include "display/display.h"

static enum status save(const char *path, const struct drm_display_mode *mode)
{
	static const char *const others[] = { ".bmp", ".gif",  ".jpeg", ".jpg",
					      ".tif", ".tiff", ".webp" };
	enum status status;
	size_t size;
	char *image;
	FILE *out;

	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		if (ends_with_nocase(path, others[i]))
			return usage_error("pattern cannot write %s files; use .png or .ppm",
					   others[i]);

	out = check_alloc(open_memstream(&image, &size));
	(ends_with_nocase(path, ".png") ? write_png : write_ppm)(out, mode->hdisplay,
								 mode->vdisplay);
	fclose(out);
	status = write_output(path, check_alloc(image), size);
	free(image);

	return status;
}

static enum status run(const struct args *args)
{
	const struct options *opts = &args->opts;
	bool has_panel = args->count || opts->edid || opts->generic || opts->modeline;
	struct model model;
	enum status status;

	if (opts->output ? !!opts->device : has_panel)
		return usage_error("a panel's description requires --output, and no --device");
	if (!opts->output)
		return pattern_show(opts->device);

	status = model_from_args(args, &model);
	if (status)
		return status;

	return save(opts->output, &model.mode);
}

const struct command pattern_command = {
	.name = "pattern",
	.id = CMD_PATTERN,
	.usage =
		"  pattern                       show a test pattern until Enter is pressed\n"
		"  pattern MODEL --output FILE   save the test pattern\n",
	.notes =
		PANEL_NOTES
		"The pattern is saved as PNG if FILE ends in .png, and as PPM otherwise.\n",
	.run = run,
};
