// SPDX-License-Identifier: GPL-2.0-only
/* Getting a device tree from a blob or from sysfs, and naming what is none. */

#include <errno.h>
#include <fts.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tree/tree.h"

/* A folder's properties must go in before its nodes. */
static int files_first(const FTSENT **a, const FTSENT **b)
{
	return ((*a)->fts_info == FTS_D) - ((*b)->fts_info == FTS_D) ?:
	       strcmp((*a)->fts_name, (*b)->fts_name);
}

/* Returns libfdt's error, or 1 after a complaint. */
static int add_entry(void *fdt, const FTSENT *entry)
{
	size_t size;
	u8 *value;
	int ret;

	if (entry->fts_info == FTS_D)
		return fdt_begin_node(fdt, entry->fts_level ? entry->fts_name : "");
	if (entry->fts_info == FTS_DP)
		return fdt_end_node(fdt);
	if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_NS)
		return complain(entry->fts_path, "%s: this user may not read the tree; try sudo",
				strerror(entry->fts_errno));

	/* The kernel hides these secrets, and makes up the name. */
	if (entry->fts_info != FTS_F || matches(entry->fts_name, "security-*|name"))
		return 0;

	value = read_input(entry->fts_path, TREE_SIZE_LIMIT, &size);
	ret = value ? fdt_property(fdt, entry->fts_name, value, size) : 1;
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

	if (ret < 0)
		complain(path, "not a device tree within the limit of %d bytes: %s",
			 TREE_SIZE_LIMIT, fdt_strerror(ret));
	free(fdt);

	return NULL;
}

/* Of a file over the limit, enough is read for tree_load() to say what it is. */
void *tree_read(const char *path, size_t *size)
{
	struct stat st;

	if (!path && access(RUNNING_TREE, F_OK) && errno == ENOENT) {
		complain(RUNNING_TREE, "this machine runs without a device tree; name a .dtb file");
		return NULL;
	}

	path = path ?: RUNNING_TREE;
	if (!stat(path, &st) && S_ISDIR(st.st_mode))
		return read_folder(path, size);

	return read_start(path, TREE_SIZE_LIMIT, size);
}

#define FIT_ADVICE "this is a FIT image, which holds device trees; take one out with dumpimage"

static const char *other_format(const void *blob, size_t size)
{
	static const struct {
		const char *magic, *advice;
	} formats[] = {
		{ "\x1f\x8b", "this is compressed with gzip; unpack it with gunzip or zcat first" },
		{ "\xfd\x37zXZ", "this is compressed with xz; unpack it first" },
		{ "\x28\xb5\x2f\xfd", "this is compressed with zstd; unpack it first" },
		{ "\x27\x05\x19\x56", "this is a U-Boot uImage; take the tree out with dumpimage" },
		{ "\xd7\xb7\xab\x1e",
		  "this is an Android table of trees; take one out with mkdtboimg" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (size >= strlen(formats[i].magic) &&
		    !memcmp(blob, formats[i].magic, strlen(formats[i].magic)))
			return formats[i].advice;

	/* One with a kernel in it is too large to load, so look for the start of its node. */
	if (size > TREE_SIZE_LIMIT && fdt_magic(blob) == FDT_MAGIC &&
	    memmem(blob, 4096, "\0\0\0\1images", 11))
		return FIT_ADVICE;

	return NULL;
}

static bool blob_is_sound(struct tree *t, const void *blob, size_t size)
{
	const char *other = other_format(blob, size);
	int ret;

	if (other)
		return refuse(t, "%s", other);
	if (!size)
		return refuse(t, "it is empty");
	if (size > TREE_SIZE_LIMIT)
		return refuse(t, "too large: over the limit of %d bytes", TREE_SIZE_LIMIT);
	if (size < sizeof(struct fdt_header) || fdt_magic(blob) != FDT_MAGIC)
		return refuse(t, "not a compiled device tree; dtc makes one from source");
	if (fdt_totalsize(blob) > size)
		return refuse(t, "too short: %zu bytes, its header says %u", size,
			      fdt_totalsize(blob));
	if (fdt_version(blob) < 17)
		return refuse(t, "its format is version %u, must be 17", fdt_version(blob));
	if ((fdt_off_dt_struct(blob) | fdt_off_mem_rsvmap(blob) / 2) % 4)
		return refuse(t, "a damaged device tree: its blocks are not aligned");

	ret = fdt_check_full(blob, size);

	return !ret || refuse(t, "a damaged device tree: %s", fdt_strerror(ret));
}

static void load_properties(struct node *node, int offset)
{
	const void *fdt = node->tree->fdt;
	struct property *property;
	int at;

	fdt_for_each_property_offset(at, fdt, offset) {
		const char *name;
		int len;
		const void *data = fdt_getprop_by_offset(fdt, at, &name, &len);

		if (!data || len < 0)
			continue;

		property = property_append(node, name);
		property->data = data;
		property->len = len;
	}

	node_index(node, node_cell(node, "phandle", 0, node_cell(node, "linux,phandle", 0, 0)));
}

static bool is_board(struct tree *t)
{
	bool overlay = node_child(t->root, "__fixups__");

	for_each_child(fragment, t->root)
		overlay |= !!node_child(fragment, "__overlay__");
	if (overlay)
		return refuse(t,
			      "this is an overlay, not a board's tree; apply it to one with fdtoverlay first");

	return !node_child(t->root, "images") || node_has(t->root, "compatible") ||
	       refuse(t, FIT_ADVICE);
}

/* @t must be zeroed, and freed whatever this returns. @blob must outlast it. */
bool tree_load(struct tree *t, const void *blob, size_t size)
{
	struct node *parents[TREE_DEPTH_LIMIT + 2] = { };
	int depth = 0;

	if (!blob_is_sound(t, blob, size))
		return false;

	t->fdt = blob;
	for (int at = 0; at >= 0 && depth >= 0; at = fdt_next_node(blob, at, &depth)) {
		const char *name = fdt_get_name(blob, at, NULL);

		if (!name)
			return refuse(t, "a damaged device tree: it has no root");
		if (depth > TREE_DEPTH_LIMIT)
			return refuse(t, "nested too deep: over the limit of %d levels",
				      TREE_DEPTH_LIMIT);

		parents[depth + 1] = node_append(t, parents[depth], name);
		load_properties(parents[depth + 1], at);
	}

	return is_board(t);
}
