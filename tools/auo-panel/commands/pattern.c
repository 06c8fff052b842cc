// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel pattern: show the test pattern on the panel, or save it to a file. */

#include "commands/commands.h"
#include "display/output.h"

/* Most hosts give a panel an LVDS connector, but a few use the type of their own output. */
static bool is_lvds(const struct output *out, void *unused)
{
	return out->connector->connector_type == DRM_MODE_CONNECTOR_LVDS;
}

static bool is_connected(const struct output *out, void *unused)
{
	return out->connector->connection == DRM_MODE_CONNECTED;
}

static enum status show(const char *device)
{
	struct output out;
	int found = output_find(&out, device, false, is_lvds, NULL);
	bool shown;

	if (!found && device)
		found = output_find(&out, device, false, is_connected, NULL);
	if (!found && device)
		return print_error(device, "no connected output has a mode");
	if (!found)
		return print_error("/dev/dri", "%s; run \"auo-panel check\", or use --device",
				   lvds_devices() ? "no LVDS connector has a mode" :
						    "no DRM device has an LVDS connector");
	if (found < 0)
		return STATUS_FAILURE;

	shown = output_show_pattern(&out);
	if (shown) {
		printf("Showing %s at %u kHz on %s. Press Enter to stop.\n", out.mode->name,
		       out.mode->clock, out.device);
		fflush(stdout);
		getchar();
	}
	output_close(&out);

	return shown ? STATUS_OK : STATUS_FAILURE;
}

static enum status save(const char *path, const struct drm_display_mode *mode)
{
	static const char *const others[] = { ".bmp", ".gif",  ".jpeg", ".jpg",
					      ".tif", ".tiff", ".webp" };

	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		if (ends_with_nocase(path, others[i]))
			return usage_error("pattern cannot write %s files; use .png or .ppm",
					   others[i]);

	if (ends_with_nocase(path, ".png"))
		return write_output(path, pattern_png(mode->hdisplay, mode->vdisplay));

	return write_output(path, pattern_ppm(mode->hdisplay, mode->vdisplay));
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
		return show(opts->device);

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
