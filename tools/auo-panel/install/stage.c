// SPDX-License-Identifier: GPL-2.0-only
/* Changes to a system's files, which are written all or not at all. */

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
	bool prune;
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

/* Remove a file, and the folders that were there only for it. */
void site_stage_pruning(struct site *site, const char *path)
{
	site_stage(site, path, (struct bytes){ });
	(*find_change(site, path))->prune = true;
}

static char *folder_of(struct site *site, const char *path)
{
	return site_printf(site, "%.*s", (int)(strrchr(path, '/') - path), path);
}

static void prune(struct site *site, const char *path)
{
	do {
		path = folder_of(site, path);
	} while (!matches(path, "/boot|/etc|/usr/lib|/usr/lib/modules|/lib/modules") && *path &&
		 !rmdir(site_real(site, path)));
}

static bool fail(struct site *site, const struct staged *change)
{
	return site_fail(site, "%s%s: %s%s", site->root, change->path, strerror(errno),
			 errno == EACCES ? "; try sudo" : "");
}

/* Put back what was changed before @end. */
static void roll_back(struct site *site, const struct staged *end)
{
	for_each_change(c, site) {
		if (c == end)
			break;
		if (c->before.data) {
			mkdir(folder_of(site, c->real), 0755);
			replace_file(c->real, c->before.data, c->before.size);
		} else {
			unlink(c->real);
		}
	}
}

static void clear_up(struct site *site)
{
	for_each_change(c, site)
		unlink(site_printf(site, "%s" BESIDE, c->real));
	for_each_change(c, site) {
		int folder = open(folder_of(site, c->real), O_RDONLY | O_DIRECTORY);

		/* A rename must outlast a pulled plug, as the file's content does. */
		if (folder >= 0) {
			fsync(folder);
			close(folder);
		}
		if (c->prune)
			prune(site, c->path);
	}
}

/* Everything is written beside its place first, so a full disk stops it before any change. */
bool site_commit(struct site *site)
{
	sigset_t all, old;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &old);
	for_each_change(c, site) {
		if (!c->after.data || site_failed(site))
			continue;

		c->prune = !mkdir(folder_of(site, c->real), 0755);
		if (!write_beside(c->real, c->after.data, c->after.size))
			fail(site, c);
	}

	for_each_change(c, site) {
		if (site_failed(site))
			break;
		if (c->after.data ? rename(site_printf(site, "%s" BESIDE, c->real), c->real) :
				    unlink(c->real)) {
			fail(site, c);
			roll_back(site, c);
		}
	}

	clear_up(site);
	sigprocmask(SIG_SETMASK, &old, NULL);

	return !site_failed(site);
}

/* Undo a commit. */
void site_revert(struct site *site)
{
	roll_back(site, NULL);
	clear_up(site);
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
