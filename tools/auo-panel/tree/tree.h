/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A device tree in memory, which remembers how it was edited. Whatever asks about
 * a node takes NULL for one that is not there.
 */

#ifndef TREE_H
#define TREE_H

#include <libfdt.h>

#include "common/common.h"

#define RUNNING_TREE		"/sys/firmware/devicetree/base"
/* Where an overlay records which nodes it meant by number, and what it was told of the kernel */
#define NUMBERS_NODE		"__auo_lvds__"
#define TREE_SIZE_LIMIT		(4 * 1024 * 1024)
#define TREE_DEPTH_LIMIT	64
/* Of panels, of a node's ports and endpoints, and of the steps in any chain. */
#define TREE_COUNT_LIMIT	16
/* Of the entries in a list of phandles, such as assigned-clocks. */
#define TREE_LIST_LIMIT		64
#define SPEC_ARGS		4

enum change { UNCHANGED, WRITTEN, REMOVED };

/**
 * struct property - One property
 * @next: The node's next property
 * @name: Its name
 * @data: Its value
 * @len: The length of @data
 * @change: What was done to it
 * @is_text: It was written as strings
 * @targets: If it was written as cells, the node that each points at, or NULL
 */
struct property {
	struct property *next;
	const char *name;
	const void *data;
	int len;
	enum change change;
	bool is_text;
	struct node **targets;
};

/**
 * struct node - One node
 * @tree: Its tree
 * @parent: Its parent
 * @child: Its first child
 * @last_child: Its last child
 * @sibling: Its parent's next child
 * @properties: Its first property
 * @last_property: Its last property
 * @name: Its name, with the unit address
 * @phandle: Its phandle, or 0
 * @label: The label that gives it a phandle, if it was read without one
 * @is_new: It was added
 * @visit: The last walk that saw it
 */
struct node {
	struct tree *tree;
	struct node *parent, *child, *last_child, *sibling;
	struct property *properties, *last_property;
	const char *name;
	u32 phandle;
	const char *label;
	bool is_new;
	unsigned int visit;
};

/* One entry of a list of phandles with arguments. An empty entry has no node. */
struct spec {
	struct node *node;
	u32 count;
	u32 args[SPEC_ARGS];
};

/*
 * What could not be checked is no fault. A doubt is what a tree cannot tell, a danger is a
 * doubt that can destroy a panel, and a name is what an option was taken for. Only overlay
 * raises those three.
 */
enum severity {
	SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE, SEVERITY_UNCHECKED, SEVERITY_DOUBT,
	SEVERITY_DANGER, SEVERITY_NAME,
};

struct finding {
	struct finding *next;
	enum severity severity;
	const char *id, *node, *problem, *fix;
};

/**
 * struct tree - A tree, and what was found in it
 * @fdt: The blob that it was read from, and points into
 * @root: Its root
 * @phandles: Its nodes by phandle, for tsearch()
 * @last_phandle: The greatest phandle
 * @visits: How many walks have marked its nodes
 * @blocks: All that was allocated for it
 * @dropped: What follows if the node that was dropped stays, as it does under an overlay
 * @findings: What was found, in order
 * @refusal: Why the work on it cannot go on, or empty
 */
struct tree {
	const void *fdt;
	struct node *root;
	void *phandles;
	u32 last_phandle;
	unsigned int visits;
	void *blocks;
	const char *dropped;
	struct finding *findings;
	char refusal[1024];
};

#define for_each_child(n, parent) for (struct node *n = node_first_child(parent); n; n = n->sibling)
#define for_each_node(n, top) for (struct node *n = (top); n; n = node_next(n, top))
#define for_each_property(p, owner) for (struct property *p = (owner)->properties; p; p = p->next)

/* read.c; a NULL path is the running tree. */
void *tree_read(const char *path, size_t *size);
bool tree_load(struct tree *t, const void *blob, size_t size);

/* memory.c */
void *tree_alloc(struct tree *t, size_t size);
char *tree_printf(struct tree *t, const char *format, ...) __printf(2, 3);
struct node *node_append(struct tree *t, struct node *parent, const char *name);
struct property *property_append(struct node *node, const char *name);
void node_index(struct node *node, u32 phandle);
struct node *tree_by_phandle(const struct tree *t, u32 phandle);
void tree_free(struct tree *t);

/* nodes.c; a pattern is shell patterns with | between them. */
bool matches(const char *text, const char *pattern);
struct node *node_first_child(const struct node *node);
struct node *node_next(const struct node *node, const struct node *top);
struct node *node_child(const struct node *node, const char *name);
struct node *node_numbered(const struct node *parent, const char *name, u32 number);
struct property *node_property(const struct node *node, const char *name);
bool node_has(const struct node *node, const char *name);
u32 node_cell(const struct node *node, const char *name, int index, u32 otherwise);
int node_cell_count(const struct node *node, const char *name);
const char *node_string_at(const struct node *node, const char *name, int index);
const char *node_string(const struct node *node, const char *name);
int node_string_index(const struct node *node, const char *name, const char *pattern);
bool node_is(const struct node *node, const char *pattern);
bool node_is_model(const struct node *node);
bool node_named(const struct node *node, const char *name);
bool node_within(const struct node *node, const struct node *top);
struct node *node_follow(const struct node *node, const char *name);
int node_specs(const struct node *node, const char *name, const char *cells, struct spec *specs);
struct node *node_disabled(const struct node *node);
bool node_enabled(const struct node *node);
const char *node_path(const struct node *node);
const char *node_symbol(const struct node *node);
struct node *tree_find(const struct tree *t, const char *pattern);
bool tree_is_whole(const struct tree *t);
struct node *tree_lookup(const struct tree *t, const char *name);

/* graph.c */
struct node *port_group(const struct node *device);
int graph_children(const struct node *parent, const char *name, struct node **nodes);
struct node *graph_port(const struct node *device, u32 number);
struct node *graph_endpoint(const struct node *device, u32 port);
struct node *graph_best_endpoint(const struct node *port);
struct node *graph_remote(const struct node *endpoint);
struct node *graph_device(const struct node *port_or_endpoint);
u32 graph_number(const struct node *port_or_endpoint);

/* join.c */
struct node *graph_add_endpoint(struct node *device, u32 port, u32 number, bool grouped);
void graph_join(struct node *one, struct node *other);

/* clocks.c */
struct spec clock_named(const struct node *node, const char *name);
u32 clock_assigned_rate(const struct node *provider, u32 id, struct node **by, struct node **rival);
struct spec clock_assigned_parent(const struct node *by, const struct node *provider, u32 id);
bool clock_set_rates(struct node *provider, u32 id, u32 hz);
void clock_assign_rate(struct node *by, struct node *provider, u32 id, u32 hz);
void clock_assign_parent(struct node *by, struct node *provider, u32 id, u32 parent);
bool clock_follows_foreign(const struct node *provider, u32 id);
void clock_move_first(struct node *provider, u32 id);

/* suppliers.c */
typedef void supplier_fn(struct node *consumer, const char *property, struct node *supplier,
			 void *data);
bool is_gpio_property(const char *name);
u32 gpio_count(const struct node *controller);
bool is_switch(const struct node *supply);
struct auo_lvds_range supply_microvolts(const struct node *supply);
void walk_suppliers(struct node *node, supplier_fn *visit, void *data);

/* edit.c; writing what is already there is no change. */
struct node *node_add(struct node *parent, const char *name);
void set_bytes(struct node *node, const char *name, const void *data, int len, bool is_text);
void set_string(struct node *node, const char *name, const char *value);
void set_flag(struct node *node, const char *name);
void set_cells(struct node *node, const char *name, const u32 *cells, int count);
void set_cell(struct node *node, const char *name, u32 value);
void set_specs(struct node *node, const char *name, const struct spec *specs, int count);
void set_target(struct node *node, const char *name, struct node *target);
void set_bus_cells(struct node *node);
void remove_property(struct node *node, const char *name);
void node_drop(struct node *node, const char *otherwise);
void node_enable(struct node *node);
void node_disable(struct node *node);

/* findings.c */
void report(enum severity severity, const char *id, const struct node *node, const char *fix,
	    const char *format, ...) __printf(5, 6);
#define report_error(...)		report(SEVERITY_ERROR, __VA_ARGS__)
#define report_warning(...)		report(SEVERITY_WARNING, __VA_ARGS__)
#define report_note(id, node, ...)	report(SEVERITY_NOTE, id, node, "", __VA_ARGS__)
#define report_doubt(node, ...)		report(SEVERITY_DOUBT, "doubt", node, "", __VA_ARGS__)
#define report_danger(node, ...)	report(SEVERITY_DANGER, "doubt", node, "", __VA_ARGS__)
#define report_unchecked(id, node, ...)	report(SEVERITY_UNCHECKED, id, node, "", __VA_ARGS__)
size_t count_findings(const struct tree *t, enum severity severity);
bool refuse(struct tree *t, const char *format, ...) __printf(2, 3);
void check_enabled(const struct node *node, const char *role);

/* flatten.c */
void *tree_flatten(struct tree *t, size_t *size);

#endif /* TREE_H */
