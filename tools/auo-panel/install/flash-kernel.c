// SPDX-License-Identifier: GPL-2.0-only
/*
 * The loader for flash-kernel, which copies each kernel's DTB to /boot, and on some boards packs it
 * with the kernel or writes it to flash.
 */

#include "install/install.h"

/* The database fields that show that a board does not load the copy in /boot/dtbs */
#define PACKED "DTB-Append*|Boot-DTB-Path|Boot-Multi-Path|Mtd-Kernel|*Boot-Device"

/* Returns 1 if the first entry for the board packs the DTB, 0 if not, or -1 without an entry. */
static int read_database(const char *path, const char *board)
{
	bool ours = false, packed = false;

	for_each_line(line, sysroot_read(path)) {
		char *value = line.text;
		const char *field = strim(strsep(&value, ":"));

		if (!*field && ours)
			break;

		packed = *field && (packed || glob_match(field, PACKED));
		if (value && !strcmp(field, "DTB-Id"))
			ours = !strcmp(base_name(strim(value)), board);
	}

	return ours ? packed : -1;
}

static bool is_packed(const char *board)
{
	int packed = read_database("/etc/flash-kernel/db", board);

	for_each_string(file, sysroot_list("/usr/share/flash-kernel/db", "*.db"))
		if (packed < 0)
			packed = read_database(file->name, board);

	return packed > 0;
}

static void read_kernel(struct installer *inst, struct boot_entry *boot)
{
	const char *copies = arena_printf("/boot/dtbs/%s", boot->kernel);
	const char *link = arena_printf("/boot/dtb-%s", boot->kernel);

	/* flash-kernel's symbolic link names the DTB that its database lists for this board. */
	if (!inst->config->board && (sysroot_exists(link) || sysroot_exists("/boot/dtb")))
		use_named_dtb(inst, sysroot_exists(link) ? link : "/boot/dtb", "flash-kernel");
	if (!inst->config->board)
		find_board_dtb(inst, kernel_dtb_dir(boot->kernel));
	if (sysroot_failed())
		return;

	if (sysroot_find(copies, inst->config->board)) {
		boot->dtb = find_board_dtb(inst, copies);
		return;
	}

	/* There is no copy yet if our kernel hook runs before flash-kernel's. */
	boot->dtb = flash_kernel_source(boot->kernel, inst->config->board);
	if (sysroot_exists(link))
		use_named_dtb(inst, link, "flash-kernel");
	if (!boot->dtb)
		error_set(&sysroot.error, "Linux %s has no DTB named %s", boot->kernel,
			  inst->config->board);
	else if (!inst->is_upgrade && sysroot_list("/boot", "vmlinu[xz]*"))
		error_set(&sysroot.error,
			  "flash-kernel has not copied %s to %s, so the bootloader passes its own device tree. Add a DTB-Id for this board to /etc/flash-kernel/db, and run flash-kernel"
			  INSTALL_BY_HAND, inst->config->board, copies);
	else
		boot->pending = true;
}

static bool has_image(const char *release)
{
	return release && (sysroot_exists(arena_printf("/boot/vmlinuz-%s", release)) ||
			   sysroot_exists(arena_printf("/boot/vmlinux-%s", release)));
}

/* The boot script loads the release that it names, or else follows the links in /boot. */
static const char *booted_release(void)
{
	const char *linked = release_in("/boot/dtb"), *release;
	char named[65];

	for_each_line(line, sysroot_read("/boot/boot.scr"))
		if (sscanf(line.text, " setenv fk_kvers '%64[^']", named) == 1 && has_image(named))
			return copy_string(named);

	release = image_release("/boot/vmlinuz");

	return !release && has_image(linked) ? linked : release;
}

/* Lists @first, then the packaged kernels, and then the kernels that were installed by hand. */
static struct string_list *list_kernels(const char *first)
{
	struct string_list *list = NULL;

	if (first)
		list_append(&list, first);
	for_each_string(release, packaged_kernels())
		list_append_once(&list, release->name);
	for_each_string(dir, sysroot_list("/boot/dtbs", "*"))
		if (has_image(base_name(dir->name)))
			list_append_once(&list, base_name(dir->name));

	return list;
}

static struct boot_entry *flash_kernel_list_entries(struct installer *inst)
{
	struct boot_entry *entries = NULL, *boot;
	const char *first;

	if (!sysroot_exists("/usr/sbin/flash-kernel"))
		return NULL;

	first = booted_release();
	for_each_string(release, list_kernels(first)) {
		boot = boot_add(&entries);
		boot->kernel = release->name;
		boot->guessed = !first && boot == entries;
		boot_add_cmdline(boot, "/etc/default/flash-kernel", "LINUX_KERNEL_CMDLINE*");
		boot_add_cmdline(boot, "/boot/boot.scr", "setenv bootargs *");
		read_kernel(inst, boot);
		boot->problem = sysroot_take_error();
	}

	if (!entries)
		error_set(&sysroot.error,
			  "no kernel has DTBs in " KERNEL_DTB_PREFIX "* or /lib/firmware");
	else if (!entries->problem)
		entries->packed = is_packed(inst->config->board);

	return entries;
}

bool run_flash_kernel(struct installer *inst)
{
	static const char * const words[] = { "flash-kernel", NULL };

	inst->ran_flash_kernel = true;

	return !*sysroot.root && !run_program(words, NULL);
}

/* Returns whether the board will load the DTB that is now on disk. */
bool repack(struct installer *inst)
{
	if (run_flash_kernel(inst))
		return true;

	print_error("error",
		    "the board still boots the earlier DTB. Run flash-kernel on the board");

	return false;
}

const struct loader flash_kernel_loader = {
	.list_entries = flash_kernel_list_entries,
	.install = dtb_install,
	.disable = dtb_disable,
	.copies_user_dtb = true,
};
