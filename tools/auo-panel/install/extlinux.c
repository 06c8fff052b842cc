// SPDX-License-Identifier: GPL-2.0-only
/* U-Boot's extlinux.conf, as u-boot-menu, Armbian and people write it. */

#include "install/install.h"

#define ENTRY_LIMIT 64

/* One label of the menu, with its paths as U-Boot sees them */
struct entry {
	char *label, *kernel, *append, *initrd, *fdt, *fdtdir, *overlays;
};

/**
 * struct menu - One extlinux.conf
 * @path: The file
 * @partition: Where its partition is mounted, from which its absolute paths start
 * @entries: Its labels
 * @count: Number of @entries
 * @first: The one that is booted
 */
struct menu {
	const char *path, *partition;
	struct entry entries[ENTRY_LIMIT];
	int count, first;
};

/* Cuts the first word off *@text, in lower case. */
static const char *keyword(char **text)
{
	char *word = strsep(text, " \t");

	for (char *c = word; *c; c++)
		*c = tolower((u8)*c);
	*text = *text ? trim(*text) : word + strlen(word);

	return word;
}

/* Where U-Boot keeps the value of a keyword that a label may have only once, or NULL */
static char **single_value(struct entry *entry, const char *key)
{
	if (matches(key, "fdt|devicetree"))
		return &entry->fdt;
	if (matches(key, "fdtdir|devicetreedir"))
		return &entry->fdtdir;
	if (matches(key, "fdtoverlays|devicetree-overlay"))
		return &entry->overlays;

	return strcmp(key, "initrd") ? NULL : &entry->initrd;
}

/* False if the line ends the label, as any does that U-Boot does not expect there. */
static bool read_label_line(struct entry *entry, const char *key, char *value)
{
	char **single = single_value(entry, key);

	if (single && *single)
		return false;

	if (single) {
		*single = value;
	} else if (matches(key, "kernel|linux")) {
		/* A FIT image's configuration follows a hash sign. */
		entry->kernel = strsep(&value, "#");
	} else if (!strcmp(key, "append")) {
		entry->append = value;
		entry->initrd = entry->initrd ?: strstr(value, "initrd=");
	} else {
		return !*key || matches(key, "#*|menu *|localboot|ipappend|kaslrseed|say");
	}

	return true;
}

static void read_menu(struct site *site, struct menu *menu)
{
	struct bytes file = site_read(site, menu->path);
	struct entry *entry = NULL;
	const char *wanted = NULL;

	file.size = strnlen(file.data ?: "", file.size);
	for_each_line(line, site, file) {
		char *value = trim(line.text);
		const char *key = keyword(&value);

		if (!strcmp(key, "menu"))
			key = site_printf(site, "menu %s", keyword(&value));
		if (entry && !read_label_line(entry, key, value))
			entry = NULL;

		if (matches(key, "include|menu include")) {
			site_give_up(site, "%s includes %s, which is not followed here", menu->path,
				     value);
		} else if (!strcmp(key, "label") && menu->count == ENTRY_LIMIT) {
			site_fail(site, "%s has over %d labels", menu->path, ENTRY_LIMIT);
		} else if (!strcmp(key, "label")) {
			entry = &menu->entries[menu->count++];
			entry->label = value;
		} else if (matches(key, "default|ontimeout")) {
			wanted = value;
		} else if (!strcmp(key, "menu default") && entry && !wanted) {
			wanted = entry->label;
		}
	}

	for (int i = 0; i < menu->count && wanted; i++)
		if (!strcmp(menu->entries[i].label, wanted))
			menu->first = i;
	if (!menu->count)
		site_fail(site, "%s has no label", menu->path);
}

static const char *locate(struct site *site, const struct menu *menu, const char *path)
{
	const char *found = *path == '/' ? site_printf(site, "%s%s", menu->partition, path) :
					   site_printf(site, "%s/../%s", menu->path, path);

	found = armbian_pending(site, found);
	if (!after(site_resolve(site, found), menu->partition))
		site_fail(site, "%s leads out of %s, where U-Boot cannot follow", found,
			  menu->partition);

	return found;
}

static void read_entry(struct site *site, const struct menu *menu, struct entry *entry,
		       struct boot *boot)
{
	const char *name, *image;

	if (entry->fdt)
		boot->tree = named_tree(site, locate(site, menu, entry->fdt), menu->path);
	else if (entry->fdtdir)
		boot->tree = board_tree(site, locate(site, menu, entry->fdtdir));
	else
		site_fail(site,
			  "%s gives \"%s\" no fdt line, so U-Boot passes a tree of its own. Put the board's tree in /boot, name it in an fdt line (with u-boot-menu, by U_BOOT_FDT in /etc/default/u-boot), and install again",
			  menu->path, entry->label);

	while ((name = strsep(&entry->overlays, " \t")))
		if (*name)
			path_append(site, &boot->overlays, locate(site, menu, name));

	image = entry->kernel ? locate(site, menu, entry->kernel) : NULL;
	boot_name_kernel(site, boot, image,
			 release_in(site, image ?: "/") ?: release_in(site, boot->tree ?: "/"));
	boot->cmdline = entry->append;
	boot->problem = site_take_failure(site);
}

static bool has_kernel(const struct boot *boots, const char *release)
{
	for (; boots; boots = boots->next)
		if (boots->kernel && !strcmp(boots->kernel, release))
			return true;

	return false;
}

/* A kernel's hooks run before u-boot-menu's lists it. */
static void add_unlisted(struct site *site, struct boot **boots)
{
	for_each_path(release, packaged_kernels(site)) {
		struct boot *boot;

		if (has_kernel(*boots, release->name))
			continue;

		boot = boot_add(site, boots, &extlinux_loader);
		boot->kernel = release->name;
		boot->tree = board_tree(site, kernel_trees(site, release->name));
		boot->problem = site_take_failure(site);
	}
}

static struct boot *extlinux_ask(struct site *site)
{
	struct menu menu = { "/extlinux/extlinux.conf", "" };
	const char *kernel, *board;
	struct boot *boots = NULL;

	if (!site_has(site, menu.path) || site_is_partition(site, "/boot"))
		menu.path = "/boot/extlinux/extlinux.conf";
	if (!site_has(site, menu.path))
		return NULL;

	read_menu(site, &menu);
	if (site_failed(site))
		return NULL;

	/* Where its kernel is found shows best which partition this is. */
	kernel = menu.entries[menu.first].kernel ?: "/";
	if (!site_has(site, kernel) ? site_has(site, site_printf(site, "/boot%s", kernel)) :
	    !after(kernel, "/boot/") && site_is_partition(site, "/boot"))
		menu.partition = "/boot";

	read_entry(site, &menu, &menu.entries[menu.first],
		   boot_add(site, &boots, &extlinux_loader));
	board = site->board;
	for (int i = 0; i < menu.count && !boots->problem; i++) {
		/* u-boot-menu has a second label for each kernel. */
		if (i != menu.first && !matches(menu.entries[i].label, "l[0-9]r|l[0-9][0-9]r"))
			read_entry(site, &menu, &menu.entries[i],
				   boot_add(site, &boots, &extlinux_loader));
	}

	if (board && boots->tree && site_has(site, "/usr/sbin/u-boot-update") &&
	    (strstr(boots->tree, KERNEL_TREES) || strstr(boots->tree, "/lib/firmware/")))
		add_unlisted(site, &boots);

	return boots;
}

const struct loader extlinux_loader = {
	.ask = extlinux_ask,
	.merge = merge_all,
	.put = trees_put,
	.withdraw = trees_withdraw,
};
