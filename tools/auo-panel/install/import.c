// SPDX-License-Identifier: GPL-2.0-only
/*
 * Importing the installation of an earlier release, once. Only this file knows what those releases
 * left behind:
 *
 * - 1.2.0 kept a backup of each DTB, and no record of an overlay.
 * - 1.3.0 and 1.4.0 also kept a copy of each file that they wrote.
 * - 1.5.0 also had a manifest, with only the hash of what it wrote.
 *
 * The same evidence rebuilds a manifest that was lost. Without a saved configuration or a manifest
 * nothing is imported, because any such file is then the user's own.
 */

#include "install/raspberry-pi.h"

#define OURS_SUFFIX ".auo-ours"

/* The manifest of 1.5.0, in the entries of a transaction of its own */
static struct transaction read_old_manifest(void)
{
	struct transaction old = { };

	for_each_line(line, sysroot_read(MANIFEST)) {
		bool is_users = ends_with_nocase(line.text, ".txt");
		u64 written;
		int at = 0;

		if (sscanf(line.text, "wrote %16llx %n", &written, &at) == 1 &&
		    line.text[at] == '/')
			manifest_add(&old, is_users ? ENTRY_USERS_LINE : ENTRY_REPLACED,
				     line.text + at, written, 0);
	}

	return old;
}

static void add_backed_up(struct string_list **files, struct string_list *backups)
{
	for_each_string(backup, backups) {
		char *name = copy_string(backup->name);

		if (!ends_with_nocase(name, ORIG_SUFFIX) && !ends_with_nocase(name, OURS_SUFFIX))
			continue;

		*strrchr(name, '.') = '\0';
		list_append_once(files, sysroot_resolve(name));
	}
}

static void search_usual_places(struct installer *inst, struct string_list **files)
{
	static const char * const places[][3] = {
		{ "/", "boot", "" }, { "/etc/flash-kernel", "dtbs", "" },
		{ "/usr/lib", "linux-image-*", "" }, { "/usr/lib/modules", "*", "/dtb" },
		{ "/lib/firmware", "[0-9]*", "/device-tree" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		for_each_string(dir, sysroot_list(places[i][0], places[i][1])) {
			const char *top = arena_printf("%s%s", dir->name, places[i][2]);

			add_backed_up(files, sysroot_search(top, "*.auo-o*"));
		}
	}

	for_each_boot_entry(boot, list_boot_entries(inst))
		if (exists_with_suffix(boot->dtb, ORIG_SUFFIX))
			list_append_once(files, sysroot_resolve(boot->dtb));
	sysroot_take_error();
}

/* The DTB can be wherever extlinux.conf pointed at the time of the install. */
static void search_whole_sysroot(const char *board, struct string_list **files)
{
	const char *name = arena_printf("%s" ORIG_SUFFIX, board);

	for_each_string(top, sysroot_list("/", "*")) {
		/* These directories hold no DTBs of this system, but may hold other systems. */
		if (!glob_match(base_name(top->name),
				"dev|home|media|mnt|proc|root|run|sys|tmp|var"))
			add_backed_up(files, sysroot_find(top->name, name));
	}
	if (sysroot_exists(name))
		list_append_once(files, sysroot_resolve(board));
}

/* Only the bootloader's settings record an overlay of 1.2.0. */
static void search_overlays(struct transaction *tx, struct string_list **files)
{
	const char *dir = pi_boot_dir();

	if (bytes_contain(sysroot_read(ARMBIAN_ENV), "auo-lvds") &&
	    bytes_contain(sysroot_read(ARMBIAN_OVERLAY), "panel-auo"))
		list_append_once(files, sysroot_resolve(ARMBIAN_OVERLAY));

	for_each_string(name, dir ? block_overlays(tx, dir) : NULL) {
		const char *path = arena_printf("%s/overlays/%s.dtbo", dir, name->name);

		if (starts_with(name->name, "auo-") && bytes_contain(sysroot_read(path), "-auo"))
			list_append_once(files, sysroot_resolve(path));
	}
}

static u64 written_hash(struct transaction *old, const char *path)
{
	struct bytes ours = sysroot_read(with_suffix(path, OURS_SUFFIX));
	const struct manifest_entry *newest = manifest_find(old, ENTRY_REPLACED, path);
	struct bytes now = sysroot_read(path);

	for_each_entry(entry, old)
		if (entry->written == hash_of(now) && !strcmp(entry->path, path))
			return entry->written;

	if (ours.data || newest)
		return ours.data ? hash_of(ours) : newest->written;

	/* A file that was moved back, or that a package has replaced, has nothing of ours. */
	return bytes_contain(now, "panel-auo") || is_overlay_file(path) ? hash_of(now) : 0;
}

/* A copy in /boot has the original of the file that it was copied from. */
static u64 original_of_copy(struct transaction *tx, const char *path, u64 written)
{
	const char *source = source_of_copy(path);
	struct bytes original = { };

	for_each_entry(entry, tx)
		if (written && entry->written == written && entry->original)
			return entry->original;

	if (source)
		original = inspect_file(tx, source).original;

	return is_dtb(original) && !bytes_contain(original, "panel-auo") ? hash_of(original) : 0;
}

static void import_file(struct transaction *tx, const char *path, u64 written)
{
	struct bytes backup = sysroot_read(with_suffix(path, ORIG_SUFFIX));
	u64 original = hash_of(backup);

	if (list_contains(manifest_files(tx), path))
		return;

	if (!is_overlay_file(path) && !is_dtb(backup))
		original = original_of_copy(tx, path, written);
	manifest_add(tx, is_overlay_file(path) && !backup.data ? ENTRY_CREATED : ENTRY_REPLACED,
		     path, written, original);
}

static void import_files(struct transaction *tx, struct transaction *old, struct string_list *files)
{
	/* The files that have a backup come first, because their copies refer to them. */
	for (int has_backup = 1; has_backup >= 0; has_backup--)
		for_each_string(file, files)
			if (exists_with_suffix(file->name, ORIG_SUFFIX) == has_backup)
				import_file(tx, file->name, written_hash(old, file->name));

	/* 1.2.0 also wrote to copies that no supported bootloader makes. */
	for_each_string(file, files)
		for_each_string(copy, sysroot_find("/boot", base_name(file->name)))
			if (packaged_dtb(release_in(copy->name), base_name(copy->name)))
				manifest_adopt_copy(tx, copy->name);
}

/* Unless a DTB was replaced, the panel was added through the bootloader's settings. */
static void import_settings(struct transaction *tx, struct transaction *old)
{
	const char *dir = pi_boot_dir();
	const char *settings = dir ? pi_config_path(dir) : ARMBIAN_ENV;

	for_each_entry(entry, old)
		if (entry->kind == ENTRY_USERS_LINE)
			manifest_add(tx, ENTRY_USERS_LINE, entry->path, entry->written, 0);

	for_each_string(file, manifest_files(tx))
		if (!is_overlay_file(file->name))
			return;

	if (sysroot_exists(settings))
		manifest_add(tx, ENTRY_EDITED, settings, 0, 0);
}

static void import_manifest(struct installer *inst)
{
	struct transaction old = read_old_manifest(), *tx = &inst->tx;
	struct string_list *files = manifest_files(&old);

	if (!inst->saved && !files)
		return;

	if (inst->saved)
		search_usual_places(inst, &files);
	if (!files)
		search_overlays(tx, &files);
	if (!files && inst->saved->board && !pi_boot_dir())
		search_whole_sysroot(inst->saved->board, &files);

	import_files(tx, &old, files);
	import_settings(tx, &old);
}

/* Two defaults for a Raspberry Pi have changed, and the installed wiring has not. */
static void import_wiring(struct transaction *tx, struct saved_config *saved)
{
	const char *dir = pi_boot_dir();
	struct options *opts = &saved->opts;
	struct error error = { };

	if (!dir || !manifest_find(tx, ENTRY_EDITED, pi_config_path(dir)))
		return;

	if (opts->dpi && !opts->bridge_gpio)
		opts->bridge_gpio = "none";
	if (!opts->dpi && !saved->problem && saved->request.backlight == BACKLIGHT_DEFAULT &&
	    !strcmp(saved->model.desc.name, "B154PW04"))
		opts->smbus = "i2c1";
	request_parse(&error, &saved->request, opts);
}

/* The number of links was inferred from the mode's own clock, and not from that at 60 Hz. */
static void import_links(struct saved_config *saved)
{
	struct model *model = &saved->model;

	if (saved->problem || !model->unlisted || model->has_links || model->desc.links == 1 ||
	    model->mode.clock > AUO_LVDS_ONE_LINK_MAX_KHZ)
		return;

	saved->opts.links = "1";
	model->desc.links = 1;
	model->has_links = true;
}

/* @has_manifest says that the manifest on disk is today's, and whole. */
void import_earlier_installation(struct installer *inst, bool has_manifest)
{
	struct transaction *tx = &inst->tx;

	if (!has_manifest)
		import_manifest(inst);
	if (inst->saved && !inst->saved->has_version) {
		import_wiring(tx, inst->saved);
		import_links(inst->saved);
	}

	/* A killed import may have left these copies too. */
	for_each_string(file, manifest_files(tx))
		if (exists_with_suffix(file->name, OURS_SUFFIX))
			stage(tx, with_suffix(file->name, OURS_SUFFIX), NO_BYTES);
}
