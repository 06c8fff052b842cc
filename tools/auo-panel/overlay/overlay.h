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

/* options.c */
bool options_suit_target(struct tree *t, const struct options *opts, enum option_target target);
struct node *option_node(struct tree *t, const char *option, const char *name);
bool wire_gpio(struct node *node, const char *name, const struct wire *gpio);

/* model-options.c */
#define SIZE_MAX_MM 1000
void model_add_manual_check(struct model *model, const char *sentence);
bool model_apply_options(struct error *error, struct model *model, const struct options *opts);

/* stock-panel.c */
bool model_from_tree(struct model *model, struct tree *t, const struct options *opts);

/* transmitter.c */
struct node *find_old_panel(struct tree *t, const struct options *opts);
bool choose_transmitter(struct plan *plan);

/* chain.c */
void enable_with_suppliers(struct node *node);
bool connect_chain(struct plan *plan);

/* wiring.c */
bool wire_panel(struct plan *plan);

/* backlight.c */
#define SMBUS_ADDRESS 0x2c
struct node *add_fixed_regulator(struct tree *t, const char *name);
void report_inverted_pwm(const struct node *node);
void wire_backlight(struct plan *plan);

/* timing.c */
u32 best_division(const struct pixel_clock *clock, const struct auo_lvds_desc *desc, u32 wanted);
void report_clock_deviation(struct node *node, const struct model *model,
			    const struct drm_display_mode *mode);
struct node *add_panel_timing(struct node *panel, const struct drm_display_mode *m);
bool solve_clock(struct plan *plan);

/* diff.c */
bool overlay_from_changes(struct tree *overlay, struct tree *t);
void add_fixups(struct tree *overlay);

/* render.c. The extension of @path selects the format. The caller frees the result, if any. */
void *plan_render(const struct plan *plan, const char *path, size_t *size);
void *plan_render_dtsi(const struct plan *plan, size_t *size);

/* notes.c */
void print_plan_comment(FILE *out, const struct plan *plan);
void plan_print(FILE *out, const struct plan *plan, const char *path, bool with_notes);
void config_txt_print_notes(FILE *out, struct tree *t);

/* raspberry-pi.c. The firmware truncates longer lines of config.txt. */
#define PI_LINE_LIMIT 98
bool needs_config_txt(const struct tree *t);
char *config_txt_lines(struct tree *t, const struct model *model, const struct request *request);

/* source.c */
void print_edits(FILE *out, const char *name, const struct node *node, int depth, bool is_dtsi);
void print_overlay(FILE *out, struct tree *overlay);
void print_dtsi(FILE *out, struct tree *t);

#endif /* OVERLAY_H */
