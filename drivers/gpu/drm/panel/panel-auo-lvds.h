/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver data, and what the parts of the driver call of each other */

#ifndef AUO_LVDS_PANEL_H
#define AUO_LVDS_PANEL_H

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_panel.h>

#include "panel-auo-lvds-models.h"

/* Added to T5 and T6: a PLL may have yet to lock, and a PWM may finish its period. */
#define AUO_LVDS_MARGIN_US	10000

struct auo_lvds {
	struct drm_panel panel;
	const struct auo_lvds_desc *desc;
	struct regulator *supply;
	struct gpio_desc *enable_gpio;
	ktime_t off_time;
	enum drm_panel_orientation orientation;
	u32 bus_format;
	struct drm_display_mode timing;
	const struct drm_display_mode *modes;
	unsigned int num_modes;
};

static inline struct auo_lvds *to_auo_lvds(struct drm_panel *panel)
{
	return container_of(panel, struct auo_lvds, panel);
}

/* T2 and T3 also have maxima, which leave no room for the slack of msleep(). */
static inline void auo_lvds_sleep(s64 us)
{
	if (us > 0)
		usleep_range(us, us + 50);
}

/* panel-auo-lvds-funcs.c */
int auo_lvds_prepare(struct drm_panel *panel);
int auo_lvds_enable(struct drm_panel *panel);
int auo_lvds_disable(struct drm_panel *panel);
int auo_lvds_unprepare(struct drm_panel *panel);
int auo_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector);

/* panel-auo-lvds-node.c */
int auo_lvds_parse_node(struct auo_lvds *lvds);

/*
 * The VDD switch: panel-auo-lvds-vdd.c upstream, and extras/power/vdd.c in the module.
 * auo_lvds_vdd_on() returns once VDD has had T1 to rise.
 */
void auo_lvds_wait_t4(struct auo_lvds *lvds);
int auo_lvds_vdd_on(struct auo_lvds *lvds);
void auo_lvds_vdd_off(struct auo_lvds *lvds);

#endif /* AUO_LVDS_PANEL_H */
