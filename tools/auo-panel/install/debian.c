// SPDX-License-Identifier: GPL-2.0-only
/*
 * flash-kernel and u-boot-menu, which both take each kernel's tree from that kernel's own
 * folder. The tree is replaced there, and in the copies that they have made in /boot. A
 * kernel for which that fails simply keeps its own, and the boot loader needs no overlays.
 */

#include <unistd.h>

#include "install/install.h"

#define KERNELS "/usr/lib/linux-image-"

static enum status write_everywhere(struct site *site, const char *path, const void *blob,
				    size_t size)
{
	const char *version = path + strlen(site->root) + strlen(KERNELS);
	enum status status = site_write(site, path, blob, size);
	glob_t copies;

	site_glob(site, tree_printf(&site->arena, "/boot/{dtbs/,dtb-}%.*s/{,*/}%s",
				    (int)strcspn(version, "/"), version, site->board), &copies);
	for (size_t i = 0; i < copies.gl_pathc; i++)
		status = status ?: site_write(site, copies.gl_pathv[i], blob, size);
	globfree(&copies);

	return status;
}

/* A package that is installed again brings its own tree back, and that may be a newer one. */
static void *read_original(struct site *site, const char *path, size_t *size)
{
	const char *kept = tree_printf(&site->arena, "%s" KEPT, path);
	void *blob = tree_read(path, size);

	if (!blob || access(kept, F_OK) || !memmem(blob, *size, "panel-auo", strlen("panel-auo")))
		return blob;

	free(blob);

	return tree_read(kept, size);
}

static enum status restore(struct site *site, const char *path)
{
	const char *kept = tree_printf(&site->arena, "%s" KEPT, path);
	enum status status;
	size_t size;
	void *blob;

	if (access(kept, F_OK))
		return STATUS_OK;

	blob = read_original(site, path, &size);
	status = blob ? write_everywhere(site, path, blob, size) : STATUS_FINDING;
	free(blob);

	return status ?: site_remove(site, kept);
}

static enum status write_kernel(struct site *site, const char *path, bool all_or_none)
{
	enum status status = STATUS_FINDING;
	size_t size, len;
	void *blob = read_original(site, path, &size);
	void *merged = blob ? site_render(site, path, blob, size, ".dtb", &len) : NULL;

	if (merged)
		status = site_write(site, tree_printf(&site->arena, "%s" KEPT, path), blob, size) ?:
			 write_everywhere(site, path, merged, len);
	if (status && (merged || !all_or_none) && !restore(site, path))
		complain(path, "this kernel boots with its own tree, and so without the panel");

	free(merged);
	free(blob);

	return status;
}

/* Those of kernels that have been removed. */
static void sweep_up(struct site *site)
{
	glob_t kept;

	site_glob(site, KERNELS "*/{,*/}*" KEPT, &kept);
	for (size_t i = 0; i < kept.gl_pathc; i++) {
		char *path = kept.gl_pathv[i];

		if (!access(tree_printf(&site->arena, "%.*s", (int)(strlen(path) - strlen(KEPT)),
					path), F_OK) || site_remove(site, path) || site->dry_run)
			continue;

		do {
			*strrchr(path, '/') = '\0';
		} while (strstr(path, KERNELS) && !rmdir(path));
	}
	globfree(&kept);
}

static void find_trees(struct site *site, glob_t *trees)
{
	sweep_up(site);
	site_glob(site, tree_printf(&site->arena, KERNELS "*/{,*/}%s", site->board), trees);
}

static enum status debian_write(struct site *site, bool all_or_none)
{
	enum status status = STATUS_OK;
	glob_t trees, kernels;

	find_trees(site, &trees);
	site_glob(site, KERNELS "*/", &kernels);
	if (!trees.gl_pathc ||
	    strncmp(trees.gl_pathv[0], kernels.gl_pathv[0], strlen(kernels.gl_pathv[0])))
		status = complain(site->board, "the newest kernel has no tree of this name");

	for (size_t i = 0; i < trees.gl_pathc && !(status && all_or_none); i++) {
		enum status one = write_kernel(site, trees.gl_pathv[i], all_or_none && !i);

		/* An old kernel that cannot have the panel is only reported. */
		status = status ?: i && all_or_none ? STATUS_OK : one;
	}
	globfree(&kernels);
	globfree(&trees);

	return status;
}

static enum status debian_remove(struct site *site)
{
	enum status status = STATUS_OK;
	glob_t trees;

	find_trees(site, &trees);
	for (size_t i = 0; i < trees.gl_pathc; i++)
		status = restore(site, trees.gl_pathv[i]) ?: status;
	globfree(&trees);

	return status;
}

const struct loader debian_loader = {
	.name = "flash-kernel or u-boot-menu",
	.marks = { "/usr/sbin/flash-kernel", "/usr/sbin/u-boot-update" },
	.trees = { KERNELS "*/{,*/}" },
	.write = debian_write,
	.remove = debian_remove,
	.afterwards = "If the board boots from flash or a uImage, run flash-kernel. Then reboot.",
};
