// SPDX-License-Identifier: GPL-2.0-only
/* Converting a device tree in memory to a DTB. */

#include "tree/tree.h"

/* libfdt's search for names that it has already stored is quadratic. */
#define SHARE_NAMES_BELOW	(512 * 1024)
#define EDIT_ROOM		(64 * 1024)

static int flatten_node(void *fdt, const struct node *node)
{
	int ret = fdt_begin_node(fdt, node->name);

	for_each_property(p, node)
		if (!ret && p->change != REMOVED)
			ret = fdt_property(fdt, p->name, p->data, p->len);

	for_each_child(child, node)
		if (!ret)
			ret = flatten_node(fdt, child);

	return ret ? ret : fdt_end_node(fdt);
}

static int flatten(void *fdt, int capacity, u32 flags, const struct tree *t)
{
	int reserved = t->blob.data ? fdt_num_mem_rsv(t->blob.data) : 0;
	int ret = fdt_create_with_flags(fdt, capacity, flags);
	uint64_t address, len;

	for (int i = 0; !ret && i < reserved; i++) {
		ret = fdt_get_mem_rsv(t->blob.data, i, &address, &len);
		if (!ret)
			ret = fdt_add_reservemap_entry(fdt, address, len);
	}
	if (!ret)
		ret = fdt_finish_reservemap(fdt);
	if (!ret)
		ret = flatten_node(fdt, t->root);

	return ret ? ret : fdt_finish(fdt);
}

/* Returns no data after tree_error(). */
struct bytes tree_flatten(struct tree *t)
{
	const void *old = t->blob.data;
	int old_size = old ? fdt_totalsize(old) : 0, capacity = 4 * old_size + EDIT_ROOM;
	u32 flags = old_size > SHARE_NAMES_BELOW ? FDT_CREATE_FLAG_NO_NAME_DEDUP : 0;
	void *fdt = arena_alloc(capacity);
	int ret = flatten(fdt, capacity, flags, t);

	if (ret) {
		tree_error(t, "the resulting device tree does not fit in %d bytes: %s", capacity,
			   fdt_strerror(ret));
		return NO_BYTES;
	}

	if (old)
		fdt_set_boot_cpuid_phys(fdt, fdt_boot_cpuid_phys(old));

	return (struct bytes){ fdt, fdt_totalsize(fdt) };
}
