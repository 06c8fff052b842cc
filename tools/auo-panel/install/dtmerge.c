// SPDX-License-Identifier: GPL-2.0-only
/*
 * The tree that a Raspberry Pi's firmware will make. Only Raspberry Pi's own dtmerge knows
 * how, so without that program it is not checked.
 */

#include <unistd.h>

#include "install/install.h"

#define PARAMETER_LIMIT 64

/* Whether a tree or an overlay offers the parameter of a "name=value" */
bool has_parameter(struct bytes blob, const char *word)
{
	int node = is_blob(blob) ? fdt_path_offset(blob.data, "/__overrides__") : -1;

	return node >= 0 && fdt_getprop_namelen(blob.data, node, word, strcspn(word, "="), NULL);
}

/*
 * The firmware passes over a parameter that nothing offers, as audio=on on a Pi 5, where dtmerge
 * stops. Both add the i2c aliases themselves, and a parameter that we wrote must be known.
 */
static bool is_ignored(const struct boot *boot, const struct path *overlay, struct bytes blob,
		       struct bytes tree, const char *word)
{
	return !has_parameter(blob, word) && !has_parameter(tree, word) && !after(word, "i2c") &&
	       (!after(basename(overlay->name), "auo-") ||
		path_listed(boot->user_parameters, word));
}

/* Returns dtmerge's status, or -1 if it cannot be run. */
static int merge_one(struct site *site, const struct boot *boot, const char *folder,
		     struct bytes *tree, const struct path *overlay)
{
	const char *base = site_printf(site, "%s/base", folder);
	const char *file = site_printf(site, "%s/overlay.dtbo", folder), *word;
	const char *words[PARAMETER_LIMIT + 5] = { "dtmerge", base, base, "-" };
	char *parameters = site_printf(site, "%s", overlay->parameters ?: "");
	struct bytes blob = { "" };
	int count = 4, status = 1;
	u8 *merged;
	size_t size;

	if (strcmp(overlay->name, "-")) {
		blob = site_read(site, overlay->name);
		words[3] = file;
	}
	while ((word = strsep(&parameters, ",")) && count < PARAMETER_LIMIT + 4)
		if (*word && !is_ignored(boot, overlay, blob, *tree, word))
			words[count++] = word;

	if (blob.data && !replace_file(base, tree->data, tree->size) &&
	    !replace_file(file, blob.data, blob.size))
		status = run_program(words, true);

	merged = status ? NULL : read_input(base, TREE_SIZE_LIMIT, &size);
	if (merged)
		*tree = bytes_copy(site, merged, size);
	free(merged);
	unlink(file);
	unlink(base);

	return status;
}

struct bytes merge_as_firmware(struct site *site, struct boot *boot)
{
	char *folder = site_printf(site, "%s/auo-panel.XXXXXX", getenv("TMPDIR") ?: "/tmp");
	struct bytes tree = site_read(site, boot->tree);
	int status = mkdtemp(folder) ? 0 : -1;

	for (struct path *file = boot->overlays; file && status >= 0; file = file->next) {
		status = merge_one(site, boot, folder, &tree, file);
		if (status > 0 && after(basename(file->name), "auo-"))
			site_fail(site, "dtmerge cannot apply %s%s to %s", file->name,
				  file->parameters ?: "", boot->tree);
		else if (status > 0)
			path_append(site, &boot->unchecked,
				    site_printf(site, "%s%s, which dtmerge cannot apply",
						file->name, file->parameters ?: ""));
	}
	rmdir(folder);

	if (status >= 0)
		return tree;

	path_append(site, &boot->unchecked,
		    "the tree that the firmware makes, for want of Raspberry Pi's dtmerge");

	return (struct bytes){ };
}
