/* SPDX-License-Identifier: GPL-2.0-only */
/* AU Optronics LVDS notebook panels: the devices around a panel */

#ifndef PANEL_AUO_LVDS_BOARD_H
#define PANEL_AUO_LVDS_BOARD_H

#include <linux/notifier.h>
#include <linux/types.h>

struct device;
struct device_node;
struct regulator;

/**
 * struct auo_lvds_supply - A supply that the board may lack
 * @regulator: The supply, or NULL
 * @notifier: Hears from the regulator core that it turned @regulator off
 * @held: The core counts an enable of ours
 */
struct auo_lvds_supply {
	struct regulator *regulator;
	struct notifier_block notifier;
	bool held;
};

int auo_lvds_supply_get(struct device *dev, struct auo_lvds_supply *supply, const char *name);
int auo_lvds_supply_on(struct auo_lvds_supply *supply);
int auo_lvds_supply_off(struct auo_lvds_supply *supply);
struct device_node *auo_lvds_supply_switch(struct device_node *supply);
bool auo_lvds_supply_may_need(struct device_node *supply, struct device_node *other);

void auo_lvds_link_suppliers(struct device *panel);
void auo_lvds_link_host(struct device *panel, struct device *host);

#endif /* PANEL_AUO_LVDS_BOARD_H */
