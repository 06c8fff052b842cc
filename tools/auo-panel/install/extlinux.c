// SPDX-License-Identifier: GPL-2.0-only
/* The loader for U-Boot's extlinux.conf, whether written by u-boot-menu, Armbian or the user. */

#include "install/install.h"

#define ENTRY_LIMIT 64

/* One label of the menu, with its paths as U-Boot sees them */
struct label {
	char *label, *kernel, *append, *initrd, *fdt, *fdtdir, *overlays;
};

/**
 * struct menu - A parsed extlinux.conf
 * @partition: The mount point of the file's partition, where its absolute paths start
 * @first: The index of the default label
 */
struct menu {
	const char *path, *partition;
	struct label labels[ENTRY_LIMIT];
	int count, first;
};

/* Removes the first word from *@text, and returns it in lower case. */
static const char *keyword(char **text)
{
	char *word = strsep(text, " \t");

	for (char *c = word; *c; c++)
		*c = tolower((u8)*c);
	*text = *text ? strim(*text) : word + strlen(word);

	return word;
}

/* The field for a keyword that a label may have only once, or NULL for other keywords */
static char **single_value(struct label *entry, const char *key)
{
	if (glob_match(key, "fdt|devicetree"))
		return &entry->fdt;
	if (glob_match(key, "fdtdir|devicetreedir"))
		return &entry->fdtdir;
	if (glob_match(key, "fdtoverlays|devicetree-overlay"))
		return &entry->overlays;

	return strcmp(key, "initrd") ? NULL : &entry->initrd;
}

/* Returns false if the line ends the label, as any line does that U-Boot does not expect there. */
static bool read_label_line(struct label *entry, const char *key, char *value)
{
	char **single = single_value(entry, key);

	if (single && *single)
		return false;

	if (single) {
		*single = value;
	} else if (glob_match(key, "kernel|linux")) {
		/* A FIT image's configuration follows a hash sign. */
		entry->kernel = strsep(&value, "#");
	} else if (!strcmp(key, "append")) {
		entry->append = value;
		if (!entry->initrd)
			entry->initrd = strstr(value, "initrd=");
	} else {
		return !*key || glob_match(key, "#*|menu *|localboot|ipappend|kaslrseed|say");
	}

	return true;
}

static void read_menu(struct menu *menu)
{
	struct label *entry = NULL;
	const char *wanted = NULL;

	for_each_line(line, bytes_until_nul(sysroot_read(menu->path))) {
		char *value = strim(line.text);
		const char *key = keyword(&value);

		if (!strcmp(key, "menu"))
			key = arena_printf("menu %s", keyword(&value));
		if (entry && !read_label_line(entry, key, value))
			entry = NULL;

		if (glob_match(key, "include|menu include")) {
			error_set(&sysroot.error,
				  "%s includes %s, and auo-panel does not support includes"
				  INSTALL_BY_HAND, menu->path, value);
		} else if (!strcmp(key, "label") && menu->count == ENTRY_LIMIT) {
			error_set(&sysroot.error, "%s has more than the limit of %d labels",
				  menu->path, ENTRY_LIMIT);
		} else if (!strcmp(key, "label")) {
			entry = &menu->labels[menu->count++];
			entry->label = value;
		} else if (glob_match(key, "default|ontimeout")) {
			wanted = value;
		} else if (!strcmp(key, "menu default") && entry && !wanted) {
			wanted = entry->label;
		}
	}

	for (int i = 0; i < menu->count && wanted; i++)
		if (!strcmp(menu->labels[i].label, wanted))
			menu->first = i;
	if (!menu->count)
		error_set(&sysroot.error, "%s has no label", menu->path);
}

static const char *locate(struct installer *inst, const struct menu *menu, const char *path)
{
	const char *found = *path == '/' ? arena_printf("%s%s", menu->partition, path) :
					   arena_printf("%s/../%s", menu->path, path);

	found = armbian_pending(inst, found);
	if (!starts_with(sysroot_resolve(found), menu->partition))
		error_set(&sysroot.error,
			  "%s is a symbolic link out of the partition %s, which U-Boot cannot follow",
			  found, menu->partition);

	return found;
}

static void read_entry(struct installer *inst, const struct menu *menu, struct label *entry,
		       struct boot_entry **entries)
{
	struct boot_entry *boot = boot_add(entries);
	const char *name, *image, *guess;

	if (entry->fdt)
		boot->dtb = use_named_dtb(inst, locate(inst, menu, entry->fdt), menu->path);
	else if (entry->fdtdir)
		boot->dtb = find_board_dtb(inst, locate(inst, menu, entry->fdtdir));
	else
		error_set(&sysroot.error,
			  "in %s, the label \"%s\" has no fdt line, so U-Boot passes its own device tree. Put the board's DTB in /boot, name it in an fdt line (with u-boot-menu, set U_BOOT_FDT in /etc/default/u-boot), and run install again",
			  menu->path, entry->label);

	while ((name = strsep(&entry->overlays, " \t")))
		if (*name)
			list_append(&boot->overlays, locate(inst, menu, name));

	image = entry->kernel ? locate(inst, menu, entry->kernel) : NULL;
	guess = release_in(image ? image : "/");
	if (!guess && boot->dtb)
		guess = release_in(boot->dtb);
	boot_name_kernel(boot, image, guess);
	boot->cmdline = entry->append;
	boot->problem = sysroot_take_error();
}

static bool has_kernel(const struct boot_entry *entries, const char *release)
{
	for (; entries; entries = entries->next)
		if (entries->kernel && !strcmp(entries->kernel, release))
			return true;

	return false;
}

/* Adds the kernels that are not in the menu yet, because our hook runs before u-boot-menu's. */
static void add_unlisted(struct installer *inst, struct boot_entry **entries)
{
	for_each_string(release, packaged_kernels()) {
		struct boot_entry *boot;

		if (has_kernel(*entries, release->name))
			continue;

		boot = boot_add(entries);
		boot->kernel = release->name;
		boot->dtb = find_board_dtb(inst, kernel_dtb_dir(release->name));
		boot->problem = sysroot_take_error();
	}
}

static struct boot_entry *extlinux_list_entries(struct installer *inst)
{
	struct menu menu = { "/extlinux/extlinux.conf", "" };
	const char *kernel, *board;
	struct boot_entry *entries = NULL;
	bool is_in_boot;

	if (!sysroot_exists(menu.path) || sysroot_is_partition("/boot"))
		menu.path = "/boot/extlinux/extlinux.conf";
	if (!sysroot_exists(menu.path))
		return NULL;

	read_menu(&menu);
	if (sysroot_failed())
		return NULL;

	/* The location of the kernel shows whether the menu's paths start at / or at /boot. */
	kernel = text_or(menu.labels[menu.first].kernel, "/");
	if (sysroot_exists(kernel))
		is_in_boot = !starts_with(kernel, "/boot/") && sysroot_is_partition("/boot");
	else
		is_in_boot = sysroot_exists(arena_printf("/boot%s", kernel));
	menu.partition = is_in_boot ? "/boot" : "";

	read_entry(inst, &menu, &menu.labels[menu.first], &entries);
	board = inst->config->board;
	/* u-boot-menu has a second label for each kernel. */
	for (int i = 0; i < menu.count && !entries->problem; i++)
		if (i != menu.first && !glob_match(menu.labels[i].label, "l[0-9]r|l[0-9][0-9]r"))
			read_entry(inst, &menu, &menu.labels[i], &entries);

	if (board && entries->dtb && sysroot_exists("/usr/sbin/u-boot-update") &&
	    (strstr(entries->dtb, KERNEL_DTB_PREFIX) || strstr(entries->dtb, "/lib/firmware/")))
		add_unlisted(inst, &entries);

	return entries;
}

const struct loader extlinux_loader = {
	.list_entries = extlinux_list_entries,
	.install = dtb_install,
	.disable = dtb_disable,
};
