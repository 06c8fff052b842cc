// SPDX-License-Identifier: GPL-2.0-only
/*
 * The loader for a Raspberry Pi's firmware. The overlay refers to nodes by label, so it does not
 * need rewriting after a kernel upgrade.
 */

#include <limits.h>
#include <unistd.h>

#include "install/raspberry-pi.h"

/* The parameters that releases up to 1.5.0 computed in another way */
#define EARLIER_PARAMETERS "clock=*|[hv]fp=*|[hv]sync=*|[hv]bp=*|max-brightness=239"

/* First makes the checks that do not need dtmerge. */
static struct bytes pi_merge(struct installer *inst, struct boot_entry *boot)
{
	const struct pi_config *config = &boot->pi->config;

	if (count_overlays(config, PANEL_OVERLAYS) != 1)
		error_set(&sysroot.error,
			  "config.txt loads %d auo-lvds panel overlays for this board, must be 1",
			  count_overlays(config, PANEL_OVERLAYS));
	else if (count_overlays(config, "vc4-fkms-v3d*"))
		error_set(&sysroot.error,
			  "config.txt loads vc4-fkms-v3d, which supports no panel driver. Replace it with vc4-kms-v3d");
	else if (!count_overlays(config, KMS_OVERLAYS))
		error_set(&sysroot.error,
			  "config.txt does not load dtoverlay=vc4-kms-v3d for this board");

	for_each_string(file, boot->overlays)
		if (glob_match(file->name, "*/auo-*|*/vc4-kms-v3d*|*/pwm.dtbo") &&
		    !staged_read(&inst->tx, file->name).data)
			error_set(&sysroot.error, "config.txt loads %s, which does not exist",
				  file->name);

	return sysroot_failed() ? NO_BYTES : merge_as_firmware(&inst->tx, boot);
}

/* Reads a ready-made overlay from this program's installation, or from build/dts in a checkout. */
static struct bytes shipped_overlay(const char *name)
{
	struct bytes overlay = { };
	char self[PATH_MAX] = "";
	const char *path;

	if (realpath("/proc/self/exe", self))
		*strrchr(self, '/') = '\0';
	path = arena_printf("%s/dts/%s.dtbo", self, name);
	if (access(path, F_OK))
		path = arena_printf("%s/../share/auo-lvds/overlays/%s.dtbo", self, name);

	if (!access(path, F_OK))
		overlay = read_input(path, TREE_SIZE_LIMIT);
	if (!overlay.data)
		error_set(&sysroot.error, "%s is not installed. In a checkout, run make dtbs",
			  path);

	return overlay;
}

/* The lines for @config. With @keeps_notes, an error or the notes are passed on to @inst. */
static const char *write_lines(struct installer *inst, const struct pi_boot *pi,
			       struct saved_config *config, bool keeps_notes)
{
	const struct saved_config *saved = inst->saved;
	struct request request = config->request;
	struct tree *t = tree_load(pi->dtb, pi->board->blob);
	const char *lines = NULL;

	request.keeps_smbus = saved && saved->opts.smbus && config->opts.smbus &&
			      !strcmp(saved->opts.smbus, config->opts.smbus);
	if (!tree_failed(t) && model_from_tree(&config->model, t, &config->opts))
		lines = config_txt_lines(t, &config->model, &request);

	if (keeps_notes && lines)
		installer_keep_notes(inst, t, NULL);
	else if (keeps_notes)
		error_set(&sysroot.error, "%s", t->error.text);

	return lines;
}

static bool has_word(const char *lines, const char *word)
{
	char *rest = copy_string(lines);

	while (rest) {
		const char *own = strsep(&rest, ",\n");

		if (!strcmp(text_or(skip_prefix(own, "dtparam="), own), word))
			return true;
	}

	return false;
}

/* Fails if our lines have a parameter that neither the saved nor the new options give. */
static bool keeps_edits(struct installer *inst, const struct pi_boot *pi, const char *lines)
{
	struct saved_config *saved = inst->saved;
	const char *before = saved && !saved->problem ? write_lines(inst, pi, saved, false) : NULL;

	for_each_config_line(line, &pi->config)
		for_each_string(word, before && line->is_ours ? line->words : NULL)
			if (*word->name && !has_word(before, word->name) &&
			    !has_word(lines, word->name) &&
			    (saved->has_version || !glob_match(word->name, EARLIER_PARAMETERS)))
				return error_set(&sysroot.error,
						 "the lines that install wrote in config.txt now have \"%s\", which would be lost. Give the option for it, move it to a dtparam line of your own, or remove it",
						 word->name);

	return true;
}

static bool suits_users_lines(struct installer *inst, const struct pi_config *config)
{
	const struct config_line *own = find_users_overlay(config, PANEL_OVERLAYS);
	const struct config_line *hat = find_users_overlay(config, "vc4-kms-dpi-*");
	bool copies_panel = inst->config->model.awaits_tree;

	if (!own && inst->config->opts.pwm)
		own = find_users_overlay(config, "auo-lvds-pwm");
	if (own)
		return error_set(&sysroot.error,
				 "config.txt already has \"%s\", which install did not write. Remove that line, or keep it and do not use install",
				 own->text);

	if (hat && (!inst->config->request.is_bridge_on_connector || copies_panel))
		return error_set(&sysroot.error,
				 "config.txt already has a panel on DPI. Remove \"%s\" and its parameters, and install with --dpi. Until you reboot, \"auo-panel overlay%s\" prints the lines that match that panel's wiring",
				 hat->text, copies_panel ? " --generic" : " MODEL");

	return true;
}

static bool write_block(struct installer *inst, const struct pi_boot *pi)
{
	const char *lines;

	if (!suits_users_lines(inst, &pi->config))
		return false;

	lines = write_lines(inst, pi, inst->config, true);
	if (!lines || !keeps_edits(inst, pi, lines))
		return false;

	/* The first line loads vc4-kms-v3d, which must not be applied twice. */
	if (find_users_overlay(&pi->config, KMS_OVERLAYS))
		lines = strchr(lines, '\n') + 1;

	return block_replace(&inst->tx, pi->config.dir, lines);
}

static void remove_unused_overlays(struct transaction *tx, const struct string_list *used)
{
	for_each_string(path, manifest_files(tx)) {
		char *name = copy_string(base_name(path->name));
		struct managed_file file = inspect_file(tx, path->name);

		if (is_overlay_file(name) && !list_contains(used, strsep(&name, ".")))
			restore_original(tx, &file);
	}
}

static bool pi_install(struct installer *inst, struct boot_entry *boot)
{
	const char *dir = boot->pi->config.dir;
	struct transaction *tx = &inst->tx;

	/*
	 * The first entry writes the block. An upgrade leaves it alone, because the user may have
	 * edited it or commented it out.
	 */
	if (!inst->notes && !(inst->is_upgrade && block_exists(tx, dir))) {
		if (!write_block(inst, boot->pi))
			return false;
		remove_unused_overlays(tx, block_overlays(tx, dir));
	}
	manifest_add(tx, ENTRY_EDITED, pi_config_path(dir), 0, 0);

	for_each_string(name, block_overlays(tx, dir)) {
		const char *path = arena_printf("%s%s.dtbo", boot->pi->overlays, name->name);
		struct managed_file file = inspect_file(tx, path);

		if (starts_with(name->name, "auo-"))
			replace_with_backup(tx, &file, shipped_overlay(name->name));
	}

	return !sysroot_failed() && pi_refresh_entry(inst, boot);
}

/* config.txt stays unchanged, because the firmware skips a missing overlay. */
static void pi_disable(struct installer *inst, const struct boot_entry *boot)
{
	for_each_string(file, boot->overlays)
		if (starts_with(base_name(file->name), "auo-"))
			restore_if_installed(&inst->tx, file->name);
}

/* A system upgrade may have moved the boot partition from /boot to /boot/firmware. */
static void pi_remove(struct transaction *tx)
{
	const char *dir = pi_boot_dir();

	for_each_entry(entry, tx) {
		if (entry->kind != ENTRY_EDITED ||
		    !strcmp(entry->path, sysroot_resolve(ARMBIAN_ENV)))
			continue;

		block_replace(tx, dir ? dir : dir_of(entry->path), NULL);
		manifest_forget(tx, entry->path);
	}
}

const struct loader pi_loader = {
	.list_entries = pi_list_entries,
	.merge = pi_merge,
	.check = pi_check,
	.install = pi_install,
	.disable = pi_disable,
	.remove = pi_remove,
};
