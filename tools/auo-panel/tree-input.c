// SPDX-License-Identifier: GPL-2.0-only
/* Getting a device tree that is safe to walk, from a blob or from sysfs. */

#include <errno.h>
#include <fts.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "tree.h"

/* A folder's properties must go in before its nodes. */
static int files_first(const FTSENT **a, const FTSENT **b)
{
	return ((*a)->fts_info == FTS_D) - ((*b)->fts_info == FTS_D) ?:
	       strcmp((*a)->fts_name, (*b)->fts_name);
}

static int add_entry(void *fdt, const FTSENT *entry)
{
	size_t size;
	u8 *value;
	int ret;

	if (entry->fts_info == FTS_D)
		return fdt_begin_node(fdt, entry->fts_level ? entry->fts_name : "");
	if (entry->fts_info == FTS_DP)
		return fdt_end_node(fdt);

	/* The kernel hides a few properties that hold secrets. */
	if (entry->fts_info != FTS_F || !(entry->fts_statp->st_mode & 0004))
		return 0;

	value = read_input(entry->fts_path, TREE_SIZE_LIMIT, &size);
	ret = value ? fdt_property(fdt, entry->fts_name, value, size) : -FDT_ERR_BADVALUE;
	free(value);

	return ret;
}

/* Unlike the blob that was booted, the folder shows overlays applied since. */
static void *read_folder(const char *path, size_t *size)
{
	char * const roots[] = { (char *)path, NULL };
	FTS *walk = must(fts_open(roots, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, files_first));
	void *fdt = must(malloc(TREE_SIZE_LIMIT));
	int ret = fdt_create(fdt, TREE_SIZE_LIMIT) ?: fdt_finish_reservemap(fdt);
	FTSENT *entry;

	while (!ret && (entry = fts_read(walk)))
		ret = add_entry(fdt, entry);
	fts_close(walk);

	ret = ret ?: fdt_finish(fdt);
	if (!ret) {
		*size = fdt_totalsize(fdt);
		return fdt;
	}

	complain(path, "not a device tree within the limit of %d bytes: %s", TREE_SIZE_LIMIT,
		 fdt_strerror(ret));
	free(fdt);

	return NULL;
}

void *tree_read(const char *path, size_t *size)
{
	struct stat st;

	if (!stat(path, &st) && S_ISDIR(st.st_mode))
		return read_folder(path, size);

	return read_input(path, TREE_SIZE_LIMIT, size);
}

bool tree_accept(struct tree *t, const void *blob, size_t size)
{
	int node = 0, depth = 0, ret;

	if (!size)
		refuse(t, "it is empty");
	else if (size < sizeof(struct fdt_header) || fdt_magic(blob) != FDT_MAGIC)
		refuse(t, "not a compiled device tree; dtc makes one from source");
	else if (fdt_totalsize(blob) > size)
		refuse(t, "too short: %zu bytes, its header says %u", size, fdt_totalsize(blob));
	else if (fdt_version(blob) < 17)
		refuse(t, "its format is version %u, must be 17", fdt_version(blob));
	else if ((fdt_off_dt_struct(blob) | fdt_off_mem_rsvmap(blob) / 2) % 4)
		refuse(t, "a damaged device tree: its blocks are not aligned");
	if (t->refusal[0])
		return false;

	ret = fdt_check_full(blob, size);
	if (ret) {
		refuse(t, "a damaged device tree: %s", fdt_strerror(ret));
		return false;
	}

	while (node >= 0 && depth >= 0 && depth <= TREE_DEPTH_LIMIT)
		node = fdt_next_node(blob, node, &depth);
	if (depth > TREE_DEPTH_LIMIT)
		refuse(t, "nested too deep: over the limit of %d levels", TREE_DEPTH_LIMIT);
	else if (fdt_path_offset(blob, "/__fixups__") >= 0)
		refuse(t, "this is an overlay; apply it to the board's tree with fdtoverlay first");

	t->fdt = blob;

	return !t->refusal[0];
}
