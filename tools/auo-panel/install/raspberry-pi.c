// SPDX-License-Identifier: GPL-2.0-only
/* A Raspberry Pi's config.txt. Its overlay names nodes by label, and so outlasts a kernel. */

#include <limits.h>
#include <unistd.h>

#include "install/install.h"

#define OVERLAY	"auo-lvds.dtbo"
#define BEGIN	"# Begin auo-panel install\n"
#define END	"# End auo-panel install\n"

static const char *boot_folder(struct site *site)
{
	return access(site_path(site, "/boot/firmware/config.txt"), F_OK) ? "/boot" :
									    "/boot/firmware";
}

/* Put @lines, or nothing, in place of ours. */
static enum status edit_config(struct site *site, const char *lines)
{
	const char *path = site_path(site, "%s/config.txt", boot_folder(site));
	char *text = site_read_text(site, path), *begin, *end;

	if (!text)
		return STATUS_FINDING;

	begin = strstr(text, BEGIN);
	end = begin ? strstr(begin, END) : NULL;
	if (begin && !end)
		return complain(path, "the end of our lines is gone; take them out by hand");
	if (begin)
		text = tree_printf(&site->arena, "%.*s%s", (int)(begin - text), text,
				   end + strlen(END));

	/* The first line is the display driver's overlay, which must not be applied twice. */
	if (lines &&
	    (strstr(text, "\ndtoverlay=vc4-kms-v3d") || matches(text, "dtoverlay=vc4-kms*")))
		lines = strchr(lines, '\n') + 1;
	if (lines)
		text = tree_printf(&site->arena, "%s%s" BEGIN "[all]\n%s" END, text,
				   *text && !ends_with(text, "\n") ? "\n" : "", lines);

	return site_write(site, path, text, strlen(text));
}

/* Installed beside this program, or in a checkout built by make dtbs. */
static void *read_overlay(struct site *site, size_t *size)
{
	char self[PATH_MAX] = "";
	const char *path;

	if (realpath("/proc/self/exe", self))
		*strrchr(self, '/') = '\0';
	path = tree_printf(&site->arena, "%s/dts/" OVERLAY, self);
	if (access(path, F_OK))
		path = tree_printf(&site->arena, "%s/../share/auo-lvds/overlays/" OVERLAY, self);

	return tree_read(path, size);
}

static enum status pi_write(struct site *site, bool all_or_none)
{
	const char *path = site_path(site, "%s/%s", boot_folder(site), site->board), *lines = NULL;
	enum status status = STATUS_FINDING;
	void *blob, *overlay = NULL;
	struct tree t = { };
	size_t size;

	blob = tree_read(path, &size);
	if (blob && tree_load(&t, blob, size))
		lines = config_txt_lines(&t, &site->model, &site->wishes);
	if (lines)
		overlay = read_overlay(site, &size);
	else if (blob)
		complain(path, "%s", t.refusal);

	if (overlay)
		status = site_write(site, site_path(site, "%s/overlays/" OVERLAY,
						    boot_folder(site)), overlay, size) ?:
			 edit_config(site, lines);
	if (!status && !site->told)
		complain("config.txt", "%s", PI_ADVICE);

	tree_free(&t);
	free(overlay);
	free(blob);

	return status;
}

static enum status pi_remove(struct site *site)
{
	return edit_config(site, NULL) ?:
	       site_remove(site, site_path(site, "%s/overlays/" OVERLAY, boot_folder(site)));
}

const struct loader raspberry_pi_loader = {
	.name = "Raspberry Pi's firmware",
	.marks = { "/boot/firmware/overlays/vc4-kms-v3d.dtbo", "/boot/overlays/vc4-kms-v3d.dtbo" },
	.trees = { "/boot/firmware/", "/boot/" },
	.write = pi_write,
	.remove = pi_remove,
	.afterwards = "Reboot.",
};
