/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Putting a panel on a board. The board's tree is edited in memory, then checked as
 * any other is, and the overlay is the difference.
 */

#ifndef OVERLAY_H
#define OVERLAY_H

#include "hosts/host.h"

/* The models that auo-smbus-bl has a backlight for */
#define WITH_SMBUS "B154EW02|B154PW04"

/* The user's options as they were typed, or NULL. A node is as tree_lookup() takes it. */
struct wishes {
	const char *host, *from, *like;
	const char *supply, *enable_gpio, *ddc;
	const char *backlight, *backlight_gpio, *backlight_supply, *smbus, *pwm, *pwm_hz;
	const char *converter, *left_lit, *unforced_clock, *rotation;
	const char *bridge_address, *bridge_bus, *bridge_gpio, *dsi_port, *lanes;
	const char *links, *mapping, *size, *waits;
	/* Not an option: the saved configuration is from before LAMP_MAX_LEVEL was applied. */
	bool unlimited_lamp;
};

enum wish_kind { WISH_NODE, WISH_WORD, WISH_FLAG };
enum wish_place { ON_TREE = 1, ON_PI = 2 };

/* One of them: its name, its member of struct wishes, and the places where it can be granted */
struct wish_option {
	const char *name;
	size_t offset;
	enum wish_kind kind;
	unsigned int places;
};

/**
 * struct plan - One panel on one board
 * @d: The new panel and what drives it
 * @model: Its model
 * @wishes: What the user asked for
 * @old_panel: The node whose wiring it takes over, or NULL
 * @outlets: Where its links leave the transmitter
 * @clock: The clock that it gets and why, as a sentence
 * @misfit: It failed for a reason that another model may not have
 */
struct plan {
	struct display d;
	const struct model *model;
	const struct wishes *wishes;
	struct node *old_panel;
	struct outlet outlets[2];
	const char *clock;
	bool misfit;
};

/* plan.c; each step here and below returns false after refuse(). */
bool overlay_plan(struct plan *plan, struct tree *t, const struct model *model,
		  const struct wishes *wishes);

/* wishes.c; the options end with one that has no name. */
extern const struct wish_option wish_options[];
#define wish_of(wishes, option) ((const char **)((char *)(wishes) + (option)->offset))
bool wishes_suit(struct tree *t, const struct wishes *wishes, enum wish_place place);
u32 wished_number(struct tree *t, const char *option, const char *wish, u32 least, u32 most);
u32 wished_rotation(struct tree *t, const struct wishes *wishes);
struct node *wished_node(struct tree *t, const char *option, const char *name);

/* datasheet.c */
bool amend_model(struct tree *t, struct model *model, const struct wishes *wishes);

/* enable.c */
void enable_with_suppliers(struct node *node);

/* transmitter.c */
bool choose_transmitter(struct plan *plan);
void link_panel(struct plan *plan);

/* absent.c */
void refuse_without_transmitter(struct tree *t, struct node *wished);

/* chain.c */
bool mend_chain(struct plan *plan);

/* wiring.c */
void wire_node(struct plan *plan, const char *name, const char *option, const char *wish);
bool wire_gpio(struct node *node, const char *name, const char *option, const char *wish);
bool wire_panel(struct plan *plan);

/* backlight.c */
bool limits_lamp(const struct model *model, const struct wishes *wishes);
void wire_backlight(struct plan *plan);

/* supply.c */
void wire_supply(struct plan *plan);
void keep_supplies_on(struct node *panel);

/* timing.c */
u32 best_division(const struct clock *clock, const struct auo_lvds_desc *desc, u32 wanted);
bool solve_clock(struct plan *plan);

/* difference.c */
const char *find_removal(const struct tree *t);
bool build_overlay(struct tree *overlay, struct tree *t);
void add_fixups(struct tree *overlay);

/* render.c; the form is the end of a file's name. The caller frees the result. */
void *plan_render(const struct plan *plan, const char *form, size_t *size);
void tell_checks(struct tree *t);
void plan_tell(const struct plan *plan, const char *path, bool checks);

/* raspberry-pi.c; the firmware cuts a longer line of config.txt. */
#define PI_LINE_LIMIT 98
bool needs_config_txt(const struct tree *t);
char *config_txt_lines(struct tree *t, const struct model *model, const struct wishes *wishes);

/* pi-timing.c */
bool pi_fit_timing(struct tree *t, const struct model *model, unsigned int lanes,
		   struct drm_display_mode *mode);

/* source.c */
void print_comment(FILE *out, const char *lead, const char *text);
bool print_overlay(FILE *out, struct tree *overlay);

#endif /* OVERLAY_H */
