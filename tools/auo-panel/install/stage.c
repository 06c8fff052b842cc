// SPDX-License-Identifier: GPL-2.0-only
/*
 * Changes to a system's files. If one fails, none is made. They are made in such an order that
 * a killed run loses nothing, and can be repeated or undone.
 */

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "install/install.h"

/* With @prune, the folders that its removal leaves empty go too. */
struct staged {
	struct staged *next;
	const char *path, *real;
	struct bytes before, after;
	bool prune, done;
};

/* The order in which the changes are made */
enum step {
	WRITE_SAVED_COPIES, WRITE_BACKUPS, WRITE_OUR_COPIES, CHANGE_FILES, REMOVE_OUR_COPIES,
	REMOVE_BACKUPS, CHANGE_WISH, CHANGE_RECORD,
};

#define for_each_change(c, site) \
	for (struct staged *c = next_change((site)->changes); c; c = next_change(c->next))

static struct staged *next_change(struct staged *change)
{
	while (change && bytes_equal(change->before, change->after))
		change = change->next;

	return change;
}

static struct staged **find_change(struct site *site, const char *path)
{
	struct staged **change = &site->changes;

	path = site_resolve(site, path);
	while (*change && strcmp((*change)->path, path))
		change = &(*change)->next;

	return change;
}

struct bytes site_read(struct site *site, const char *path)
{
	struct staged *change = *find_change(site, path);

	return change ? change->after : site_read_disk(site, path);
}

void site_stage(struct site *site, const char *path, struct bytes content)
{
	struct staged **change = find_change(site, path);

	if (!*change) {
		*change = tree_alloc(&site->arena, sizeof(**change));
		(*change)->path = site_resolve(site, path);
		(*change)->real = site_real(site, path);
		(*change)->before = site_read_disk(site, path);
	}
	(*change)->after = content;
}

/* To put in place of site->changes later, which drops what was staged in between */
struct staged *site_copy_changes(struct site *site)
{
	struct staged *copy = site->changes;

	for (struct staged **c = &copy; *c; c = &(*c)->next)
		*c = memcpy(tree_alloc(&site->arena, sizeof(**c)), *c, sizeof(**c));

	return copy;
}

/* Remove a file, and the folders that were there only for it. */
void site_stage_pruning(struct site *site, const char *path)
{
	site_stage(site, path, (struct bytes){ });
	(*find_change(site, path))->prune = true;
}

static enum step step_of(const struct staged *change)
{
	const char *name = basename(change->path);

	if (strstr(name, EDITED_AS) || strstr(name, REPLACED_AS))
		return WRITE_SAVED_COPIES;
	if (ends_with(name, KEPT) || !strcmp(name, MADE))
		return change->after.data ? WRITE_BACKUPS : REMOVE_BACKUPS;
	if (ends_with(name, WRITTEN_AS))
		return change->after.data ? WRITE_OUR_COPIES : REMOVE_OUR_COPIES;
	if (!strcmp(name, basename(RECORD_FILE)))
		return CHANGE_RECORD;

	/* No hook is to carry out an install that was cut off. */
	return strcmp(name, basename(WISH_FILE)) ? CHANGE_FILES : CHANGE_WISH;
}

static void prune(struct site *site, const char *path)
{
	do {
		path = folder_of(site, path);
	} while (!matches(path, "/boot|/etc|/usr/lib|*/lib/modules|*/lib/firmware") && *path &&
		 !rmdir(site_real(site, path)));
}

static bool fail(struct site *site, const char *real)
{
	return site_fail(site, "%s: %s%s", real, strerror(errno),
			 errno == EACCES ? "; try sudo" : "");
}

static const char *temporary(struct site *site, const char *real)
{
	return site_printf(site, "%s" BESIDE, real);
}

/* Rename what was written beside a file over it, or without @content remove the file. */
static bool put_in_place(struct site *site, const char *real, struct bytes content)
{
	int folder;

	if (content.data ? rename(temporary(site, real), real) : unlink(real) && errno != ENOENT)
		return fail(site, real);

	/* The order must outlast a pulled plug, as the file's content does. */
	folder = open(folder_of(site, real), O_RDONLY | O_DIRECTORY);
	if (folder >= 0) {
		fsync(folder);
		close(folder);
	}

	return true;
}

static bool write_now(struct site *site, const char *real, struct bytes content)
{
	bool done;

	if (content.data)
		mkdir(folder_of(site, real), 0755);
	done = content.data && !write_beside(real, content.data, content.size) ?
	       fail(site, real) : put_in_place(site, real, content);
	unlink(temporary(site, real));

	return done;
}

/* Until the changes are made, the record has their old and new hashes, and names each file. */
static bool announce(struct site *site)
{
	struct bytes known = record_text(site, false), text;
	FILE *out = must(open_memstream(&text.data, &text.size));
	bool done;

	fputs(known.data ?: "", out);
	for_each_change(c, site)
		if (is_one_line(c->path))
			fprintf(out, "%s %s\n", c->prune || ends_with(c->path, MADE) ? "pruning" :
				"changing", c->path);
	fclose(out);
	done = write_now(site, site_real(site, RECORD_FILE), text);
	free(text.data);

	return done;
}

/* Remove the temporary files and empty directories of a run that failed or was killed */
void site_remove_leftovers(struct site *site)
{
	struct bytes record;

	site->cache = NULL;
	record = site_read_disk(site, RECORD_FILE);
	unlink(temporary(site, site_real(site, RECORD_FILE)));
	for (struct staged *c = site->changes; c; c = c->next)
		unlink(temporary(site, c->real));

	for_each_line(line, site, record) {
		const char *path = after(line.text, "changing ") ?: after(line.text, "pruning ");

		if (path && *path == '/' && !unlink(temporary(site, site_real(site, path))) &&
		    kernel_is_gone(site, path))
			prune(site, path);
	}
	for_each_line(line, site, record)
		if (after(line.text, "pruning /"))
			prune(site, after(line.text, "pruning "));
}

/* Put back what was changed, in the opposite order. */
static void roll_back(struct site *site)
{
	for (int step = CHANGE_WISH; step >= 0; step--) {
		for_each_change(c, site) {
			if (c->done && (int)step_of(c) == step &&
			    !write_now(site, c->real, c->before))
				return;
		}
	}
}

/* The record comes last, once nothing is left that it would have to name. */
static void finish(struct site *site, bool undone)
{
	const struct staged *record = *find_change(site, RECORD_FILE);

	site_remove_leftovers(site);
	write_now(site, record->real, undone ? record->before : record->after);
	site->cache = NULL;
}

/* Call this once all else is staged. */
void site_stage_record(struct site *site)
{
	site_stage(site, RECORD_FILE, record_text(site, true));
}

/* Everything is written beside its place first, so a full disk stops it before any change. */
static bool make_changes(struct site *site)
{
	for_each_change(c, site) {
		if (!c->after.data || step_of(c) == CHANGE_RECORD)
			continue;

		if (mkdir(folder_of(site, c->real), 0755) && errno != EEXIST)
			return fail(site, folder_of(site, c->real));
		if (!write_beside(c->real, c->after.data, c->after.size))
			return fail(site, c->real);
	}

	for (enum step step = 0; step < CHANGE_RECORD; step++) {
		for_each_change(c, site) {
			if (step_of(c) != step)
				continue;

			c->done = put_in_place(site, c->real, c->after);
			if (!c->done)
				return false;
		}
	}

	return true;
}

bool site_commit(struct site *site)
{
	sigset_t all, old;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &old);
	if (!next_change(site->changes)) {
		site_remove_leftovers(site);
	} else if (announce(site)) {
		if (!make_changes(site))
			roll_back(site);
		finish(site, site_failed(site));
	}
	sigprocmask(SIG_SETMASK, &old, NULL);

	return !site_failed(site);
}

/* Undo a commit. */
void site_revert(struct site *site)
{
	announce(site);
	roll_back(site);
	finish(site, true);
}

/* Returns how many there are. */
int site_tell_changes(struct site *site, bool done)
{
	static const char * const verbs[2][2] = {
		{ "Would remove", "Would write" }, { "Removed", "Wrote" },
	};
	int count = 0;

	for_each_change(c, site) {
		printf("%s %s\n", verbs[done][!!c->after.data], c->real);
		count++;
	}

	return count;
}
