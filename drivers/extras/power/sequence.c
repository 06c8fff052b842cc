// SPDX-License-Identifier: GPL-2.0-only
/* What the module adds to each step of the power sequence: the handoff, warnings and timestamps */

#include <linux/backlight.h>

#include "../extras.h"

/* The backlight goes away with the panel's driver, so the DRM core is not given it. */
static void auo_lvds_switch_backlight(struct auo_lvds_extras *extras, bool on)
{
	struct drm_panel *panel = &extras->lvds.panel;
	ktime_t start = ktime_get_boottime();
	int ret = on ? backlight_enable(panel->backlight) : backlight_disable(panel->backlight);

	if (ret)
		dev_err(panel->dev, "the backlight failed to turn %s\n", on ? "on" : "off");
	else if (panel->backlight)
		auo_lvds_record_edge(&extras->edges,
				     on ? AUO_LVDS_BACKLIGHT_ON : AUO_LVDS_BACKLIGHT_OFF, start,
				     ktime_get_boottime());
}

/* The probe leaves the GPIO of a boot-on panel as it is, which may be an input. */
void auo_lvds_switch_transmitter(struct auo_lvds_extras *extras, bool on)
{
	if (extras->transmitter_gpio && gpiod_direction_output(extras->transmitter_gpio, on))
		dev_err(extras->lvds.panel.dev, "cannot drive transmitter-enable-gpios\n");
}

int auo_lvds_extras_prepare(struct auo_lvds_extras *extras)
{
	bool was_on = auo_lvds_vdd_is_on(extras);
	int ret;

	if (extras->boot_on && was_on)
		ret = auo_lvds_supply_enable(extras);
	else
		ret = auo_lvds_prepare(&extras->lvds.panel);

	extras->powered = !ret;
	extras->boot_on = false;
	extras->boot_signal = false;
	extras->prepared = ktime_get_boottime();
	extras->check_t2 = !ret && !was_on;
	if (extras->check_t2)
		auo_lvds_record_edge(&extras->edges, AUO_LVDS_VDD_ON, extras->vdd.switched.earliest,
				     extras->vdd.switched.latest);

	return ret;
}

int auo_lvds_extras_enable(struct auo_lvds_extras *extras)
{
	struct auo_lvds *lvds = &extras->lvds;
	const struct auo_lvds_delays *delay = lvds->desc->delay;
	ktime_t now;
	s64 t2;

	/* The host's pixels may run for longer than VDD is on, but they do run now. */
	auo_lvds_switch_transmitter(extras, extras->powered);
	now = ktime_get_boottime();
	t2 = ktime_us_delta(now, extras->vdd.switched.latest);

	/* A host starts the signal between prepare() and enable(), and does not say when. */
	auo_lvds_record_edge(&extras->edges, AUO_LVDS_SIGNAL_ON,
			     min(ktime_add_us(extras->prepared, extras->bridge_delay), now), now);

	/* Warn only if T2 is too long even after the slowest rise of VDD. */
	if (extras->check_t2 && t2 - delay->t1_max > delay->t2_max && !extras->t2_warned) {
		dev_warn(lvds->panel.dev, "it took %lld us from VDD to the signal, T2 allows %u\n",
			 t2, delay->t2_max);
		extras->t2_warned = true;
	}

	/* The DRM core calls this after a failed prepare() too. The backlight must stay off. */
	if (!extras->powered || (lvds->supply && !regulator_is_enabled(lvds->supply)))
		return -EIO;

	/* Only after a handoff is the backlight still on, and then T5 is long past. */
	if (!auo_lvds_backlight_is_on(lvds))
		auo_lvds_enable(&lvds->panel);

	auo_lvds_eeprom_queue_reread(&extras->eeprom);
	auo_lvds_switch_backlight(extras, true);

	return 0;
}

void auo_lvds_extras_disable(struct auo_lvds_extras *extras)
{
	auo_lvds_switch_backlight(extras, false);
	cancel_delayed_work_sync(&extras->eeprom.reread);
	auo_lvds_disable(&extras->lvds.panel);
	extras->disabled = ktime_get_boottime();
	auo_lvds_switch_transmitter(extras, false);
}

void auo_lvds_extras_unprepare(struct auo_lvds_extras *extras)
{
	struct drm_panel *panel = &extras->lvds.panel;
	unsigned int t3_max = extras->lvds.desc->delay->t3_max;
	ktime_t signal_off = ktime_get_boottime(), vdd_off;
	bool was_enabled = extras->vdd.supply_enabled;
	s64 t3;

	auo_lvds_record_edge(&extras->edges, AUO_LVDS_SIGNAL_OFF, extras->disabled, signal_off);
	extras->boot_on = false;
	extras->powered = false;
	auo_lvds_unprepare(panel);

	vdd_off = auo_lvds_vdd_off_time(extras);
	if (vdd_off == KTIME_MAX) {
		if (was_enabled && !extras->vdd.supply_enabled && !extras->vdd_on_warned) {
			dev_warn(panel->dev,
				 "VDD stays on without a signal, because power-supply has another user; give the panel a switch of its own\n");
			extras->vdd_on_warned = true;
		}

		return;
	}

	/* A supply that was forced off earlier has no edge in this sequence. */
	if (vdd_off >= extras->vdd.off_started)
		auo_lvds_record_edge(&extras->edges, AUO_LVDS_VDD_OFF, extras->vdd.off_started,
				     vdd_off);

	t3 = ktime_us_delta(vdd_off, signal_off);
	if (t3 > t3_max && !extras->t3_warned) {
		dev_warn(panel->dev, "VDD took %lld us to turn off, T3 allows %u\n", t3, t3_max);
		extras->t3_warned = true;
	}
}
