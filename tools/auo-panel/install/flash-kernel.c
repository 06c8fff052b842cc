// SPDX-License-Identifier: GPL-2.0-only
/* flash-kernel, which copies each kernel's tree into /boot, and on some boards packs it. */

#include "install/install.h"

/* The fields of its database for a board that does not load the copy in /boot/dtbs */
#define PACKED "DTB-Append*|Boot-DTB-Path|Boot-Multi-Path|Mtd-Kernel|*Boot-Device"

/* It takes a tree of the user's before the kernel's. */
const char *flash_kernel_source(struct site *site, const char *release, const char *name)
{
	struct path *found = site_find(site, OWN_TREES, name);

	if (!found && release)
		found = site_find(site, kernel_trees(site, release), name);

	return found ? found->name : NULL;
}

/* Whether the first entry of this file that has the board's tree packs it; or else -1. */
static int read_database(struct site *site, const char *path)
{
	struct bytes file = site_read_disk(site, path);
	bool ours = false, packed = false;

	for_each_line(line, site, file) {
		char *value = line.text;
		const char *field = trim(strsep(&value, ":"));

		if (!*field && ours)
			break;

		packed = *field && (packed || matches(field, PACKED));
		if (value && !strcmp(field, "DTB-Id"))
			ours = !strcmp(basename(trim(value)), site->board);
	}

	return ours ? packed : -1;
}

static bool is_packed(struct site *site)
{
	int packed = read_database(site, "/etc/flash-kernel/db");

	for_each_path(file, site_list(site, "/usr/share/flash-kernel/db", "*.db"))
		if (packed < 0)
			packed = read_database(site, file->name);

	return packed > 0;
}

static void read_kernel(struct site *site, struct boot *boot)
{
	const char *copies = site_printf(site, "/boot/dtbs/%s", boot->kernel);
	const char *link = site_printf(site, "/boot/dtb-%s", boot->kernel);

	/* Its link names the tree that its database has for this board. */
	if (!site->board && (site_has(site, link) || site_has(site, "/boot/dtb")))
		named_tree(site, site_has(site, link) ? link : "/boot/dtb", "flash-kernel");
	if (!site->board)
		board_tree(site, kernel_trees(site, boot->kernel));
	if (site_failed(site))
		return;

	if (site_find(site, copies, site->board)) {
		boot->tree = board_tree(site, copies);
		return;
	}

	/* A kernel's hooks run before flash-kernel's. */
	boot->tree = flash_kernel_source(site, boot->kernel, site->board);
	if (site_has(site, link))
		named_tree(site, link, "flash-kernel");
	if (!boot->tree)
		site_fail(site, "Linux %s has no tree called %s", boot->kernel, site->board);
	else if (!site->again && site_list(site, "/boot", "vmlinu[xz]*"))
		site_give_up(site,
			     "flash-kernel has put no %s in %s, so the boot loader passes a tree of its own. Run flash-kernel, with a DTB-Id for this board in /etc/flash-kernel/db",
			     site->board, copies);
	else
		boot->pending = true;
}

static bool has_image(struct site *site, const char *release)
{
	return release && (site_has(site, site_printf(site, "/boot/vmlinuz-%s", release)) ||
			   site_has(site, site_printf(site, "/boot/vmlinux-%s", release)));
}

/* Its boot script loads the release that it names, and failing that the links in /boot. */
static const char *booted_release(struct site *site)
{
	struct bytes script = site_read_disk(site, "/boot/boot.scr");
	const char *release = release_in(site, "/boot/dtb");
	char named[65];

	for_each_line(line, site, script)
		if (sscanf(line.text, " setenv fk_kvers '%64[^']", named) == 1 &&
		    has_image(site, named))
			return site_printf(site, "%s", named);

	return image_release(site, "/boot/vmlinuz") ?: has_image(site, release) ? release : NULL;
}

/* @first, the packages' kernels, and those that were built by hand */
static struct path *list_kernels(struct site *site, const char *first)
{
	struct path *list = NULL;

	if (first)
		path_append(site, &list, first);
	for_each_path(release, packaged_kernels(site))
		if (!path_listed(list, release->name))
			path_append(site, &list, release->name);
	for_each_path(folder, site_list(site, "/boot/dtbs", "*"))
		if (has_image(site, basename(folder->name)) &&
		    !path_listed(list, basename(folder->name)))
			path_append(site, &list, basename(folder->name));

	return list;
}

static struct boot *flash_kernel_ask(struct site *site)
{
	struct boot *boots = NULL, *boot;
	const char *first;

	if (!site_has(site, "/usr/sbin/flash-kernel"))
		return NULL;

	first = booted_release(site);
	for_each_path(release, list_kernels(site, first)) {
		boot = boot_add(site, &boots, &flash_kernel_loader);
		boot->kernel = release->name;
		boot->guessed = !first && boot == boots;
		boot_add_cmdline(site, boot, "/etc/default/flash-kernel", "LINUX_KERNEL_CMDLINE*");
		boot_add_cmdline(site, boot, "/boot/boot.scr", "setenv bootargs *");
		read_kernel(site, boot);
		boot->problem = site_take_failure(site);
	}

	if (!boots)
		site_fail(site, "no kernel has trees in " KERNEL_TREES "* or /lib/firmware");
	else if (!boots->problem)
		boots->packed = is_packed(site);

	if (boots && !boots->packed && site_has(site, "/boot/grub/grub.cfg") &&
	    !site_has(site, "/boot/boot.scr"))
		site_give_up(site, "GRUB boots this system, and its menu is not read here");

	return boots;
}

const struct loader flash_kernel_loader = {
	.ask = flash_kernel_ask,
	.merge = merge_all,
	.put = trees_put,
	.withdraw = trees_withdraw,
};
