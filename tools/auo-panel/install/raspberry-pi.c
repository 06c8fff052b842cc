// SPDX-License-Identifier: GPL-2.0-only
/*
 * The loader for a Raspberry Pi's firmware. The overlay refers to nodes by label, so it does not
 * need rewriting after a kernel upgrade.
 */

#include <limits.h>
#include <unistd.h>

#include "install/install.h"

#define KMS		"vc4-kms-v3d|vc4-kms-v3d-pi[45]"
#define STOCK_DPI	"vc4-kms-dpi-*"
#define PANEL_OVERLAYS	"auo-lvds|auo-lvds-dsi-i2c|auo-lvds-dsi0-i2c|auo-lvds-dpi|auo-panel"

static const char * const boot_dirs[] = { "/boot/firmware", "/boot" };

/**
 * struct pi - The files that the firmware loads from the boot partition
 * @config: The settings of config.txt for this board
 * @ctx: The context of @board. The caller frees its arena.
 * @board: The board's device tree
 * @tree: The path of the board's DTB
 * @kernel: The file name of the kernel
 * @prefix: The prefix of the file names of the kernel and its command line
 * @overlays: The prefix of an overlay's path
 */
struct pi {
	struct pi_config config;
	struct context ctx;
	struct tree board;
	const char *tree, *kernel, *prefix, *overlays;
};

/* Other boards have a config.txt too. */
static const char *find_boot_dir(struct sysroot *sys)
{
	for (size_t i = 0; i < ARRAY_SIZE(boot_dirs); i++) {
		const char *dir = boot_dirs[i];

		if (sysroot_exists(sys, sysroot_printf(sys, "%s/config.txt", dir)) &&
		    (sysroot_list(sys, dir, "start*.elf") ||
		     sysroot_search(sys, dir, "bcm27*.dtb") ||
		     sysroot_search(sys, dir, "vc4-kms-v3d*.dtbo")))
			return dir;
	}

	return NULL;
}

/* A name that starts with a slash takes no prefix. */
static const char *os_file(struct sysroot *sys, const struct pi *pi, const char *prefix,
			   const char *name)
{
	return sysroot_printf(sys, "%s/%s%s", pi->config.dir, *name == '/' ? "" : prefix, name);
}

/*
 * The board decides which lines of config.txt apply, and those lines decide which copy of the DTB
 * is loaded. So any copy serves to identify the board.
 */
static bool identify_board(struct sysroot *sys, struct pi *pi)
{
	const char *dir = pi->config.dir;
	struct path *copies;
	struct bytes blob;

	if (!sys->board && pi->config.device_tree && *pi->config.device_tree)
		sys->board = basename(pi->config.device_tree);
	if (!sys->board)
		find_board_dtb(sys, dir);
	if (!sys->board)
		return false;

	sysroot_take_error(sys);
	copies = sysroot_search(sys, dir, sysroot_printf(sys, "*%s", sys->board));
	if (!copies)
		return sysroot_error(sys, "%s has no DTB named %s", dir, sys->board);

	blob = sysroot_read(sys, copies->name);
	if (!tree_load(&pi->board, blob.data ?: "", blob.size))
		return sysroot_error(sys, "%s: %s", copies->name, pi->ctx.error.text);

	return true;
}

static void find_files(struct sysroot *sys, struct pi *pi)
{
	const struct pi_config *config = &pi->config;
	const char *prefix = config->os_prefix, *name = config->device_tree ?: sys->board;

	pi->kernel = config->arm_64bit && !atoi(config->arm_64bit) ? "kernel7l.img" : "kernel8.img";
	if (node_is_compatible(pi->board.root, "brcm,bcm2712") &&
	    sysroot_exists(sys, os_file(sys, pi, prefix, "kernel_2712.img")))
		pi->kernel = "kernel_2712.img";
	pi->kernel = config->kernel ?: pi->kernel;

	/*
	 * The firmware ignores os_prefix if the kernel or the DTB is missing there. For overlays,
	 * it also needs a README there.
	 */
	if (!sysroot_exists(sys, os_file(sys, pi, prefix, pi->kernel)) ||
	    !sysroot_exists(sys, os_file(sys, pi, prefix, name)))
		prefix = "";
	pi->prefix = prefix;
	pi->tree = os_file(sys, pi, prefix, name);
	pi->overlays = os_file(sys, pi, prefix, config->overlay_prefix);
	if (!sysroot_exists(sys, sysroot_printf(sys, "%sREADME", pi->overlays)))
		pi->overlays = os_file(sys, pi, "", config->overlay_prefix);

	if (!*name)
		sysroot_error(sys, "config.txt has an empty device_tree=, so no DTB is loaded");
	else if (config->device_tree && strcmp(basename(name), sys->board))
		sysroot_error(sys, "config.txt loads %s, and not %s", name, sys->board);
	else if (!sysroot_exists(sys, pi->tree))
		sysroot_error(sys, "config.txt loads %s, which does not exist", pi->tree);
}

static bool starts_u_boot(const struct pi *pi)
{
	return pi->config.kernel && glob_match(pi->config.kernel, "*u-boot*|*uboot*");
}

/*
 * Returns false without an error if this is not a Raspberry Pi, or if its firmware starts U-Boot.
 */
static bool read_pi(struct sysroot *sys, struct pi *pi)
{
	*pi = (struct pi){ .config.dir = find_boot_dir(sys), .board.ctx = &pi->ctx };
	if (!pi->config.dir || !config_txt_read(sys, &pi->config, NULL) || starts_u_boot(pi) ||
	    !identify_board(sys, pi) || !config_txt_read(sys, &pi->config, pi->board.root) ||
	    starts_u_boot(pi))
		return false;

	if (!needs_config_txt(&pi->board))
		return sysroot_unsupported(sys,
					   "%s is not a DTB of Raspberry Pi's own kernel, which the overlay for config.txt requires",
					   sys->board);

	find_files(sys, pi);

	return !sysroot_failed(sys);
}

static int count_overlays(const struct path *list, const char *pattern)
{
	int count = 0;

	for (; list; list = list->next)
		count += glob_match(list->name, pattern);

	return count;
}

/* The firmware's overlay_map.dtb redirects some overlay names according to the SoC. */
static const char *overlay_file(struct sysroot *sys, const struct pi *pi, const char *name)
{
	struct bytes blob = sysroot_read(sys,
					 sysroot_printf(sys, "%soverlay_map.dtb", pi->overlays));
	const char *chip = node_is_compatible(pi->board.root, "brcm,bcm2712") ? "bcm2712" :
										"bcm2711",
		   *other;
	struct context ctx = { };
	struct tree map = { &ctx };

	other = blob.data && tree_load(&map, blob.data, blob.size) ?
		node_string(node_child(map.root, name), chip) : NULL;
	name = other && *other ? other : name;
	name = sysroot_printf(sys, "%s%.*s.dtbo", pi->overlays, (int)strcspn(name, ","), name);
	arena_free(&ctx.arena);

	return name;
}

/* Raspberry Pi OS names each kernel's file after the end of its release. */
static const char *guess_release(struct sysroot *sys, const char *kernel)
{
	static const char * const flavours[][2] = {
		{ "kernel8.img", "*-v8|*-v8+" },
		{ "kernel_2712.img", "*-2712|*-v8-16k+" },
		{ "kernel7l.img", "*-v7l|*-v7l+" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(flavours); i++)
		for_each_path(dir, sysroot_list(sys, "/lib/modules", "*"))
			if (!strcmp(kernel, flavours[i][0]) &&
			    glob_match(dir->name, flavours[i][1]))
				return basename(dir->name);

	return release_in(sys, sysroot_printf(sys, "/%s", kernel));
}

static struct boot_entry *pi_list_entries(struct sysroot *sys)
{
	struct boot_entry *boot = NULL;
	struct pi pi;

	if (read_pi(sys, &pi)) {
		boot_add(sys, &boot, &pi_loader);
		boot->tree = pi.tree;
		boot_name_kernel(sys, boot, os_file(sys, &pi, pi.prefix, pi.kernel),
				 guess_release(sys, pi.kernel));
		boot_add_cmdline(sys, boot, os_file(sys, &pi, pi.prefix, pi.config.cmdline),
				 "[!#]*");
		boot->user_parameters = pi.config.user_parameters;
		if (pi.config.unknown_filter)
			path_append(sys, &boot->unchecked, pi.config.unknown_filter);
		for_each_path(line, pi.config.overlays)
			path_append(sys, &boot->overlays,
				    !strcmp(line->name, "-") ? "-" :
							       overlay_file(sys, &pi, line->name))
				->parameters = line->parameters;
	}
	arena_free(&pi.ctx.arena);

	return boot;
}

/* First makes the checks that do not need dtmerge. */
static struct bytes pi_merge(struct sysroot *sys, struct boot_entry *boot)
{
	const struct path *lines;
	struct pi pi;

	read_pi(sys, &pi);
	lines = pi.config.overlays;
	if (count_overlays(lines, PANEL_OVERLAYS) != 1)
		sysroot_error(sys,
			      "config.txt loads %d auo-lvds panel overlays for this board, must be 1",
			      count_overlays(lines, PANEL_OVERLAYS));
	else if (count_overlays(lines, "vc4-fkms-v3d*"))
		sysroot_error(sys,
			      "config.txt loads vc4-fkms-v3d, which supports no panel driver. Replace it with vc4-kms-v3d");
	else if (!count_overlays(lines, KMS))
		sysroot_error(sys, "config.txt does not load dtoverlay=vc4-kms-v3d for this board");
	arena_free(&pi.ctx.arena);

	for_each_path(file, boot->overlays)
		if (glob_match(file->name, "*/auo-*|*/vc4-kms-v3d*|*/pwm.dtbo") &&
		    !sysroot_read(sys, file->name).data)
			sysroot_error(sys, "config.txt loads %s, which does not exist", file->name);

	return sysroot_failed(sys) ? (struct bytes){ } : merge_as_firmware(sys, boot);
}

/* Reads a ready-made overlay from this program's installation, or from build/dts in a checkout. */
static struct bytes shipped_overlay(struct sysroot *sys, const char *name)
{
	struct bytes overlay = { };
	char self[PATH_MAX] = "";
	const char *path;
	size_t size;
	u8 *data;

	if (realpath("/proc/self/exe", self))
		*strrchr(self, '/') = '\0';
	path = sysroot_printf(sys, "%s/dts/%s.dtbo", self, name);
	if (access(path, F_OK))
		path = sysroot_printf(sys, "%s/../share/auo-lvds/overlays/%s.dtbo", self, name);

	data = access(path, F_OK) ? NULL : read_input(path, TREE_SIZE_LIMIT, &size);
	if (data)
		overlay = bytes_copy(sys, data, size);
	else
		sysroot_error(sys, "%s is not installed. In a checkout, run make dtbs", path);
	free(data);

	return overlay;
}

/* Format version 3 wrote auo-lvds.dtbo without a copy, so only the config.txt block records it. */
static enum file_state overlay_state(struct sysroot *sys, const char *path, const struct path *ours)
{
	return file_state_of(sys, path,
			     glob_match(path, "*/overlays/auo-lvds.dtbo") &&
				     count_overlays(ours, "auo-lvds"));
}

static void remove_overlays(struct sysroot *sys, const char *dir, const struct path *ours)
{
	for_each_path(file, sysroot_search(sys, dir, "*auo-lvds*.dtbo")) {
		enum file_state state = overlay_state(sys, file->name, ours);

		restore_original(sys, file->name, state, original_of(sys, file->name, state));
	}
}

/* The lines to write in the block, or NULL on an error. */
static const char *lines_to_add(struct sysroot *sys, struct pi *pi, const struct path *ours)
{
	const struct path *all = pi->config.overlays;
	const char *lines = NULL;

	if (model_from_tree(&sys->model, &pi->board, &sys->opts))
		lines = config_txt_lines(&pi->board, &sys->model, &sys->request);

	if (!lines)
		sysroot_error(sys, "%s", pi->ctx.error.text);
	else if (count_overlays(all, PANEL_OVERLAYS) > count_overlays(ours, PANEL_OVERLAYS) ||
		 (sys->opts.pwm &&
		  count_overlays(all, "auo-lvds-pwm") > count_overlays(ours, "auo-lvds-pwm")))
		sysroot_error(sys,
			      "config.txt already has a dtoverlay=auo- line that install did not write. Remove that line, or keep it and do not use install");
	else if (count_overlays(all, STOCK_DPI) && !sys->request.is_bridge_on_connector)
		sysroot_error(sys,
			      "config.txt already has a panel on DPI. Remove its dtoverlay=vc4-kms-dpi- line and parameters, and install with --dpi. Until you reboot, \"auo-panel overlay\" prints the lines that match that panel's wiring");
	if (sysroot_failed(sys))
		return NULL;

	/* The first line loads vc4-kms-v3d, which must not be applied twice. */
	return count_overlays(all, KMS) > count_overlays(ours, KMS) ? strchr(lines, '\n') + 1 :
								      lines;
}

static bool pi_install(struct sysroot *sys, const struct boot_entry *boot)
{
	const char *dir, *lines;
	struct path *ours;
	struct pi pi;

	read_pi(sys, &pi);
	dir = pi.config.dir;
	ours = block_overlays(sys, dir);

	/*
	 * An upgrade leaves the block alone, because the user may have edited it or commented it
	 * out.
	 */
	if (!sys->again || !block_exists(sys, dir)) {
		lines = lines_to_add(sys, &pi, ours);
		if (lines && block_replace(sys, dir, lines))
			remove_overlays(sys, dir, ours);
	}

	for_each_path(name, sysroot_failed(sys) ? NULL : block_overlays(sys, dir)) {
		const char *file = sysroot_printf(sys, "%s%s.dtbo", pi.overlays, name->name);
		enum file_state state = overlay_state(sys, file, ours);

		if (skip_prefix(name->name, "auo-"))
			replace_with_backup(sys, file, state, original_of(sys, file, state),
					    shipped_overlay(sys, name->name));
	}

	if (!sysroot_failed(sys) && !sys->warned)
		config_txt_print_notes(stderr, &pi.board);
	arena_free(&pi.ctx.arena);

	return !sysroot_failed(sys);
}

/* config.txt stays unchanged, because the firmware skips a missing overlay. */
static void pi_disable(struct sysroot *sys, const struct boot_entry *boot)
{
	struct path *ours = block_overlays(sys, find_boot_dir(sys));

	for_each_path(file, boot->overlays)
		if (skip_prefix(basename(file->name), "auo-") &&
		    overlay_state(sys, file->name, ours) == FILE_INSTALLED)
			restore_original(sys, file->name, FILE_INSTALLED,
					 original_of(sys, file->name, FILE_INSTALLED));
}

static void pi_remove(struct sysroot *sys)
{
	for (size_t i = 0; i < ARRAY_SIZE(boot_dirs); i++) {
		const char *dir = boot_dirs[i];
		struct path *ours = block_overlays(sys, dir);

		if (ours || (find_boot_dir(sys) && !strcmp(find_boot_dir(sys), dir))) {
			block_replace(sys, dir, NULL);
			remove_overlays(sys, dir, ours);
		}
	}
}

const struct loader pi_loader = {
	.list_entries = pi_list_entries,
	.merge = pi_merge,
	.install = pi_install,
	.disable = pi_disable,
	.remove = pi_remove,
};
