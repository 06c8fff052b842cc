// SPDX-License-Identifier: GPL-2.0-only
/* A Raspberry Pi's firmware. Our overlay names nodes by label, and so outlasts a kernel. */

#include <limits.h>
#include <unistd.h>

#include "install/install.h"

#define KMS		"vc4-kms-v3d|vc4-kms-v3d-pi[45]"
#define PANEL_OVERLAYS	"auo-lvds|auo-lvds-dsi-i2c|auo-panel"

static const char * const boot_folders[] = { "/boot/firmware", "/boot" };

/**
 * struct pi - What the firmware makes of the boot partition
 * @config: What config.txt says to this board
 * @board: The board's tree, which the caller frees
 * @tree: Its file
 * @kernel: The kernel's file name
 * @prefix: What the names of the kernel and its command line follow
 * @overlays: What an overlay's name follows in its path
 */
struct pi {
	struct pi_config config;
	struct tree board;
	const char *tree, *kernel, *prefix, *overlays;
};

/* Other boards have a config.txt too. */
static const char *find_folder(struct site *site)
{
	for (size_t i = 0; i < ARRAY_SIZE(boot_folders); i++) {
		const char *folder = boot_folders[i];

		if (site_has(site, site_printf(site, "%s/config.txt", folder)) &&
		    (site_list(site, folder, "start*.elf") ||
		     site_search(site, folder, "bcm27*.dtb") ||
		     site_search(site, folder, "vc4-kms-v3d*.dtbo")))
			return folder;
	}

	return NULL;
}

/* A name that starts with a slash takes no prefix. */
static const char *os_file(struct site *site, const struct pi *pi, const char *prefix,
			   const char *name)
{
	return site_printf(site, "%s/%s%s", pi->config.folder, *name == '/' ? "" : prefix, name);
}

/* Which lines count depends on the board, and they say where its tree is: so any copy will do. */
static bool identify_board(struct site *site, struct pi *pi)
{
	const char *folder = pi->config.folder;
	struct path *copies;
	struct bytes blob;

	if (!site->board && pi->config.device_tree && *pi->config.device_tree)
		site->board = basename(pi->config.device_tree);
	if (!site->board)
		board_tree(site, folder);
	if (!site->board)
		return false;

	site_take_failure(site);
	copies = site_search(site, folder, site_printf(site, "*%s", site->board));
	if (!copies)
		return site_fail(site, "%s has no tree called %s", folder, site->board);

	blob = site_read(site, copies->name);

	return tree_load(&pi->board, blob.data ?: "", blob.size) ||
	       site_fail(site, "%s: %s", copies->name, pi->board.refusal);
}

static void find_files(struct site *site, struct pi *pi)
{
	const struct pi_config *config = &pi->config;
	const char *prefix = config->os_prefix, *name = config->device_tree ?: site->board;

	pi->kernel = config->arm_64bit && !atoi(config->arm_64bit) ? "kernel7l.img" : "kernel8.img";
	if (node_is(pi->board.root, "brcm,bcm2712") &&
	    site_has(site, os_file(site, pi, prefix, "kernel_2712.img")))
		pi->kernel = "kernel_2712.img";
	pi->kernel = config->kernel ?: pi->kernel;

	/* The firmware drops a prefix without a kernel and a tree, and for overlays a README. */
	if (!site_has(site, os_file(site, pi, prefix, pi->kernel)) ||
	    !site_has(site, os_file(site, pi, prefix, name)))
		prefix = "";
	pi->prefix = prefix;
	pi->tree = os_file(site, pi, prefix, name);
	pi->overlays = os_file(site, pi, prefix, config->overlay_prefix);
	if (!site_has(site, site_printf(site, "%sREADME", pi->overlays)))
		pi->overlays = os_file(site, pi, "", config->overlay_prefix);

	if (!*name)
		site_fail(site, "config.txt has an empty device_tree=, so no tree is loaded");
	else if (config->device_tree && strcmp(basename(name), site->board))
		site_fail(site, "config.txt loads %s, and not %s", name, site->board);
	else if (!site_has(site, pi->tree))
		site_fail(site, "config.txt loads %s, which is not there", pi->tree);
}

static bool starts_u_boot(const struct pi *pi)
{
	return pi->config.kernel && matches(pi->config.kernel, "*u-boot*|*uboot*");
}

/* False without a failure if this is no Pi, or if its firmware only starts U-Boot. */
static bool read_pi(struct site *site, struct pi *pi)
{
	*pi = (struct pi){ .config.folder = find_folder(site) };
	if (!pi->config.folder || !config_txt_read(site, &pi->config, NULL) || starts_u_boot(pi) ||
	    !identify_board(site, pi) || !config_txt_read(site, &pi->config, pi->board.root) ||
	    starts_u_boot(pi))
		return false;

	if (!needs_config_txt(&pi->board))
		return site_give_up(site,
				    "%s is not a tree of Raspberry Pi's own kernel, which the overlay for config.txt needs",
				    site->board);

	find_files(site, pi);

	return !site_failed(site);
}

static int count_overlays(const struct path *list, const char *pattern)
{
	int count = 0;

	for (; list; list = list->next)
		count += matches(list->name, pattern);

	return count;
}

/* The firmware takes another overlay for some names, by its chip. */
static const char *overlay_file(struct site *site, const struct pi *pi, const char *name)
{
	struct bytes blob = site_read(site, site_printf(site, "%soverlay_map.dtb", pi->overlays));
	const char *chip = node_is(pi->board.root, "brcm,bcm2712") ? "bcm2712" : "bcm2711", *other;
	struct tree map = { };

	other = blob.data && tree_load(&map, blob.data, blob.size) ?
		node_string(node_child(map.root, name), chip) : NULL;
	name = other && *other ? other : name;
	name = site_printf(site, "%s%.*s.dtbo", pi->overlays, (int)strcspn(name, ","), name);
	tree_free(&map);

	return name;
}

/* Raspberry Pi OS names each kernel's file after the end of its release. */
static const char *guess_release(struct site *site, const char *kernel)
{
	static const char * const flavours[][2] = {
		{ "kernel8.img", "*-v8|*-v8+" },
		{ "kernel_2712.img", "*-2712|*-v8-16k+" },
		{ "kernel7l.img", "*-v7l|*-v7l+" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(flavours); i++)
		for_each_path(folder, site_list(site, "/lib/modules", "*"))
			if (!strcmp(kernel, flavours[i][0]) &&
			    matches(folder->name, flavours[i][1]))
				return basename(folder->name);

	return release_in(site, site_printf(site, "/%s", kernel));
}

static struct boot *pi_ask(struct site *site)
{
	struct boot *boot = NULL;
	struct pi pi;

	if (read_pi(site, &pi)) {
		boot_add(site, &boot, &pi_loader);
		boot->tree = pi.tree;
		boot_name_kernel(site, boot, os_file(site, &pi, pi.prefix, pi.kernel),
				 guess_release(site, pi.kernel));
		boot_add_cmdline(site, boot, os_file(site, &pi, pi.prefix, pi.config.cmdline),
				 "[!#]*");
		boot->user_parameters = pi.config.user_parameters;
		if (pi.config.unsure)
			path_append(site, &boot->unchecked, pi.config.unsure);
		for_each_path(line, pi.config.overlays)
			path_append(site, &boot->overlays, !strcmp(line->name, "-") ? "-" :
				    overlay_file(site, &pi, line->name))->parameters =
				line->parameters;
	}
	tree_free(&pi.board);

	return boot;
}

/* What can be told without dtmerge */
static struct bytes pi_merge(struct site *site, struct boot *boot)
{
	const struct path *lines;
	struct pi pi;

	read_pi(site, &pi);
	lines = pi.config.overlays;
	if (count_overlays(lines, PANEL_OVERLAYS) != 1)
		site_fail(site,
			  "config.txt gives this board %d overlays of ours, and must give one",
			  count_overlays(lines, PANEL_OVERLAYS));
	else if (count_overlays(lines, "vc4-fkms-v3d*"))
		site_fail(site,
			  "config.txt loads vc4-fkms-v3d, which drives no DSI bridge. Make that vc4-kms-v3d");
	else if (!count_overlays(lines, KMS))
		site_fail(site, "config.txt does not give this board dtoverlay=vc4-kms-v3d");
	tree_free(&pi.board);

	for_each_path(file, boot->overlays)
		if (matches(file->name, "*/auo-*|*/vc4-kms-v3d*|*/pwm.dtbo") &&
		    !site_read(site, file->name).data)
			site_fail(site, "config.txt loads %s, which is not there", file->name);

	return site_failed(site) ? (struct bytes){ } : merge_as_firmware(site, boot);
}

/* Installed beside this program, or in a checkout built by make dtbs. */
static struct bytes shipped_overlay(struct site *site, const char *name)
{
	struct bytes overlay = { };
	char self[PATH_MAX] = "";
	const char *path;
	size_t size;
	u8 *data;

	if (realpath("/proc/self/exe", self))
		*strrchr(self, '/') = '\0';
	path = site_printf(site, "%s/dts/%s.dtbo", self, name);
	if (access(path, F_OK))
		path = site_printf(site, "%s/../share/auo-lvds/overlays/%s.dtbo", self, name);

	data = access(path, F_OK) ? NULL : read_input(path, TREE_SIZE_LIMIT, &size);
	if (data)
		overlay = bytes_copy(site, data, size);
	else
		site_fail(site, "%s is not installed. In a checkout, run make dtbs", path);
	free(data);

	return overlay;
}

/* Release 1.2.0 wrote this one file, and our lines are its only record. */
static enum owner overlay_owner(struct site *site, const char *path, const struct path *ours)
{
	return owner_of(site, path, matches(path, "*/overlays/auo-lvds.dtbo") &&
				    count_overlays(ours, "auo-lvds"));
}

static void remove_overlays(struct site *site, const char *folder, const struct path *ours)
{
	for_each_path(file, site_search(site, folder, "*auo-lvds*.dtbo")) {
		enum owner owner = overlay_owner(site, file->name, ours);

		give_back(site, file->name, owner, original_of(site, file->name, owner));
	}
}

/* The lines that config.txt needs besides the user's own, or NULL. */
static const char *wanted_lines(struct site *site, struct pi *pi, const struct path *ours)
{
	const char *lines = config_txt_lines(&pi->board, &site->model, &site->wishes);
	const struct path *all = pi->config.overlays;

	if (!lines)
		site_fail(site, "%s", pi->board.refusal);
	else if (count_overlays(all, PANEL_OVERLAYS) > count_overlays(ours, PANEL_OVERLAYS) ||
		 (site->wishes.pwm &&
		  count_overlays(all, "auo-lvds-pwm") > count_overlays(ours, "auo-lvds-pwm")))
		site_fail(site,
			  "config.txt already has a dtoverlay=auo- line that install did not write. Take it out, or keep it and do without install");
	if (site_failed(site))
		return NULL;

	/* The first line is the display driver's overlay, which must not be applied twice. */
	return count_overlays(all, KMS) > count_overlays(ours, KMS) ? strchr(lines, '\n') + 1 :
								      lines;
}

static bool pi_put(struct site *site, const struct boot *boot)
{
	const char *folder, *lines;
	struct path *ours;
	struct pi pi;

	read_pi(site, &pi);
	folder = pi.config.folder;
	ours = block_overlays(site, folder);

	/* Our lines may since have been tuned or commented out, and an upgrade leaves them so. */
	if (!site->again || !block_exists(site, folder)) {
		lines = wanted_lines(site, &pi, ours);
		if (lines && block_replace(site, folder, lines))
			remove_overlays(site, folder, ours);
	}

	for_each_path(name, site_failed(site) ? NULL : block_overlays(site, folder)) {
		const char *file = site_printf(site, "%s%s.dtbo", pi.overlays, name->name);
		enum owner owner = overlay_owner(site, file, ours);

		if (after(name->name, "auo-"))
			take_over(site, file, owner, original_of(site, file, owner),
				  shipped_overlay(site, name->name));
	}

	if (!site_failed(site) && !site->told)
		tell_checks(&pi.board);
	tree_free(&pi.board);

	return !site_failed(site);
}

/* config.txt stays as it is, for the firmware passes over an overlay that is missing. */
static void pi_withdraw(struct site *site, const struct boot *boot)
{
	struct path *ours = block_overlays(site, find_folder(site));

	for_each_path(file, boot->overlays)
		if (after(basename(file->name), "auo-") &&
		    overlay_owner(site, file->name, ours) == OURS)
			give_back(site, file->name, OURS, original_of(site, file->name, OURS));
}

void pi_remove(struct site *site)
{
	for (size_t i = 0; i < ARRAY_SIZE(boot_folders); i++) {
		const char *folder = boot_folders[i];
		struct path *ours = block_overlays(site, folder);

		if (ours || (find_folder(site) && !strcmp(find_folder(site), folder))) {
			block_replace(site, folder, NULL);
			remove_overlays(site, folder, ours);
		}
	}
}

const struct loader pi_loader = {
	.ask = pi_ask,
	.merge = pi_merge,
	.put = pi_put,
	.withdraw = pi_withdraw,
};
