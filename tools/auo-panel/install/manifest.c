// SPDX-License-Identifier: GPL-2.0-only
/*
 * The manifest lists each file that install changed, with the hashes of what install wrote and of
 * the original. It is written before those files, so it also identifies them after a killed run.
 */

#include "install/transaction.h"

#define HEADER	"# The files that auo-panel install changed. Do not edit.\n"
#define VERSION	"version 2"

static const char * const kind_names[] = {
	[ENTRY_REPLACED] = "replaced", [ENTRY_CREATED] = "created", [ENTRY_EDITED] = "edited",
	[ENTRY_USERS_LINE] = "users-line",
};

/* FNV-1a, or 0 for a file that does not exist */
u64 hash_of(struct bytes content)
{
	u64 hash = 0xcbf29ce484222325;

	for (size_t i = 0; i < content.size; i++)
		hash = (hash ^ (u8)content.data[i]) * 0x100000001b3;

	return content.data ? hash : 0;
}

static struct manifest_entry *parse_entry(const char *text)
{
	struct manifest_entry *entry = arena_alloc(sizeof(*entry));
	char kind[16];
	int at = 0;

	if (sscanf(text, "%15s %16llx %16llx %n", kind, &entry->written, &entry->original,
		   &at) != 3 || text[at] != '/')
		return NULL;

	entry->path = sysroot_resolve(text + at);
	for (; entry->kind < ARRAY_SIZE(kind_names); entry->kind++)
		if (!strcmp(kind, kind_names[entry->kind]))
			return entry;

	return NULL;
}

/* Returns false if the manifest is missing, damaged or an earlier release's. */
bool manifest_load(struct transaction *tx)
{
	struct manifest_entry **end = &tx->manifest;
	bool has_version = false, is_damaged = false;

	for_each_line(line, sysroot_read(MANIFEST)) {
		*end = parse_entry(line.text);
		if (*end)
			end = &(*end)->next;
		else if (!strcmp(line.text, VERSION))
			has_version = true;
		else if (*line.text && !glob_match(line.text, "#*|changing /*|pruning /*"))
			is_damaged = true;
	}

	return has_version && !is_damaged;
}

/* Drops the file's entries, once the staged changes are written. */
void manifest_forget(struct transaction *tx, const char *path)
{
	path = sysroot_resolve(path);
	for_each_entry(entry, tx)
		entry->is_obsolete |= !strcmp(entry->path, path);
}

/* An entry for a whole file takes the place of that file's other entries. */
void manifest_add(struct transaction *tx, enum entry_kind kind, const char *path, u64 written,
		  u64 original)
{
	struct manifest_entry new = {
		.next = tx->manifest,
		.kind = kind,
		.path = sysroot_resolve(path),
		.written = written,
		.original = original,
	};

	if (!is_one_line(new.path))
		error_set(&sysroot.error,
			  "%s cannot be recorded in the manifest: the path has a control character, or ends in a space",
			  new.path);
	if (is_file_entry(&new))
		manifest_forget(tx, new.path);

	for_each_entry(entry, tx) {
		if (entry->kind == kind && entry->written == written &&
		    entry->original == original && !strcmp(entry->path, new.path)) {
			entry->is_obsolete = false;
			return;
		}
	}

	tx->manifest = arena_copy(&new, sizeof(new));
}

const struct manifest_entry *manifest_find(struct transaction *tx, enum entry_kind kind,
					   const char *path)
{
	path = sysroot_resolve(path);
	for_each_entry(entry, tx)
		if (entry->kind == kind && !entry->is_obsolete && !strcmp(entry->path, path))
			return entry;

	return NULL;
}

/* The files that install replaced or created */
struct string_list *manifest_files(struct transaction *tx)
{
	struct string_list *list = NULL;

	for_each_entry(entry, tx)
		if (is_file_entry(entry) && !entry->is_obsolete)
			list_append_once(&list, entry->path);

	return list;
}

/* Lists @path too, if another program has copied or moved one of our files of that name there. */
void manifest_adopt_copy(struct transaction *tx, const char *path)
{
	u64 hash = hash_of(sysroot_read(path));
	const struct manifest_entry *source = NULL;

	path = sysroot_resolve(path);
	for_each_entry(entry, tx) {
		if (!hash || entry->written != hash || !is_file_entry(entry) ||
		    strcmp(base_name(entry->path), base_name(path)))
			continue;
		if (!strcmp(entry->path, path))
			return;

		if (!source)
			source = entry;
	}

	if (source)
		manifest_add(tx, source->kind, path, hash, source->original);
}

/*
 * The journal, which is the manifest while the changes are in progress, also has the obsolete
 * entries, and lists every file that is being changed. The manifest has no data if it would be
 * empty and no saved configuration needs it.
 */
struct bytes manifest_text(struct transaction *tx, bool is_journal)
{
	bool is_needed = is_journal || staged_read(tx, SAVED_CONFIG).data;
	struct bytes text;
	FILE *out = bytes_open(&text);

	fputs(HEADER VERSION "\n", out);
	for_each_entry(entry, tx) {
		if (entry->is_obsolete && !is_journal)
			continue;

		fprintf(out, "%s %016llx %016llx %s\n", kind_names[entry->kind], entry->written,
			entry->original, entry->path);
		is_needed = true;
	}
	for_each_change(c, tx) {
		bool prunes = c->prune || ends_with_nocase(c->path, CREATED_MARKER);

		if (is_journal && is_one_line(c->path))
			fprintf(out, "%s %s\n", prunes ? "pruning" : "changing", c->path);
	}
	bytes_close(out, &text);

	return is_needed ? text : NO_BYTES;
}
