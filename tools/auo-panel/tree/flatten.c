// SPDX-License-Identifier: GPL-2.0-only
/* Making a blob of a tree. */

#include "tree/tree.h"

/* libfdt's search for names that it has already stored is quadratic. */
#define SHARE_NAMES_BELOW	(512 * 1024)
#define EDIT_ROOM		(64 * 1024)

static int put_node(void *fdt, const struct node *node)
{
	int ret = fdt_begin_node(fdt, node->name);

	for_each_property(p, node)
		if (p->change != REMOVED)
			ret = ret ?: fdt_property(fdt, p->name, p->data, p->len);

	for_each_child(child, node)
		ret = ret ?: put_node(fdt, child);

	return ret ?: fdt_end_node(fdt);
}

/* The caller frees the blob. Refuses on failure. */
void *tree_flatten(struct tree *t, size_t *size)
{
	int had = t->fdt ? fdt_totalsize(t->fdt) : 0, room = 4 * had + EDIT_ROOM, ret;
	int reserved = t->fdt ? fdt_num_mem_rsv(t->fdt) : 0;
	void *fdt = must(malloc(room));
	uint64_t address, len;

	ret = fdt_create_with_flags(fdt, room,
				    had > SHARE_NAMES_BELOW ? FDT_CREATE_FLAG_NO_NAME_DEDUP : 0);
	for (int i = 0; i < reserved && !ret; i++)
		ret = fdt_get_mem_rsv(t->fdt, i, &address, &len) ?:
		      fdt_add_reservemap_entry(fdt, address, len);

	ret = ret ?: fdt_finish_reservemap(fdt) ?: put_node(fdt, t->root) ?: fdt_finish(fdt);
	if (ret) {
		refuse(t, "the result cannot be written within %d bytes: %s", room,
		       fdt_strerror(ret));
		free(fdt);
		return NULL;
	}

	if (t->fdt)
		fdt_set_boot_cpuid_phys(fdt, fdt_boot_cpuid_phys(t->fdt));
	*size = fdt_totalsize(fdt);

	return fdt;
}
