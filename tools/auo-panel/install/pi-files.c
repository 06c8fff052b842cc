// SPDX-License-Identifier: GPL-2.0-only
/* Finding the kernel, the DTB and the overlays that a Raspberry Pi's firmware loads. */

#include <limits.h>

#include "install/raspberry-pi.h"

#define USUAL_BOARDS "bcm2711-rpi-4-b.dtb for a Pi 4 and bcm2712-rpi-5-b.dtb for a Pi 5"

/* Other boards have a config.txt too. */
const char *pi_boot_dir(void)
{
	static const char * const dirs[] = { "/boot/firmware", "/boot" };

	for (size_t i = 0; i < ARRAY_SIZE(dirs); i++)
		if (sysroot_exists(pi_config_path(dirs[i])) &&
		    (sysroot_list(dirs[i], "start*.elf") || sysroot_search(dirs[i], "bcm27*.dtb") ||
		     sysroot_search(dirs[i], "vc4-kms-v3d*.dtbo")))
			return dirs[i];

	return NULL;
}

const char *pi_config_path(const char *dir)
{
	return arena_printf("%s/config.txt", dir);
}

/* A name that starts with a slash takes no prefix. */
static const char *os_file(const struct pi_boot *pi, const char *prefix, const char *name)
{
	return arena_printf("%s/%s%s", pi->config.dir, *name == '/' ? "" : prefix, name);
}

/*
 * The board decides which lines of config.txt apply, and those lines decide which copy of the DTB
 * is loaded. So any copy serves to identify the board.
 */
static bool identify_board(struct installer *inst, struct pi_boot *pi)
{
	struct saved_config *config = inst->config;
	const char *named = pi->config.device_tree;
	struct string_list *copies;
	char names[512];

	if (!config->board && named && *named)
		config->board = base_name(named);
	if (!config->board)
		config->board = find_running_board(pi->config.dir, names, sizeof(names));
	if (!config->board)
		return error_set(&sysroot.error,
				 "the firmware selects a DTB from %s by the board's model. Give its name as the BOARD.dtb argument, which is %s%s",
				 pi->config.dir, *names ? "one of" : USUAL_BOARDS, names);

	copies = sysroot_search(pi->config.dir, arena_printf("*%s", config->board));
	if (!copies)
		return error_set(&sysroot.error, "%s has no DTB named %s", pi->config.dir,
				 config->board);

	pi->board = tree_load(copies->name, sysroot_read(copies->name));
	if (tree_failed(pi->board))
		return error_set(&sysroot.error, "%s: %s", copies->name, pi->board->error.text);

	return true;
}

static void find_files(struct pi_boot *pi, const char *board, bool is_pi5)
{
	const struct pi_config *config = &pi->config;
	const char *prefix = config->os_prefix, *name = text_or(config->device_tree, board);
	const char *kernel = "kernel8.img";

	if (config->kernel)
		kernel = config->kernel;
	else if (is_pi5 && sysroot_exists(os_file(pi, prefix, "kernel_2712.img")))
		kernel = "kernel_2712.img";
	else if (config->arm_64bit && !atoi(config->arm_64bit))
		kernel = "kernel7l.img";

	/*
	 * The firmware ignores os_prefix if the kernel or the DTB is missing there. For overlays,
	 * it also needs a README there.
	 */
	if (!sysroot_exists(os_file(pi, prefix, kernel)) ||
	    !sysroot_exists(os_file(pi, prefix, name)))
		prefix = "";
	pi->kernel = os_file(pi, prefix, kernel);
	pi->cmdline = os_file(pi, prefix, config->cmdline);
	pi->dtb = os_file(pi, prefix, name);
	pi->overlays = os_file(pi, prefix, config->overlay_prefix);
	if (!sysroot_exists(arena_printf("%sREADME", pi->overlays)))
		pi->overlays = os_file(pi, "", config->overlay_prefix);

	if (!*name)
		error_set(&sysroot.error,
			  "config.txt has an empty device_tree=, so no DTB is loaded");
	else if (config->device_tree && strcmp(base_name(name), board))
		error_set(&sysroot.error, "config.txt loads %s, and not %s", name, board);
	else if (!sysroot_exists(pi->dtb))
		error_set(&sysroot.error, "config.txt loads %s, which does not exist", pi->dtb);
}

static void find_packaged_files(struct pi_boot *pi, const char *board)
{
	const char *dir = kernel_dtb_dir(pi->release);

	pi->kernel = arena_printf("/boot/vmlinuz-%s", pi->release);
	pi->dtb = packaged_dtb(pi->release, board);
	pi->overlays = arena_printf("%s/overlays/", dir);
	if (!pi->dtb || !sysroot_exists(pi->overlays))
		error_set(&sysroot.error, "%s lacks %s or the overlays", dir, board);
}

/* The firmware's overlay_map.dtb redirects some overlay names according to the SoC. */
static void find_overlays(struct pi_boot *pi, bool is_pi5)
{
	const char *path = arena_printf("%soverlay_map.dtb", pi->overlays);
	const struct tree *map = tree_load(path, sysroot_read(path));

	for_each_config_line(line, &pi->config) {
		const char *name = line->overlay, *other;

		line->file = name;
		if (!name || !strcmp(name, BASE_DTB))
			continue;

		other = node_string(tree_failed(map) ? NULL : node_child(map->root, name),
				    is_pi5 ? "bcm2712" : "bcm2711");
		name = other && *other ? other : name;
		line->file =
			arena_printf("%s%.*s.dtbo", pi->overlays, (int)strcspn(name, ","), name);
	}
}

static bool starts_u_boot(const struct pi_boot *pi)
{
	return pi->config.kernel && glob_match(pi->config.kernel, "*u-boot*|*uboot*");
}

/* Raspberry Pi OS names each kernel's file after the end of its release. */
static const char *guess_release(const char *kernel)
{
	static const char * const flavours[][2] = {
		{ "kernel8.img", "*-v8|*-v8+" },
		{ "kernel_2712.img", "*-2712|*-v8-16k+" },
		{ "kernel7l.img", "*-v7l|*-v7l+" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(flavours); i++)
		for_each_string(dir, sysroot_list("/lib/modules", "*"))
			if (!strcmp(kernel, flavours[i][0]) &&
			    glob_match(dir->name, flavours[i][1]))
				return base_name(dir->name);

	return release_in(arena_printf("/%s", kernel));
}

/*
 * Reads the entry's files as the staged config.txt describes them. Returns false without an error
 * if the firmware starts U-Boot.
 */
bool pi_refresh_entry(struct installer *inst, struct boot_entry *boot)
{
	struct pi_boot *pi = arena_copy(boot->pi, sizeof(*pi));
	bool is_pi5;

	if (!config_txt_read(&inst->tx, &pi->config, NULL) || starts_u_boot(pi) ||
	    !identify_board(inst, pi) ||
	    !config_txt_read(&inst->tx, &pi->config, pi->board->root) || starts_u_boot(pi))
		return false;

	if (!needs_config_txt(pi->board))
		return error_set(&sysroot.error,
				 "%s is not a DTB of Raspberry Pi's own kernel, which the overlay for config.txt requires"
				 INSTALL_BY_HAND, inst->config->board);

	is_pi5 = node_is_compatible(pi->board->root, "brcm,bcm2712");
	find_files(pi, inst->config->board, is_pi5);
	if (pi->release)
		find_packaged_files(pi, inst->config->board);
	find_overlays(pi, is_pi5);
	if (sysroot_failed())
		return false;

	boot->pi = pi;
	boot->dtb = pi->dtb;
	boot->overlays = config_overlays(&pi->config, INT_MAX);

	return true;
}

static struct boot_entry *read_entry(struct installer *inst, struct pi_boot pi)
{
	struct boot_entry *boot = NULL;

	boot_add(&boot)->pi = &pi;
	if (!pi_refresh_entry(inst, boot))
		return NULL;

	boot_name_kernel(boot, boot->pi->kernel, guess_release(base_name(boot->pi->kernel)));
	boot_add_cmdline(boot, boot->pi->cmdline, "[!#]*");
	if (boot->pi->config.unknown_filter)
		list_append(&boot->unchecked, boot->pi->config.unknown_filter);

	return boot;
}

/* Ubuntu notes in the slot whether it has been tried. */
static bool is_tried_next(const struct pi_boot *pi)
{
	const char *state = sysroot_read(os_file(pi, pi->config.os_prefix, "state")).data;

	return glob_match(state, "unknown*|trying*");
}

/* With an A/B boot, flash-kernel fills each new slot from the directory of a kernel's package. */
static void add_packaged_entries(struct installer *inst, struct boot_entry *last)
{
	struct pi_boot pi = *last->pi;

	for_each_string(release, packaged_kernels()) {
		pi.release = release->name;
		last->next = read_entry(inst, pi);
		if (last->next)
			last = last->next;
		sysroot_take_error();
	}
}

struct boot_entry *pi_list_entries(struct installer *inst)
{
	struct pi_boot pi = { .config.dir = pi_boot_dir() };
	struct boot_entry *first = pi.config.dir ? read_entry(inst, pi) : NULL, *trial;

	if (!first)
		return NULL;

	/* The slot for a trial exists only after a kernel upgrade. */
	pi.config.is_tryboot = true;
	trial = read_entry(inst, pi);
	sysroot_take_error();
	if (trial && !strcmp(trial->pi->overlays, first->pi->overlays))
		trial = NULL;

	if (glob_match(first->dtb, PI_SLOTS))
		add_packaged_entries(inst, first);
	if (trial && is_tried_next(trial->pi)) {
		trial->next = first;
		return trial;
	}
	if (trial) {
		trial->next = first->next;
		first->next = trial;
	}

	return first;
}
