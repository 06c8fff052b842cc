// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel pattern: the test picture, on the panel or in a file. */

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
		if (ends_with(path, others[i]))
			return misuse("pattern cannot write %s; end the name in .png or .ppm",
				      others[i]);

	out = must(open_memstream(&image, &size));
	(ends_with(path, ".png") ? write_png : write_ppm)(out, mode->hdisplay, mode->vdisplay);
	fclose(out);
	status = write_output(path, must(image), size);
	free(image);

	return status;
}

static enum status run(const struct args *args)
{
	struct edid_dump dump;
	struct model model;

	if (args->output ? !!args->device : args->count || args->edid)
		return misuse("pattern takes a model with --output, and --device without");
	if (!args->output)
		return pattern_show(args->device);

	return named_panel(args, args->count, &model, &dump) ?: save(args->output, &model.mode);
}

const struct command pattern_command = {
	"pattern",
	"  pattern                         show a test picture until Enter\n"
	"  pattern MODEL --output FILE     save that picture\n",
	"  --device PATH          use any connected output of this card\n"
	"  --output FILE          PNG for FILE.png, and else PPM; - is standard output\n"
	EDID_HELP,
	run,
};
