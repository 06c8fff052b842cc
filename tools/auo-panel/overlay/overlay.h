/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Adding a panel to a board. The board's device tree is edited in memory and then checked. The
 * overlay is the difference between the original and the edited tree.
 */

#ifndef OVERLAY_H
#define OVERLAY_H

#include "hosts/host.h"
#include "overlay/request.h"

/**
 * struct plan - The state of adding one panel to one board
 * @d: The new panel and the devices that drive it
 * @model: The panel's model
 * @request: The user's wiring
 * @old_panel: The node whose wiring the new panel inherits, or NULL
 * @lvds_ports: The transmitter's ports for the panel's links
 * @clock: A sentence that gives the predicted pixel clock and its reason
 * @unused_wiring: Says which unused panel node shows wiring that the new panel lacks, or NULL
 * @model_mismatch: Planning failed for a reason that may not apply to another model
 */
struct plan {
	struct display d;
	const struct model *model;
	const struct request *request;
	struct node *old_panel;
	struct lvds_port lvds_ports[2];
	const char *clock, *unused_wiring;
	bool model_mismatch;
};

/* plan.c. The functions in this header that return bool return false after tree_error(). */
bool overlay_plan(struct plan *plan, struct tree *t, const struct model *model,
		  const struct request *request);

/* model-options.c */
bool model_apply_options(struct error *error, struct model *model, const struct options *opts);

/* stock-panel.c */
bool model_from_tree(struct model *model, struct tree *t, const struct options *opts);

/* render.c. The extension of @path selects the format. There is no data after an error. */
struct bytes plan_render(const struct plan *plan, const char *path);
struct bytes plan_render_dtsi(const struct plan *plan);
void print_bare_node(const struct model *model, const struct drm_display_mode *timing);

/* notes.c */
void plan_print(FILE *out, const struct plan *plan, const char *path, bool with_notes);
void config_txt_print_notes(FILE *out, struct tree *t);

/* raspberry-pi.c. The firmware truncates longer lines of config.txt. */
#define PI_LINE_LIMIT 98
bool needs_config_txt(const struct tree *t);
char *config_txt_lines(struct tree *t, const struct model *model, const struct request *request);

#endif /* OVERLAY_H */
