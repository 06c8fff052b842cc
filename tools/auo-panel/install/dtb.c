// SPDX-License-Identifier: GPL-2.0-only
/*
 * Installing the panel by replacing the DTB itself, which works with a bootloader that cannot apply
 * overlays. flash-kernel and u-boot-menu copy a DTB to /boot each time they run, so the source of
 * that copy is replaced too.
 */

#include "install/install.h"

/* Returns the DTB with the panel if @form is ".dtb", or the overlay if @form is ".dtbo". */
struct bytes render_panel(struct sysroot *sys, const char *name, struct bytes blob,
			  const char *form)
{
	struct bytes result = { };
	struct context ctx = { };
	struct tree t = { &ctx };
	void *made = NULL;
	struct plan plan;
	size_t size;

	if (tree_load(&t, blob.data ?: "", blob.size) &&
	    model_from_tree(&sys->model, &t, &sys->opts) &&
	    overlay_plan(&plan, &t, &sys->model, &sys->request))
		made = plan_render(&plan, form, &size);
	if (made && plan.unused_wiring && !sys->again)
		sysroot_error(sys, "%s: %s", name, plan.unused_wiring);

	if (!made) {
		sysroot_error(sys, "%s: %s", name, ctx.error.text);
	} else {
		result = bytes_copy(sys, made, size);
		if (!sys->warned) {
			plan_print(stderr, &plan, name, true);
			saved_config_resolve_nodes(sys, &t);
		}
		sys->warned = true;
	}
	free(made);
	arena_free(&ctx.arena);

	return result;
}

/* The DTB with the same file name in the directory of the kernel's package, or NULL. */
static const char *packaged_dtb(struct sysroot *sys, const char *path)
{
	const char *release = release_in(sys, path);
	struct path *own = !release ? NULL :
			   sysroot_find(sys, kernel_dtb_dir(sys, release), basename(path));

	return own ? own->name : NULL;
}

/* The DTB that flash-kernel or u-boot-menu copies to the resolved @path, or NULL. */
static const char *source_of(struct sysroot *sys, const char *path)
{
	if (skip_prefix(path, "/boot" KERNEL_DTB_PREFIX) ||
	    skip_prefix(path, "/boot/lib/firmware/"))
		return packaged_dtb(sys, path);
	if (skip_prefix(path, "/boot/dtbs/") && sysroot_exists(sys, "/usr/sbin/flash-kernel"))
		return flash_kernel_source(sys, release_in(sys, path), basename(path));

	return NULL;
}

/* The file whose backup also holds the original of the copy at @path, or NULL. */
static const char *backed_up_by(struct sysroot *sys, const char *path, struct bytes now)
{
	const char *source = source_of(sys, path), *own = packaged_dtb(sys, path);

	if (exists_with_suffix(sys, source, ORIG_SUFFIX) ||
	    exists_with_suffix(sys, own, ORIG_SUFFIX))
		return sysroot_resolve(sys, source ?: own);
	if (exists_with_suffix(sys, path, ORIG_SUFFIX) || !manifest_lists(sys, path))
		return NULL;

	/* The user may have moved the source, or the source may be restored already. */
	for_each_path(other, manifest_paths(sys))
		if (manifest_has(sys, other->name, now) &&
		    exists_with_suffix(sys, other->name, ORIG_SUFFIX))
			return other->name;

	return source ? sysroot_resolve(sys, source) : NULL;
}

/*
 * Returns the state of a DTB, and sets *@original. A copy in /boot has no backup of its own, and
 * uses the backup of its source.
 */
static enum file_state dtb_state(struct sysroot *sys, const char *path, struct bytes *original)
{
	struct bytes now = sysroot_read_disk(sys, path), written;
	const char *source = skip_prefix(path, "/boot/") ? backed_up_by(sys, path, now) : NULL;
	enum file_state state = file_state_of(sys, path, false);

	*original = original_of(sys, path, state);
	if (!source ||
	    (state != FILE_UNMANAGED && !bytes_equal(now, sysroot_read_disk(sys, source))))
		return state;
	if (!bytes_contain(now, "panel-auo") && (!now.data || is_dtb(now)) &&
	    !(manifest_lists(sys, path) && is_altered_copy(sys, now, source)))
		return state;

	*original = original_of(sys, source, file_state_of(sys, source, false));
	written = sysroot_read_disk(sys, with_suffix(sys, source, OURS_SUFFIX));

	if (!written.data && is_dtb(now) && !manifest_lists(sys, path))
		return FILE_INSTALLED;

	return !now.data || bytes_equal(now, written) || manifest_has(sys, path, now) ||
	       manifest_has(sys, source, now) ? FILE_INSTALLED : FILE_EDITED;
}

/* If the kernel of the resolved @path has been removed, removes the backups and returns true. */
static bool prune_if_kernel_removed(struct sysroot *sys, const char *path)
{
	if (sysroot_exists(sys, path) ||
	    (sysroot_exists(sys, dir_of(sys, path)) && !kernel_is_gone(sys, path)))
		return false;

	restore_original(sys, path, FILE_UNMANAGED, (struct bytes){ });
	if (exists_with_suffix(sys, path, ORIG_SUFFIX))
		sysroot_stage_pruning(sys, with_suffix(sys, path, ORIG_SUFFIX));

	return true;
}

static void restore(struct sysroot *sys, const char *path)
{
	struct bytes original;
	enum file_state state;

	path = sysroot_resolve(sys, path);
	if (prune_if_kernel_removed(sys, path))
		return;

	/* Only an overlay can have been a new file. */
	state = dtb_state(sys, path, &original);
	if (state != FILE_UNMANAGED && !original.data && !ends_with(path, ".dtbo"))
		sysroot_error(sys,
			      "%s" ORIG_SUFFIX " is missing. Reinstall the package of %s",
			      path, basename(path));
	else
		restore_original(sys, path, state, original);
}

static bool install_one(struct sysroot *sys, const char *path)
{
	const char *source = source_of(sys, path);
	struct bytes original, sources = { }, merged;
	enum file_state state = dtb_state(sys, path, &original);

	if (sys->keep_user_dtbs && skip_prefix(source ?: path, USER_DTB_DIR)) {
		restore(sys, source ?: path);
		if (!source)
			return !sysroot_failed(sys);
		source = NULL;
	}

	merged = render_panel(sys, path, original, ".dtb");
	if (source)
		dtb_state(sys, sysroot_resolve(sys, source), &sources);
	if (!merged.data ||
	    (source && state != FILE_EDITED && !install_one(sys, sysroot_resolve(sys, source))))
		return false;

	/*
	 * A backup in one of flash-kernel's directories would keep it from removing the directory.
	 */
	if (state != FILE_EDITED && bytes_equal(original, sources))
		replace_without_backup(sys, path, state, original, merged);
	else
		replace_with_backup(sys, path, state, original, merged);

	return !sysroot_failed(sys);
}

bool dtb_install(struct sysroot *sys, const struct boot_entry *boot)
{
	const char *path = sysroot_resolve(sys, boot->tree);

	if (!install_one(sys, path))
		return false;
	if (skip_prefix(path, "/boot/") || skip_prefix(path, USER_DTB_DIR))
		return true;

	/* Also update the copies that nothing boots now, so that none keeps an earlier panel. */
	for_each_path(copy, sysroot_find(sys, "/boot/dtbs", basename(path))) {
		const char *other = sysroot_resolve(sys, copy->name),
			   *source = source_of(sys, other);

		if (source && !strcmp(sysroot_resolve(sys, source), path) &&
		    bytes_equal(sysroot_read_disk(sys, other), sysroot_read_disk(sys, path))) {
			manifest_add(sys, other, sysroot_read(sys, path));
			sysroot_stage(sys, other, sysroot_read(sys, path));
		}
	}

	return true;
}

/* A DTB in USER_DTB_DIR also serves the other kernels, so it is not restored. */
void dtb_disable(struct sysroot *sys, const struct boot_entry *boot)
{
	const char *path = sysroot_resolve(sys, boot->tree), *source = source_of(sys, path);
	struct bytes original;
	enum file_state state = dtb_state(sys, path, &original);

	if (state == FILE_INSTALLED && !skip_prefix(path, USER_DTB_DIR))
		restore(sys, path);
	if (state != FILE_EDITED && source && !skip_prefix(source, USER_DTB_DIR) &&
	    dtb_state(sys, sysroot_resolve(sys, source), &original) == FILE_INSTALLED)
		restore(sys, source);
}

/*
 * The files in the manifest. Format versions 3 and 4 have no manifest, so the usual DTB directories
 * are also searched for backups.
 */
static struct path *replaced_files(struct sysroot *sys)
{
	static const char * const places[][3] = {
		{ "/", "boot", "" }, { "/etc/flash-kernel", "dtbs", "" },
		{ "/usr/lib", "linux-image-*", "" }, { "/usr/lib/modules", "*", "/dtb" },
		{ "/lib/firmware", "[0-9]*", "/device-tree" },
	};
	struct path *list = manifest_paths(sys);

	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		for_each_path(dir, sysroot_list(sys, places[i][0], places[i][1])) {
			const char *top = sysroot_printf(sys, "%s%s", dir->name, places[i][2]);

			for_each_path(backup, sysroot_search(sys, top, "*.auo-o*")) {
				char *name = sysroot_printf(sys, "%s", backup->name);

				if (!ends_with(name, ORIG_SUFFIX) && !ends_with(name, OURS_SUFFIX))
					continue;

				*strrchr(name, '.') = '\0';
				if (!path_listed(list, sysroot_resolve(sys, name)))
					path_append(sys, &list, sysroot_resolve(sys, name));
			}
		}
	}

	return list;
}

void prune_removed_kernels(struct sysroot *sys)
{
	for_each_path(file, replaced_files(sys))
		if (!sysroot_read(sys, file->name).data)
			prune_if_kernel_removed(sys, file->name);
}

/* Without a manifest, the DTB can be wherever extlinux.conf pointed at the time of the install. */
static void search_whole_sysroot(struct sysroot *sys, struct path **files)
{
	const char *name = sysroot_printf(sys, "%s" ORIG_SUFFIX, sys->board);
	struct path *backup = NULL;

	for_each_path(top, sysroot_list(sys, "/", "*")) {
		/* These directories hold no DTBs of this system, but may hold other systems. */
		if (glob_match(basename(top->name), "dev|home|media|mnt|proc|root|run|sys|tmp|var"))
			continue;

		for_each_path(file, sysroot_find(sys, top->name, name))
			path_append(sys, &backup, file->name);
	}
	if (sysroot_exists(sys, name))
		path_append(sys, &backup, sysroot_printf(sys, "/%s", name));

	for_each_path(file, backup)
		path_append(sys, files,
			    sysroot_printf(sys, "%s/%s", dir_of(sys, file->name), sys->board));
}

/* Restores each replaced file, and the copies that flash-kernel and u-boot-menu made of it. */
void restore_all_files(struct sysroot *sys, const struct boot_entry *boots)
{
	struct path *files = replaced_files(sys), *names = NULL;

	for (const struct boot_entry *boot = boots; boot; boot = boot->next)
		if (exists_with_suffix(sys, boot->tree, ORIG_SUFFIX) &&
		    !path_listed(files, sysroot_resolve(sys, boot->tree)))
			path_append(sys, &files, sysroot_resolve(sys, boot->tree));

	if (!files && sys->board && sysroot_exists(sys, SAVED_CONFIG) &&
	    (!boots || boots->loader->install == dtb_install))
		search_whole_sysroot(sys, &files);

	for_each_path(file, files) {
		restore(sys, file->name);
		if (!path_listed(names, basename(file->name)))
			path_append(sys, &names, basename(file->name));
	}

	for_each_path(name, names)
		for_each_path(copy, sysroot_find(sys, "/boot", name->name))
			if (!path_listed(files, sysroot_resolve(sys, copy->name)))
				restore(sys, copy->name);
}
