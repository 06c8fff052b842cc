/* SPDX-License-Identifier: GPL-2.0-only */
/* A device tree under inspection. Nodes are libfdt's offsets, negative for none. */

#ifndef TREE_H
#define TREE_H

#include <libfdt.h>

#include "auo-panel.h"

#define TREE_SIZE_LIMIT		(4 * 1024 * 1024)
#define TREE_DEPTH_LIMIT	64
/* Of panels, of a node's ports and endpoints, and of the steps in any chain. */
#define TREE_COUNT_LIMIT	16

struct finding {
	const char *id;
	char node[256], problem[384], fix[256];
};

struct tree {
	const void *fdt;
	struct finding *findings;
	size_t num_findings;
	/* Why it cannot be checked at all, or empty. */
	char refusal[384];
};

/* What the panel's node asks of the bridge. */
struct panel {
	int node;
	const struct auo_lvds_desc *desc;
	u32 khz;
	bool is_24_bit;
};

/* tree-input.c */
void *tree_read(const char *path, size_t *size);
bool tree_accept(struct tree *t, const void *blob, size_t size);

/* tree.c */
bool node_has(const struct tree *t, int node, const char *name);
u32 node_cell(const struct tree *t, int node, const char *name, int index, u32 otherwise);
const char *node_string(const struct tree *t, int node, const char *name);
bool node_is(const struct tree *t, int node, const char *pattern);
bool node_named(const struct tree *t, int node, const char *name);
int node_follow(const struct tree *t, int node, const char *name);
int node_disabled(const struct tree *t, int node);
const char *node_path(const struct tree *t, int node);
void report(struct tree *t, const char *id, int node, const char *fix, const char *format, ...)
	__printf(5, 6);
void refuse(struct tree *t, const char *format, ...) __printf(2, 3);
void check_enabled(struct tree *t, int node, const char *role);

/* check-graph.c */
void check_graph(struct tree *t, const struct panel *panel);

#endif /* TREE_H */
