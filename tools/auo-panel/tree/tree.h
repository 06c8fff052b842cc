/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An editable device tree in memory, which records its changes. The functions that query a node
 * accept NULL, and treat it as a node without properties or children.
 */

#ifndef TREE_H
#define TREE_H

#include <libfdt.h>

#include "model/model.h"

#define RUNNING_TREE		"/sys/firmware/devicetree/base"
/* The node in which an overlay records the paths behind its raw phandles, and --unforced-clock */
#define METADATA_NODE		"__auo_lvds__"
#define TREE_SIZE_LIMIT		(4 * 1024 * 1024)
#define TREE_DEPTH_LIMIT	64
/* The most panels in a tree, ports on a node, endpoints on a port, and steps in any chain */
#define TREE_COUNT_LIMIT	16
/* The most entries in a list of phandles, such as assigned-clocks */
#define TREE_LIST_LIMIT		64
#define MAX_PHANDLE_ARGS	4

enum change { UNCHANGED, WRITTEN, REMOVED };

/**
 * struct property - A property of a node
 * @change: How the property was edited
 * @is_text: The value was written as strings
 * @targets: For a value that was written with phandles, the node that each cell refers to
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
 * struct node - A device tree node
 * @parent: The parent, or NULL for the root
 * @child: The first child
 * @sibling: The parent's next child
 * @properties: The first property
 * @name: The name, with the unit address
 * @phandle: The phandle, or 0
 * @branches: The nodes below this one in the index by phandle
 * @label: The label of a node that received its phandle through an edit
 * @is_new: An edit added the node
 * @visit: The last traversal that visited the node
 */
struct node {
	struct tree *tree;
	struct node *parent, *child, *last_child, *sibling;
	struct property *properties, *last_property;
	const char *name;
	u32 phandle;
	struct node *branches[2];
	const char *label;
	bool is_new;
	unsigned int visit;
};

/* One entry of a list of phandles with arguments. An empty entry has no node. */
struct phandle_args {
	struct node *node;
	u32 count;
	u32 args[MAX_PHANDLE_ARGS];
};

#define PIN_LIMIT 128

enum pin_binding { PIN_ALLWINNER, PIN_BROADCOM, PIN_IMX, PIN_ROCKCHIP };

/**
 * struct pin - A pin that a pin group multiplexes
 * @id: Identifies the pin on its controller. For PIN_BROADCOM, this is the GPIO's number.
 * @is_gpio: The pin is known to be multiplexed as a GPIO
 */
struct pin {
	const struct node *controller;
	enum pin_binding binding;
	u32 id;
	bool is_gpio;
};

struct pin_list {
	struct pin pins[PIN_LIMIT];
	int count;
};

/**
 * struct tree - A device tree, and what was found while it was checked or edited
 * @name: The name of its file in messages
 * @kernel: The release of the kernel that it is for, or NULL if that is unknown
 * @findings: The findings, in the order in which they were reported
 * @displays: The displays that were checked
 * @error: The error that ended the work, if there was one
 * @blob: The DTB that the tree was loaded from. Names and values point into it.
 * @phandles: The top of the index of the nodes by phandle
 * @last_phandle: The highest phandle in use
 * @visits: The number of the current traversal, which marks the nodes that it has visited
 * @dropped_nodes: The deleted nodes, linked as siblings
 * @dropped: The consequence if a deleted node remains, as it does when an overlay is applied
 */
struct tree {
	const char *name;
	const char *kernel;
	struct finding *findings;
	struct display *displays;
	struct error error;
	struct bytes blob;
	struct node *root;
	struct node *phandles;
	u32 last_phandle;
	unsigned int visits;
	struct node *dropped_nodes;
	const char *dropped;
};

#define tree_error(t, ...)	error_set(&(t)->error, __VA_ARGS__)
#define tree_failed(t)		error_is_set(&(t)->error)
#define tree_print_error(t)	print_error((t)->name, "%s", (t)->error.text)

#define for_each_child(n, parent) for (struct node *n = node_first_child(parent); n; n = n->sibling)
#define for_each_node(n, top) for (struct node *n = (top); n; n = node_next(n, top))
#define for_each_property(p, owner) for (struct property *p = (owner)->properties; p; p = p->next)

/* read.c */
bool is_dtb(struct bytes file);
struct tree *tree_load(const char *name, struct bytes blob);
struct tree *tree_open(const char *path);

/* nodes.c. A pattern is as for glob_match(). */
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
bool node_is_compatible(const struct node *node, const char *pattern);
bool node_is_model(const struct node *node);
bool node_name_eq(const struct node *node, const char *name);
bool node_is_within(const struct node *node, const struct node *top);
struct node *node_nearest_with(const struct node *node, const char *name);
void node_index(struct node *node, u32 phandle);
struct node *tree_by_phandle(const struct tree *t, u32 phandle);
struct node *node_parse_phandle(const struct node *node, const char *name);
int node_phandle_args(const struct node *node, const char *name, const char *cells,
		      struct phandle_args *specs);
struct node *node_disabled_by(const struct node *node);
bool node_enabled(const struct node *node);
const char *node_path(const struct node *node);
const char *node_symbol(const struct node *node);
struct node *tree_find_compatible(const struct tree *t, const char *pattern);
bool tree_is_complete(const struct tree *t);
struct node *tree_lookup(const struct tree *t, const char *name);
struct node *tree_by_alias(const struct tree *t, const char *alias);

/* graph.c */
struct node *port_group(const struct node *device);
int graph_children(const struct node *parent, const char *name, struct node **nodes);
int graph_port_count(const struct node *device);
struct node *graph_port(const struct node *device, u32 number);
struct node *graph_endpoint(const struct node *device, u32 port);
struct node *graph_port_remote(const struct node *device, u32 port);
struct node *graph_best_endpoint(const struct node *port);
struct node *graph_remote(const struct node *endpoint);
struct node *graph_device(const struct node *port_or_endpoint);
u32 graph_number(const struct node *port_or_endpoint);

/* clocks.c */

/* @hz is 0 if no node assigns a rate. @conflict is a node that assigns another one than @by. */
struct assigned_rate {
	u32 hz;
	struct node *by, *conflict;
};

struct phandle_args clock_by_name(const struct node *node, const char *name);
struct assigned_rate clock_assigned_rate(const struct node *provider, u32 id);
struct phandle_args clock_assigned_parent(const struct node *by, const struct node *provider,
					  u32 id);
bool clock_set_rates(struct node *provider, u32 id, u32 hz);
void clock_assign_rate(struct node *by, struct node *provider, u32 id, u32 hz);
void clock_assign_parent(struct node *by, struct node *provider, u32 id, u32 parent);
bool clock_listed_after_external(const struct node *provider, u32 id);
void clock_move_first(struct node *provider, u32 id);

/* timing.c */
#define INVALID_CELLS "is missing, or does not have one or three cells"

enum { HACTIVE, HSYNC_START, HSYNC_END, HTOTAL, VACTIVE, VSYNC_START, VSYNC_END, VTOTAL };

/* A timing whose values have not been checked */
struct timing {
	u32 khz;
	u64 at[VTOTAL + 1];
};

struct node *node_panel_timing(const struct node *node);
struct node *node_timing(const struct node *node);
const char *timing_read(const struct node *timing, struct timing *values);
bool timing_to_mode(struct error *error, const struct node *timing, struct drm_display_mode *mode);
bool timing_clock_range(const struct node *timing, struct auo_lvds_range *khz);

/* pins.c. @groups has TREE_LIST_LIMIT entries. */
int device_pin_groups(const struct node *device, struct node **groups);
void device_pins(const struct node *device, struct pin_list *list);
bool claims_pins(const struct node *node);
const struct pin *pin_find(const struct pin_list *list, const struct node *controller, u32 id);
const char *pin_name(const struct pin *pin);

/* suppliers.c */
typedef void supplier_fn(struct node *consumer, const char *property, struct node *supplier,
			 void *data);
bool is_gpio_property(const char *name);
const char *regulator_gpio_name(const struct node *supply);
u32 gpio_count(const struct node *controller);
bool has_enable_gpio(const struct node *panel);
bool has_transmitter_gpio(const struct node *panel);
bool supply_is_switchable(const struct node *supply);
struct node *supply_switch(struct node *supply);
struct auo_lvds_range supply_microvolts(const struct node *supply);
void walk_suppliers(struct node *node, supplier_fn *visit, void *data);

/* edit.c. Writing a property's existing value does not count as a change. */
struct node *node_append(struct tree *t, struct node *parent, const char *name);
struct property *property_append(struct node *node, const char *name);
struct node *node_add(struct node *parent, const char *name);
struct node *node_find_or_add(struct node *parent, const char *name);
void set_bytes(struct node *node, const char *name, const void *data, int len, bool is_text);
void set_string(struct node *node, const char *name, const char *value);
void set_flag(struct node *node, const char *name);
void set_cells(struct node *node, const char *name, const u32 *cells, int count);
void set_cell(struct node *node, const char *name, u32 value);
void set_phandle_args(struct node *node, const char *name, const struct phandle_args *specs,
		      int count);
void set_phandle(struct node *node, const char *name, struct node *target);
void set_bus_cells(struct node *node);
void remove_property(struct node *node, const char *name);
void node_drop(struct node *node, const char *otherwise);
void node_enable(struct node *node);
void node_disable(struct node *node);
struct node *graph_add_endpoint(struct node *device, u32 port, u32 number, bool grouped);
void graph_connect(struct node *one, struct node *other);

/* flatten.c */
struct bytes tree_flatten(struct tree *t);

#endif /* TREE_H */
