/* SPDX-License-Identifier: GPL-2.0-only */
/* The checks of a display. Each file checks one part, and reports findings. */

#ifndef CHECK_H
#define CHECK_H

#include "hosts/host.h"

#define for_each_compatible(name, node) \
	for (int i = 0; i < TREE_COUNT_LIMIT && (name = node_string_at(node, "compatible", i)); i++)

/* The regulator that switches the panel's power-supply, or NULL */
#define vdd_regulator(panel) supply_switch(node_parse_phandle(panel, "power-supply"))

/* tree.c */
struct display *add_display(struct node *panel);
void report_no_panel(struct tree *t);
void check_tree(struct tree *t);
void check_display(struct display *d, bool unlisted);

/* stock-panel.c */
void check_stock_panels(struct tree *t, bool expect_ours);

/* panel.c. check_timing() returns whether d->mode is valid. */
bool suits_panel_lvds(const struct node *panel);
void check_panel_node(struct display *d);
bool check_timing(struct display *d);
const struct auo_lvds_desc *generic_desc(struct node *panel);

/* suppliers.c */
bool is_inverted_supply(const struct node *supply);
void check_references(const struct display *d);
void check_suppliers(const struct display *d);

/* vdd-sharing.c */
struct node *vdd_gpio_sharer(const struct node *panel);
void check_vdd_sharing(const struct display *d);

/* handoff.c */
void check_handoff(const struct display *d);

/* gpio.c */
bool regulators_share_line(const struct node *a, const struct node *b);
void check_switch_pin(const struct node *consumer, const char *what);
void check_gpio(struct node *consumer, const char *name);

/* properties.c */
void check_required(const struct node *node, const char *names);
void check_properties(const struct node *node);

/* probe.c */
const char *requirements_of(const struct node *node);
void check_probe(const struct node *node);

/* components.c */
void check_components(const struct node *master);

/* pins.c */
void check_pin_conflicts(const struct node *node);
void check_pins(const struct node *node);
void report_missing_pinctrl(const struct node *node, const struct node *other, const char *what);
void check_supplier_pins(const struct node *consumer, const char *name,
			 const struct node *supplier);

/* links.c */
bool check_links(struct display *d);

/* endpoints.c */
struct node *check_port(struct node *port);
void check_ports(const struct node *device);

/* chain.c */
bool in_chain(const struct display *d, const struct node *device);
void check_chain(struct display *d);

/* signal.c */
void check_clock(const struct display *d);
u64 least_signal_delay(const struct display *d);
void check_sequence(const struct display *d);

/* running-clocks.c */
void check_running_clocks(const struct display *d);

/* running-sn65dsi8x.c */
void check_sn65dsi8x(const struct display *d, const char *device);

/* running.c */
const char *kconfig_of(const struct node *node);
const char *alias_module(const char *aliases, const char *compatible);
const char *device_of(const struct node *node);
void check_running(const struct display *d);
void check_running_output(const struct tree *t);

/* video.c */
void check_video_option(struct node *panel, const struct drm_display_mode *mode, const char *value);

#endif /* CHECK_H */
