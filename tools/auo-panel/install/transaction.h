/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Changing the target's files. Changes are staged in memory and then written together, and the
 * manifest records them. The manifest alone says which files are ours.
 */

#ifndef TRANSACTION_H
#define TRANSACTION_H

#include "install/sysroot.h"

#define SAVED_CONFIG	"/etc/auo-panel.conf"
#define MANIFEST	"/etc/auo-panel.files"
/* The backup of a replaced file */
#define ORIG_SUFFIX	".auo-orig"
/* An installed file that the user edited, and a backup that could not be put back */
#define EDITED_SUFFIX	".auo-edited"
#define REPLACED_SUFFIX	".auo-replaced"
/* Marks a directory that install created */
#define CREATED_MARKER	".auo-made"
/* A property in each DTB that install writes, which survives the user's edits of that file */
#define INSTALLED_MARK	"written-by-install"

/* With @prune, removing the file also removes the directories that become empty. */
struct staged_change {
	struct staged_change *next;
	const char *path, *real;
	struct bytes before, after;
	bool prune, done;
};

/**
 * enum entry_kind - What install did to a file
 * @ENTRY_REPLACED: It replaced the file
 * @ENTRY_CREATED: It created the file
 * @ENTRY_EDITED: It added lines or words to the bootloader's settings in the file
 * @ENTRY_USERS_LINE: It found a line of the user's in the file that looks like one of ours
 */
enum entry_kind { ENTRY_REPLACED, ENTRY_CREATED, ENTRY_EDITED, ENTRY_USERS_LINE };

/**
 * struct manifest_entry - One line of the manifest
 * @next: The next older entry
 * @path: The file, with symbolic links resolved
 * @written: The hash of what install wrote, or of the user's line
 * @original: The hash of the file that was replaced, or 0 if that is not known
 * @is_obsolete: The entry describes the disk only until the staged changes are written
 */
struct manifest_entry {
	struct manifest_entry *next;
	enum entry_kind kind;
	const char *path;
	u64 written, original;
	bool is_obsolete;
};

/**
 * struct transaction - The changes of one command
 * @changes: The staged changes, in order
 * @manifest: The entries of MANIFEST and those that this run adds, with the newest first
 */
struct transaction {
	struct staged_change *changes;
	struct manifest_entry *manifest;
};

#define for_each_change(c, tx) \
	for (struct staged_change *c = next_change((tx)->changes); c; c = next_change(c->next))
#define for_each_entry(e, tx) for (struct manifest_entry *e = (tx)->manifest; e; e = e->next)

/* stage.c */
struct staged_change *next_change(struct staged_change *change);
struct staged_change **find_change(struct transaction *tx, const char *path);
struct bytes staged_read(struct transaction *tx, const char *path);
void stage(struct transaction *tx, const char *path, struct bytes content);
void stage_pruning(struct transaction *tx, const char *path);
struct transaction transaction_copy(const struct transaction *tx);

/* commit.c */
bool transaction_commit(struct transaction *tx, bool dry_run);
void transaction_revert(struct transaction *tx);
void transaction_remove_leftovers(void);
bool transaction_changed_disk(struct transaction *tx);
int transaction_print(struct transaction *tx, bool done);

/* manifest.c */
u64 hash_of(struct bytes content);
bool manifest_load(struct transaction *tx);
void manifest_add(struct transaction *tx, enum entry_kind kind, const char *path, u64 written,
		  u64 original);
void manifest_forget(struct transaction *tx, const char *path);
const struct manifest_entry *manifest_find(struct transaction *tx, enum entry_kind kind,
					   const char *path);
struct string_list *manifest_files(struct transaction *tx);
void manifest_adopt_copy(struct transaction *tx, const char *path);
struct bytes manifest_text(struct transaction *tx, bool is_journal);

static inline bool is_file_entry(const struct manifest_entry *entry)
{
	return entry->kind == ENTRY_REPLACED || entry->kind == ENTRY_CREATED;
}

/* backup.c */
enum file_state { FILE_UNMANAGED, FILE_INSTALLED, FILE_EDITED };

/**
 * struct managed_file - A file on disk, as the manifest explains it
 * @path: The file, with symbolic links resolved
 * @state: Whose content it has. An installed file that was deleted still counts as installed.
 * @original: The verified content from before install. It has no data if there was no file.
 * @original_hash: The hash that the manifest has for the original
 * @is_original_lost: There was a file, and its backup is missing or damaged
 */
struct managed_file {
	const char *path;
	enum file_state state;
	struct bytes original;
	u64 original_hash;
	bool is_original_lost;
};

bool is_overlay_file(const char *path);
struct managed_file inspect_file(struct transaction *tx, const char *path);
bool can_replace(struct transaction *tx, const struct managed_file *file);
bool replace_with_backup(struct transaction *tx, const struct managed_file *file,
			 struct bytes content);
void replace_without_backup(struct transaction *tx, const struct managed_file *file,
			    struct bytes content);
bool restore_original(struct transaction *tx, const struct managed_file *file);
void restore_if_installed(struct transaction *tx, const char *path);
bool forget_if_kernel_removed(struct transaction *tx, const char *path);

#endif /* TRANSACTION_H */
