// SPDX-License-Identifier: GPL-2.0-only
/* Reading a device tree from a DTB or from sysfs, and recognising other file formats. */

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tree/tree.h"

/* These functions return 0, a libfdt error, or 1 after printing an error. */
static int add_node(void *fdt, const char *path, const char *name, int depth);

static int unreadable(const char *path)
{
	return print_error(path, "%s: permission is needed to read the device tree; try sudo",
			   strerror(errno));
}

static int add_entry(void *fdt, const char *dir, const char *name, bool wants_node, int depth)
{
	char path[PATH_MAX];
	struct stat st;
	struct bytes value;

	if (snprintf(path, sizeof(path), "%s/%s", dir, name) >= PATH_MAX)
		return -FDT_ERR_BADPATH;
	if (lstat(path, &st))
		return unreadable(path);
	if (wants_node && S_ISDIR(st.st_mode) && !glob_match(name, ".|.."))
		return add_node(fdt, path, name, depth + 1);

	/* The kernel makes security-* unreadable, and adds the name property itself. */
	if (wants_node || !S_ISREG(st.st_mode) || glob_match(name, "security-*|name"))
		return 0;

	value = read_input(path, TREE_SIZE_LIMIT);

	return value.data ? fdt_property(fdt, name, value.data, value.size) : 1;
}

static int add_node(void *fdt, const char *path, const char *name, int depth)
{
	struct dirent **entries = NULL;
	int count, ret = fdt_begin_node(fdt, name);

	/* tree_load() reports a tree that is this deep. */
	count = depth > TREE_DEPTH_LIMIT ? 0 : scandir(path, &entries, NULL, alphasort);
	if (count < 0)
		return unreadable(path);

	/* libfdt needs a node's properties before its children. */
	for (int i = 0; !ret && i < 2 * count; i++)
		ret = add_entry(fdt, path, entries[i % count]->d_name, i >= count, depth);
	while (count)
		free(entries[--count]);
	free(entries);

	return ret ? ret : fdt_end_node(fdt);
}

/* Unlike /sys/firmware/fdt, the directory includes overlays that were applied after the boot. */
static struct bytes read_directory(const char *path)
{
	void *fdt = arena_alloc(TREE_SIZE_LIMIT);
	int ret = fdt_create(fdt, TREE_SIZE_LIMIT);

	if (!ret)
		ret = fdt_finish_reservemap(fdt);
	if (!ret)
		ret = add_node(fdt, path, "", 0);
	if (!ret)
		ret = fdt_finish(fdt);
	if (ret < 0)
		print_error(path, "cannot be read as a device tree of at most %d bytes: %s",
			    TREE_SIZE_LIMIT, fdt_strerror(ret));

	return ret ? NO_BYTES : (struct bytes){ fdt, fdt_totalsize(fdt) };
}

/* Reads only the start of a file that is too large, from which tree_load() names the format. */
static struct bytes read_blob(const char *path)
{
	struct stat st;

	if (!stat(path, &st) && S_ISDIR(st.st_mode))
		return read_directory(path);

	return read_start(path, TREE_SIZE_LIMIT);
}

#define FIT_ADVICE "this is a FIT image; extract the DTB with dumpimage"

static const char *other_format(const void *blob, size_t size)
{
	static const struct {
		const char *magic, *advice;
	} formats[] = {
		{ "\x1f\x8b", "this file is compressed with gzip; unpack it with gunzip first" },
		{ "\xfd\x37zXZ", "this file is compressed with xz; unpack it first" },
		{ "\x28\xb5\x2f\xfd", "this file is compressed with zstd; unpack it first" },
		{ "\x27\x05\x19\x56", "this is a U-Boot uImage; extract the DTB with dumpimage" },
		{ "\xd7\xb7\xab\x1e",
		  "this is an Android DTB table; extract one DTB with mkdtboimg" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (size >= strlen(formats[i].magic) &&
		    !memcmp(blob, formats[i].magic, strlen(formats[i].magic)))
			return formats[i].advice;

	/* A FIT image with a kernel is too large to load, so search for its images node. */
	if (size > TREE_SIZE_LIMIT && fdt_magic(blob) == FDT_MAGIC &&
	    memmem(blob, 4096, "\0\0\0\1images", 11))
		return FIT_ADVICE;

	return NULL;
}

bool is_dtb(struct bytes file)
{
	return file.size >= sizeof(struct fdt_header) && !fdt_check_full(file.data, file.size);
}

static bool blob_is_valid(struct tree *t, const void *blob, size_t size)
{
	const char *other = other_format(blob, size);
	int ret;

	if (other)
		return tree_error(t, "%s", other);
	if (!size)
		return tree_error(t, "the file is empty");
	if (size > TREE_SIZE_LIMIT)
		return tree_error(t, "the file is too large: over the limit of %d bytes",
				  TREE_SIZE_LIMIT);
	if (size < sizeof(struct fdt_header) || fdt_magic(blob) != FDT_MAGIC)
		return tree_error(t,
				  "not a compiled device tree (DTB); compile device tree source with dtc first");
	if (fdt_totalsize(blob) > size)
		return tree_error(t,
				  "the DTB is truncated: it has %zu bytes, and its header says %u",
				  size, fdt_totalsize(blob));
	if (fdt_version(blob) < 17)
		return tree_error(t, "the DTB's format version is %u, must be 17",
				  fdt_version(blob));
	if ((fdt_off_dt_struct(blob) | fdt_off_mem_rsvmap(blob) / 2) % 4)
		return tree_error(t, "the DTB is damaged: its blocks are not aligned");

	ret = fdt_check_full(blob, size);
	if (ret)
		return tree_error(t, "the DTB is damaged: %s", fdt_strerror(ret));

	return true;
}

static void load_properties(struct node *node, int offset)
{
	const void *fdt = node->tree->blob.data;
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

static void reject_other_trees(struct tree *t)
{
	bool overlay = node_child(t->root, "__fixups__");

	for_each_child(fragment, t->root)
		overlay |= !!node_child(fragment, "__overlay__");
	if (overlay)
		tree_error(t,
			   "this is an overlay and not a board's device tree; apply it to the board's DTB with fdtoverlay first");
	else if (node_child(t->root, "images") && !node_has(t->root, "compatible"))
		tree_error(t, FIT_ADVICE);
}

static bool load_nodes(struct tree *t)
{
	struct node *parents[TREE_DEPTH_LIMIT + 2] = { };
	int depth = 0;

	for (int at = 0; at >= 0 && depth >= 0; at = fdt_next_node(t->blob.data, at, &depth)) {
		const char *name = fdt_get_name(t->blob.data, at, NULL);

		if (!name)
			return tree_error(t, "the DTB is damaged: it has no root node");
		if (depth > TREE_DEPTH_LIMIT)
			return tree_error(t,
					  "the nodes are nested too deeply: over the limit of %d levels",
					  TREE_DEPTH_LIMIT);

		parents[depth + 1] = node_append(t, parents[depth], name);
		load_properties(parents[depth + 1], at);
	}

	return true;
}

/* The tree points into @blob, which must remain valid. tree_failed() says whether it was loaded. */
struct tree *tree_load(const char *name, struct bytes blob)
{
	struct tree *t = arena_alloc(sizeof(*t));

	*t = (struct tree){ .name = name, .blob = blob };
	if (blob_is_valid(t, blob.data, blob.size) && load_nodes(t))
		reject_other_trees(t);

	return t;
}

/* If @path is NULL, this loads the running device tree. Returns NULL after printing an error. */
struct tree *tree_open(const char *path)
{
	struct bytes blob;
	struct tree *t;

	if (!path && access(RUNNING_TREE, F_OK) && errno == ENOENT) {
		print_error(RUNNING_TREE,
			    "this machine has no device tree; give the name of a .dtb file");
		return NULL;
	}

	if (!path)
		path = RUNNING_TREE;
	blob = read_blob(path);
	t = tree_load(input_name(path), blob);
	if (blob.data && tree_failed(t))
		tree_print_error(t);

	return tree_failed(t) ? NULL : t;
}
