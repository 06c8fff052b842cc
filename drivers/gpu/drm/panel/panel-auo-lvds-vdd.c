// SPDX-License-Identifier: GPL-2.0-only
/* The upstream driver's VDD switch: one regulator and one GPIO */

#include "panel-auo-lvds.h"

void auo_lvds_wait_t4(struct auo_lvds *lvds)
{
	auo_lvds_sleep(lvds->desc->delay->t7_max + lvds->desc->delay->t4_min -
		       ktime_us_delta(ktime_get_boottime(), lvds->off_time));
}

int auo_lvds_vdd_on(struct auo_lvds *lvds)
{
	int ret = regulator_enable(lvds->supply);

	if (ret)
		return ret;

	gpiod_set_value_cansleep(lvds->enable_gpio, 1);
	auo_lvds_sleep(lvds->desc->delay->t1_max);

	return 0;
}

void auo_lvds_vdd_off(struct auo_lvds *lvds)
{
	gpiod_set_value_cansleep(lvds->enable_gpio, 0);
	regulator_disable(lvds->supply);
	lvds->off_time = ktime_get_boottime();

	/* The host may shut down after this device, and the firmware will not wait. */
	if (system_state == SYSTEM_RESTART)
		auo_lvds_wait_t4(lvds);
}
