/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of this directory share. Their errors are set with tree_error(). */

#ifndef STEPS_H
#define STEPS_H

#include "overlay/overlay.h"

#define SIZE_MAX_MM	1000
#define SMBUS_ADDRESS	0x2c

/* plan.c */
void describe_panel(struct node *panel, const struct model *model, const struct host_needs *needs);

/* options.c */
bool options_suit_target(struct tree *t, const struct options *opts, enum option_target target);
struct node *option_node(struct tree *t, const char *option, const char *name);
bool wire_gpio(struct node *node, const char *name, const struct wire *gpio);

/* model-options.c */
void model_add_manual_check(struct model *model, const char *sentence);

/* transmitter.c */
struct node *find_old_panel(struct tree *t, const struct options *opts);
bool choose_transmitter(struct plan *plan);

/* chain.c */
struct node *add_panel_port(struct node *panel, unsigned int link, bool two_ports);
void enable_with_suppliers(struct node *node);
bool connect_chain(struct plan *plan);

/* wiring.c */
bool wire_panel(struct plan *plan);

/* backlight.c */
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

/* source.c */
void print_edits(FILE *out, const char *name, const struct node *node, int depth, bool is_dtsi);
void print_overlay(FILE *out, struct tree *overlay);
void print_dtsi(FILE *out, struct tree *t);

/* notes.c */
void print_plan_comment(FILE *out, const struct plan *plan);

#endif /* STEPS_H */
