// SPDX-License-Identifier: GPL-2.0-only
/* Changes to a system's files, held in memory until commit.c writes them. */

#include "install/transaction.h"

struct staged_change *next_change(struct staged_change *change)
{
	while (change && bytes_equal(change->before, change->after))
		change = change->next;

	return change;
}

struct staged_change **find_change(struct transaction *tx, const char *path)
{
	struct staged_change **change = &tx->changes;

	path = sysroot_resolve(path);
	while (*change && strcmp((*change)->path, path))
		change = &(*change)->next;

	return change;
}

/* Unlike sysroot_read(), this sees the staged changes. */
struct bytes staged_read(struct transaction *tx, const char *path)
{
	struct staged_change *change = *find_change(tx, path);

	return change ? change->after : sysroot_read(path);
}

/* If @content has no data, the file is removed. */
void stage(struct transaction *tx, const char *path, struct bytes content)
{
	struct staged_change **change = find_change(tx, path);

	if (!*change) {
		*change = arena_alloc(sizeof(**change));
		(*change)->path = sysroot_resolve(path);
		(*change)->real = sysroot_real_path(path);
		(*change)->before = sysroot_read(path);
	}
	(*change)->after = content;
}

/* Stages the removal of a file, and of the directories that become empty. */
void stage_pruning(struct transaction *tx, const char *path)
{
	stage(tx, path, NO_BYTES);
	(*find_change(tx, path))->prune = true;
}

/* What is staged in the copy does not reach @tx. */
struct transaction transaction_copy(const struct transaction *tx)
{
	struct transaction copy = *tx;

	for (struct staged_change **c = &copy.changes; *c; c = &(*c)->next)
		*c = arena_copy(*c, sizeof(**c));
	for (struct manifest_entry **e = &copy.manifest; *e; e = &(*e)->next)
		*e = arena_copy(*e, sizeof(**e));

	return copy;
}
