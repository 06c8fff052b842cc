// SPDX-License-Identifier: GPL-2.0-only
/* The kernels that a system has, and where each keeps its trees. */

#include "install/install.h"

/* The kernel release that a kernel's or a tree's path names, or NULL. */
const char *release_in(struct site *site, const char *path)
{
	static const char * const starts[] = {
		"/vmlinuz-", "/vmlinux-", "/linux-image-", "/dtbs/", "/dtb-", "/modules/",
		"/lib/firmware/",
	};

	path = site_resolve(site, path);
	for (size_t i = 0; i < ARRAY_SIZE(starts); i++) {
		const char *at = after(strstr(path, starts[i]) ?: "", starts[i]);

		if (at && isdigit((u8)*at))
			return site_printf(site, "%.*s", (int)strcspn(at, "/"), at);
	}

	return NULL;
}

/* Whether a resolved @path is in the directory of a kernel that has been removed */
bool kernel_is_gone(struct site *site, const char *path)
{
	static const char * const images[] = { "vmlinuz", "vmlinux", "Image", "zImage", "uImage" };
	const char *release = release_in(site, path), *linked = release_in(site, "/boot/dtb");

	if (!release || (linked && !strcmp(linked, release) && site_has(site, "/boot/dtb")))
		return false;

	for (size_t i = 0; i < ARRAY_SIZE(images); i++)
		if (site_has(site, site_printf(site, "/boot/%s-%s", images[i], release)))
			return false;

	for_each_path(file, site_list(site, folder_of(site, path), "*"))
		if (!strstr(basename(file->name), ".auo-"))
			return false;

	/* The index outlasts a package, but a kernel built by hand may have no other sign. */
	return !site_has(site, site_printf(site, "/lib/modules/%s/%s", release,
					   after(path, "/boot/") ? "modules.dep" : "kernel"));
}

/* The DTB directory of a kernel's package: Ubuntu's, or else Debian's */
const char *kernel_trees(struct site *site, const char *release)
{
	const char *ubuntu = site_printf(site, "/lib/firmware/%s/device-tree", release);
	const char *debian = site_printf(site, KERNEL_TREES "%s", release);

	return !site_has(site, debian) && site_has(site, ubuntu) ? ubuntu : debian;
}

/* The releases that have trees there. Only our own files may be left of one that was removed. */
struct path *packaged_kernels(struct site *site)
{
	struct path *folders = site_list(site, "/usr/lib", "linux-image-*"), *list = NULL;

	for_each_path(folder, site_list(site, "/lib/firmware", "[0-9]*"))
		path_append(site, &folders, folder->name);

	for_each_path(folder, folders) {
		const char *release = after(folder->name, KERNEL_TREES) ?: basename(folder->name);

		if (!path_listed(list, release) &&
		    site_search(site, kernel_trees(site, release), "*.dtb"))
			path_append(site, &list, release);
	}

	return list;
}
