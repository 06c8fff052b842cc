// SPDX-License-Identifier: GPL-2.0-only
/* Finding out from the manifest and from dpkg what has happened to a file since install. */

#include "install/transaction.h"

bool is_overlay_file(const char *path)
{
	return ends_with_nocase(path, ".dtbo");
}

/* Whether the file has the checksum that dpkg knows for it */
bool is_packaged(const char *path)
{
	/* A package may still spell /usr/lib as /lib. */
	static const char script[] =
		"query() { dpkg-query --root=\"$0/\" \"$@\"; }\n"
		"owner=$(query -S \"$1\" || query -S \"${1#/usr}\") || exit 2\n"
		"sums=$(query --control-show \"${owner%%: *}\" md5sums) || exit 2\n"
		"echo \"$sums\" | grep -qxF \"$(md5sum <\"$0$1\" | cut -c-34)${owner#*: /}\"";
	const char * const words[6] = { "sh", "-c", script, sysroot.root, sysroot_resolve(path) };

	return sysroot_exists(path) && !run_program(words, true);
}

/* Returns @file or its backup, whichever has @hash. */
static struct bytes read_verified(const char *file, u64 hash)
{
	struct bytes none = { }, content;

	if (!file || !hash)
		return none;

	content = sysroot_read(with_suffix(file, ORIG_SUFFIX));
	if (hash_of(content) != hash)
		content = sysroot_read(file);

	return hash_of(content) == hash ? content : none;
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

/* Sets *@is_unchanged if the file has a content that install wrote. */
static enum file_state state_of(struct transaction *tx, const char *path, struct bytes now,
				bool *is_unchanged)
{
	bool is_listed = false, is_original = false;
	u64 hash = hash_of(now);

	for_each_entry(entry, tx) {
		if (!describes(entry, path))
			continue;

		is_listed = true;
		*is_unchanged |= hash && entry->written == hash;
		is_original |= hash && entry->original == hash;
	}

	if (*is_unchanged || (is_listed && !now.data))
		return FILE_INSTALLED;
	if (!is_listed || is_original)
		return FILE_UNMANAGED;

	/* A sound device tree with nothing of ours in it is simply another file. */
	if (is_dtb(now) && !bytes_contain(now, "panel-auo") && !bytes_contain(now, INSTALLED_MARK))
		return FILE_UNMANAGED;

	return is_packaged(path) ? FILE_UNMANAGED : FILE_EDITED;
}

/* This looks at the disk, so what is staged does not change the result. */
struct managed_file inspect_file(struct transaction *tx, const char *path)
{
	struct managed_file file = { sysroot_resolve(path) };
	struct bytes now = sysroot_read(path);
	bool is_unchanged = false;
	u64 hash = hash_of(now);

	file.state = state_of(tx, file.path, now, &is_unchanged);
	if (file.state == FILE_UNMANAGED) {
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
