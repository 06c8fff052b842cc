// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writing the staged changes. If one change fails, all are rolled back. The order ensures that a
 * killed run loses nothing, and can be repeated or undone.
 */

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "install/transaction.h"

/* The order in which the changes are made */
enum step {
	WRITE_SAVED_COPIES, WRITE_BACKUPS, CHANGE_FILES, REMOVE_BACKUPS, CHANGE_SAVED_CONFIG,
	CHANGE_MANIFEST,
};

static enum step step_of(const struct staged_change *change)
{
	const char *name = base_name(change->path);

	if (strstr(name, EDITED_SUFFIX) || strstr(name, REPLACED_SUFFIX))
		return WRITE_SAVED_COPIES;
	if (ends_with_nocase(name, ORIG_SUFFIX) || !strcmp(name, CREATED_MARKER))
		return change->after.data ? WRITE_BACKUPS : REMOVE_BACKUPS;
	if (!strcmp(name, base_name(MANIFEST)))
		return CHANGE_MANIFEST;

	/* Write the saved configuration late, so that no hook completes an interrupted install. */
	return strcmp(name, base_name(SAVED_CONFIG)) ? CHANGE_FILES : CHANGE_SAVED_CONFIG;
}

static void prune(const char *path)
{
	do {
		path = dir_of(path);
	} while (!glob_match(path, "/boot|/etc|/usr/lib|*/lib/modules|*/lib/firmware") && *path &&
		 !rmdir(sysroot_real_path(path)));
}

static const char *temporary(const char *real)
{
	return arena_printf("%s" TEMP_SUFFIX, real);
}

/* Renames the temporary file over @real, or removes @real if @content has no data. */
static bool put_in_place(const char *real, struct bytes content)
{
	int dir;

	if (content.data ? rename(temporary(real), real) : unlink(real) && errno != ENOENT)
		return sysroot_file_error(real);

	/* Sync the directory, so that the order of the changes survives a power failure. */
	dir = open(dir_of(real), O_RDONLY | O_DIRECTORY);
	if (dir >= 0) {
		fsync(dir);
		close(dir);
	}

	return true;
}

static bool write_now(const char *real, struct bytes content)
{
	bool done;

	if (content.data)
		mkdir(dir_of(real), 0755);
	if (content.data && !write_temp_file(real, content))
		done = sysroot_file_error(real);
	else
		done = put_in_place(real, content);
	unlink(temporary(real));

	return done;
}

static bool write_journal(struct transaction *tx)
{
	return write_now(sysroot_real_path(MANIFEST), manifest_text(tx, true));
}

/* Removes the temporary files and the empty directories that the journal on disk lists. */
static void clean_up(void)
{
	struct bytes journal;

	sysroot.cache = NULL;
	journal = sysroot_read(MANIFEST);
	for_each_line(line, journal) {
		const char *path = strchr(line.text, '/');

		if (glob_match(line.text, "changing /*|pruning /*") &&
		    strcmp(path, sysroot_resolve(MANIFEST)) &&
		    !unlink(temporary(sysroot_real_path(path))) && kernel_is_gone(path))
			prune(path);
	}
	for_each_line(line, journal)
		if (starts_with(line.text, "pruning /"))
			prune(skip_prefix(line.text, "pruning "));
}

/* Cleans up after a run that failed or was killed. */
void transaction_remove_leftovers(void)
{
	unlink(temporary(sysroot_real_path(MANIFEST)));
	clean_up();
}

/* Undoes the changes in reverse order. If that fails too, the journal stays for the next run. */
static void roll_back(struct transaction *tx)
{
	const struct staged_change *manifest = *find_change(tx, MANIFEST);

	for (struct staged_change *c = tx->changes; c; c = c->next)
		unlink(temporary(c->real));

	for (int step = CHANGE_SAVED_CONFIG; step >= 0; step--)
		for_each_change(c, tx)
			if (c->done && (int)step_of(c) == step && !write_now(c->real, c->before))
				return;

	clean_up();
	write_now(manifest->real, manifest->before);
}

/* All temporary files are written first, so a full disk causes an error before any change. */
static bool make_changes(struct transaction *tx)
{
	const struct staged_change *manifest = *find_change(tx, MANIFEST);

	for (struct staged_change *c = tx->changes; c; c = c->next) {
		if (!c->after.data || (c != manifest && bytes_equal(c->before, c->after)))
			continue;

		if (mkdir(dir_of(c->real), 0755) && errno != EEXIST)
			return sysroot_file_error(dir_of(c->real));
		if (!write_temp_file(c->real, c->after))
			return sysroot_file_error(c->real);
	}

	for (enum step step = 0; step < CHANGE_MANIFEST; step++) {
		for_each_change(c, tx) {
			if (step_of(c) != step)
				continue;

			c->done = put_in_place(c->real, c->after);
			if (!c->done)
				return false;
		}
	}

	/* The manifest replaces the journal last, when nothing is left that the journal lists. */
	clean_up();

	return put_in_place(manifest->real, manifest->after);
}

bool transaction_commit(struct transaction *tx, bool dry_run)
{
	sigset_t all, old;

	stage(tx, MANIFEST, manifest_text(tx, false));
	if (dry_run || sysroot_failed() || !next_change(tx->changes))
		return !sysroot_failed();

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &old);
	if (write_journal(tx) && !make_changes(tx))
		roll_back(tx);
	sigprocmask(SIG_SETMASK, &old, NULL);
	sysroot.cache = NULL;

	return !sysroot_failed();
}

/* Undoes a commit. */
void transaction_revert(struct transaction *tx)
{
	if (next_change(tx->changes) && write_journal(tx))
		roll_back(tx);
	sysroot.cache = NULL;
}

/* Reads each file again, to see whether any differs from what it was before this run. */
bool transaction_changed_disk(struct transaction *tx)
{
	sysroot.cache = NULL;
	for (struct staged_change *c = tx->changes; c; c = c->next)
		if (!bytes_equal(c->before, sysroot_read(c->path)))
			return true;

	return false;
}

/* Returns the number of changes. */
int transaction_print(struct transaction *tx, bool done)
{
	static const char * const verbs[2][2] = {
		{ "Would remove", "Would write" }, { "Removed", "Wrote" },
	};
	int count = 0;

	for_each_change(c, tx) {
		printf("%s %s", verbs[done][!!c->after.data], c->real);
		if (strstr(base_name(c->path), EDITED_SUFFIX))
			puts(", which keeps what was changed in the installed file");
		else if (strstr(base_name(c->path), REPLACED_SUFFIX))
			puts(", which keeps a backup that was damaged, or whose file was replaced");
		else
			putchar('\n');
		count++;
	}
	fflush(stdout);

	return count;
}
