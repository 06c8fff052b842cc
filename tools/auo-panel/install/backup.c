// SPDX-License-Identifier: GPL-2.0-only
/*
 * Replacing a file with a backup, and restoring it. The manifest and dpkg say what has happened to
 * the file since.
 */

#include "install/transaction.h"

bool is_overlay_file(const char *path)
{
	return ends_with_nocase(path, ".dtbo");
}

/* Runs dpkg-query on the target's database. Returns no data if that fails. */
static struct bytes query_dpkg(const char *action, const char *subject, const char *file)
{
	const char *root = arena_printf("--root=%s/", sysroot.root);
	const char * const words[] = { "dpkg-query", root, action, subject, file, NULL };
	struct bytes output;

	return run_program(words, &output) ? NO_BYTES : output;
}

/* Whether the file has the checksum that dpkg knows for it */
static bool is_packaged(const char *path)
{
	const char * const md5sum[] = { "md5sum", sysroot_real_path(path), NULL };
	char *owner, *name, *wanted;
	struct bytes sum;

	if (!sysroot_exists(path) || run_program(md5sum, &sum))
		return false;

	/* The answer is "PACKAGE: PATH". A package may still spell /usr/lib as /lib. */
	path = sysroot_resolve(path);
	owner = query_dpkg("--search", path, NULL).data;
	if (!owner && starts_with(path, "/usr/"))
		owner = query_dpkg("--search", path + strlen("/usr"), NULL).data;
	name = owner ? strstr(owner, ": /") : NULL;
	if (!name)
		return false;

	*name = '\0';
	name += strlen(": /");

	/* md5sum starts with a backslash if it has to escape the file's name. */
	wanted = arena_printf("%.32s  %s", sum.data + (*sum.data == '\\'), strsep(&name, "\n"));
	for_each_line(line, query_dpkg("--control-show", owner, "md5sums"))
		if (!strcmp(line.text, wanted))
			return true;

	return false;
}

/* Returns @file or its backup, whichever has @hash. */
static struct bytes read_verified(const char *file, u64 hash)
{
	struct bytes content;

	if (!file || !hash)
		return NO_BYTES;

	content = sysroot_read(with_suffix(file, ORIG_SUFFIX));
	if (hash_of(content) != hash)
		content = sysroot_read(file);

	return hash_of(content) == hash ? content : NO_BYTES;
}

/* A copy in /boot has no backup of its own. Any other file with the same hash serves. */
static struct bytes find_original(struct transaction *tx, const char *path, u64 hash)
{
	struct bytes found = read_verified(path, hash);

	for_each_entry(entry, tx)
		if (!found.data && entry->original == hash)
			found = read_verified(entry->path, hash);
	if (!found.data)
		found = read_verified(source_of_copy(path), hash);

	return found;
}

static bool describes(const struct manifest_entry *entry, const char *path)
{
	return is_file_entry(entry) && !strcmp(entry->path, path);
}

/* Whether @now, which install did not write, has taken the place of the installed file */
static bool is_other_file(const char *path, struct bytes now)
{
	/* A valid device tree with nothing of ours in it is simply another file. */
	if (is_dtb(now) && !bytes_contain(now, "panel-auo") && !bytes_contain(now, INSTALLED_MARK))
		return true;

	return is_packaged(path);
}

/* This looks at the disk, so what is staged does not change the result. */
struct managed_file inspect_file(struct transaction *tx, const char *path)
{
	bool is_listed = false, is_unchanged = false, is_original = false;
	struct managed_file file = { sysroot_resolve(path) };
	struct bytes now = sysroot_read(path);
	u64 hash = hash_of(now);

	for_each_entry(entry, tx) {
		if (!describes(entry, file.path))
			continue;

		is_listed = true;
		is_unchanged |= hash && entry->written == hash;
		is_original |= hash && entry->original == hash;
	}

	if (is_unchanged || (is_listed && !now.data)) {
		file.state = FILE_INSTALLED;
	} else if (is_listed && !is_original && !is_other_file(file.path, now)) {
		file.state = FILE_EDITED;
	} else {
		file.state = FILE_UNMANAGED;
		file.original = now;
		return file;
	}

	/* After a killed run, a file has several entries. */
	for_each_entry(entry, tx) {
		if (!describes(entry, file.path) || (is_unchanged && entry->written != hash))
			continue;

		file.original_hash = entry->original;
		file.original = find_original(tx, file.path, entry->original);
		if (file.original.data || entry->kind == ENTRY_CREATED)
			return file;
	}
	file.is_original_lost = true;

	return file;
}

static const char *sibling_path(const char *path, const char *name)
{
	return arena_printf("%s/../%s", sysroot_resolve(path), name);
}

/* Saves @content next to @path, and adds a number if the name is taken by different content. */
static void save_copy(struct transaction *tx, const char *path, const char *suffix,
		      struct bytes content)
{
	const char *aside = with_suffix(path, suffix);
	int number = 1;

	while (staged_read(tx, aside).data && !bytes_equal(staged_read(tx, aside), content))
		aside = with_suffix(path, arena_printf("%s%d", suffix, ++number));
	stage(tx, aside, content);
}

/*
 * This is the only function that removes or overwrites a backup. The backup is deleted only if it
 * is empty, if it equals @preserved, which the caller keeps or puts in place, if a package has
 * replaced the file, or if its kernel has been removed. Otherwise it is kept under another name.
 */
static void drop_backup(struct transaction *tx, const char *path, struct bytes preserved)
{
	struct bytes backup = sysroot_read(with_suffix(path, ORIG_SUFFIX));

	if (backup.size && !bytes_equal(backup, preserved) && !kernel_is_gone(path) &&
	    !is_packaged(path))
		save_copy(tx, path, REPLACED_SUFFIX, backup);
	stage(tx, with_suffix(path, ORIG_SUFFIX), NO_BYTES);
}

/* An overlay of ours is not made from the file that it replaces, so it needs no original. */
bool can_replace(struct transaction *tx, const struct managed_file *file)
{
	if (file->is_original_lost && !is_overlay_file(file->path))
		return error_set(&sysroot.error,
				 "the backup of %s is missing or damaged. Reinstall the package that has this file, or put its original back",
				 file->path);
	if (file->state == FILE_EDITED)
		return error_set(&sysroot.error,
				 "%s was edited or damaged after it was installed. Run \"auo-panel uninstall\", which saves it as %s%s, make your edit in the original file, and run install again",
				 file->path, base_name(file->path), EDITED_SUFFIX);

	return true;
}

/* Replaces a copy of another file, whose backup also holds the original of this file. */
void replace_without_backup(struct transaction *tx, const struct managed_file *file,
			    struct bytes content)
{
	manifest_add(tx, file->original.data ? ENTRY_REPLACED : ENTRY_CREATED, file->path,
		     hash_of(content), hash_of(file->original));
	drop_backup(tx, file->path, file->original);
	stage(tx, file->path, content);
}

bool replace_with_backup(struct transaction *tx, const struct managed_file *file,
			 struct bytes content)
{
	if (!can_replace(tx, file))
		return false;

	if (!sysroot_exists(sibling_path(file->path, ".")))
		stage(tx, sibling_path(file->path, CREATED_MARKER), bytes_copy("", 0));
	replace_without_backup(tx, file, content);
	stage(tx, with_suffix(file->path, ORIG_SUFFIX), file->original);

	return !sysroot_failed();
}

/*
 * Returns false, and stages nothing, for a DTB whose original is lost: a DTB with the panel is
 * better than none. An overlay is then only removed.
 */
bool restore_original(struct transaction *tx, const struct managed_file *file)
{
	const char *path = file->path;

	if (file->is_original_lost && !is_overlay_file(path) && sysroot_exists(path))
		return false;

	if (file->state == FILE_EDITED)
		save_copy(tx, path, EDITED_SUFFIX, sysroot_read(path));
	stage(tx, path, file->original);
	drop_backup(tx, path, file->original);
	manifest_forget(tx, path);
	if (sysroot_exists(sibling_path(path, CREATED_MARKER)))
		stage_pruning(tx, sibling_path(path, CREATED_MARKER));

	return true;
}

void restore_if_installed(struct transaction *tx, const char *path)
{
	struct managed_file file = inspect_file(tx, path);

	if (file.state == FILE_INSTALLED)
		restore_original(tx, &file);
}

/*
 * If the kernel or the directory of a listed file has been removed, removes what install left there
 * and returns true.
 */
bool forget_if_kernel_removed(struct transaction *tx, const char *path)
{
	struct managed_file file = { path };

	if (sysroot_exists(path) && is_overlay_file(path) && kernel_is_gone(path))
		file = inspect_file(tx, path);
	else if (staged_read(tx, path).data ||
		 (sysroot_exists(dir_of(path)) && !kernel_is_gone(path)))
		return false;

	restore_original(tx, &file);
	if (file.state == FILE_INSTALLED && !file.original.data)
		stage_pruning(tx, path);
	if (exists_with_suffix(path, ORIG_SUFFIX))
		stage_pruning(tx, with_suffix(path, ORIG_SUFFIX));

	return true;
}
