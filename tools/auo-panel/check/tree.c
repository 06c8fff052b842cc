// SPDX-License-Identifier: GPL-2.0-only
/* Finding the panels in a device tree, and running every check on each. */

#include "check/check.h"

/* The node's compatible that names a supported model, even if it is misspelt, or NULL */
static const char *model_compatible(const struct node *node)
{
	const char *name, *found = NULL;

	for_each_compatible(name, node) {
		if (strcasestr(name, "backlight") || strlen(name) > 64 || !find_model(name, NULL))
			continue;
		if (!strcmp(name, find_model(name, NULL)->compatible))
			return name;
		found = name;
	}

	return found;
}

static const struct auo_lvds_desc *listed_desc(struct node *panel, const char *compatible)
{
	struct model *model = arena_alloc(sizeof(*model));

	model_from_table(model, find_model(compatible, NULL));
	if (strcmp(compatible, model->compatible))
		report_error(CHECK_COMPATIBLE, panel,
			     arena_printf("change the compatible to \"%s\"", model->compatible),
			     "the compatible \"%s\" %s", compatible,
			     strcasecmp(compatible, model->compatible) ?
				     "matches no driver" :
				     "has upper-case letters, so the module is never loaded for it");

	return &model->desc;
}

/* Only overlay knows the limits of an @unlisted panel, so that panel's own node is not checked. */
void check_display(struct display *d, bool unlisted)
{
	bool timed = unlisted || check_timing(d);

	d->mapping = text_or(node_string(d->panel, "data-mapping"), "jeida-18");
	d->chain_len = 0;
	if (!unlisted)
		check_panel_node(d);

	if (check_links(d))
		check_chain(d);
	check_suppliers(d);

	if (d->host && timed && d->chain_len)
		check_clock(d);
	if (d->host && d->chain_len &&
	    (!unlisted || node_is_compatible(d->panel, AUO_LVDS_GENERIC)))
		check_sequence(d);
}

/* Returns NULL if the panel has a display already, or after tree_error(). */
struct display *add_display(struct node *panel)
{
	struct display **end = &panel->tree->displays;
	int count = 0;

	for (; *end; end = &(*end)->next, count++)
		if ((*end)->panel == panel)
			return NULL;
	if (count == TREE_COUNT_LIMIT) {
		tree_error(panel->tree, "over the limit of %d panels", TREE_COUNT_LIMIT);
		return NULL;
	}

	*end = arena_alloc(sizeof(**end));
	**end = (struct display){ .tree = panel->tree, .panel = panel };

	return *end;
}

/* A board may keep disabled nodes for panels that are not fitted. */
static void find_panels(struct tree *t)
{
	struct display *all;

	for_each_node(node, t->root)
		if (model_compatible(node) || node_is_compatible(node, AUO_LVDS_GENERIC))
			add_display(node);

	all = t->displays;
	t->displays = NULL;
	for (const struct display *d = all; d; d = d->next)
		if (node_enabled(d->panel))
			add_display(d->panel);
	if (!t->displays)
		t->displays = all;
}

#define WRITE_AGAIN "write the overlay again for this kernel's DTB, or use \"auo-panel install\", which does that for each kernel"

/*
 * An overlay with raw phandles applies to any device tree, even one in which those phandles belong
 * to other nodes. Compare them with the paths that the overlay recorded.
 */
static void check_stale_overlay(struct tree *t)
{
	struct node *record = node_child(t->root, METADATA_NODE);
	const char *path;

	for (int i = 0; i < TREE_LIST_LIMIT && (path = node_string_at(record, "paths", i)); i++) {
		struct node *now = tree_by_phandle(t, node_cell(record, "numbers", i, 0));

		if (!now || strcmp(node_path(now), path)) {
			report_error(CHECK_STALE, t->root, WRITE_AGAIN,
				     "the overlay is stale: it was written for another build of this DTB, and its reference to %.200s now points at %s",
				     path, now ? node_path(now) : "nothing");
			return;
		}
	}
}

/* An overlay without such a record may be stale too, which only its broken references show. */
static void check_unrecorded_overlay(struct tree *t, struct node *panel)
{
	for_each_finding(f, t) {
		if (f->severity == SEVERITY_ERROR &&
		    (f->check == CHECK_PROVIDER || f->check == CHECK_ENDPOINT) &&
		    node_name_eq(panel, "panel-auo")) {
			report_error(CHECK_STALE, t->root, WRITE_AGAIN,
				     "the overlay is probably stale: it refers to nodes by raw phandles, which change with each kernel");
			return;
		}
	}
}

void report_no_panel(struct tree *t)
{
	report_error(CHECK_NO_PANEL, t->root,
		     "make sure that the overlay was applied; \"auo-panel overlay\" writes one",
		     "no node is compatible with a supported panel");
}

/* Adds a display for each panel that is for panel-auo-lvds, and checks it. */
void check_tree(struct tree *t)
{
	struct node *other = host_without_drm(t);

	find_panels(t);
	check_stale_overlay(t);
	if (other)
		report_error(CHECK_KERNEL, other, host_of(other)->needs.alternative,
			     "this device tree is for %s, which does not use DRM panels",
			     host_of(other)->name);

	for (struct display *d = t->displays; d && !tree_failed(t); d = d->next) {
		const char *name = model_compatible(d->panel);

		d->desc = name ? listed_desc(d->panel, name) : generic_desc(d->panel);
		check_display(d, false);
		if (!name)
			report_unchecked(CHECK_LIMITS, d->panel,
					 "the panel's own timing limits, because its datasheet is unknown");
	}

	if (t->displays && !node_child(t->root, METADATA_NODE) &&
	    !node_child(t->root, "__symbols__"))
		check_unrecorded_overlay(t, t->displays->panel);
}
