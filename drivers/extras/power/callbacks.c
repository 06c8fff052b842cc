// SPDX-License-Identifier: GPL-2.0-only
/* The upstream driver's panel callbacks, wrapped to add warnings, the EDID and timestamps */

#include <linux/backlight.h>
#include <linux/ktime.h>

#include <drm/drm_edid.h>

#include "../extras.h"

/* Call a callback that switches VDD, and leave the window of the switching in vdd_switch. */
static int auo_lvds_switch_vdd(struct auo_lvds_extras *extras, int (*callback)(struct drm_panel *))
{
	extras->vdd_switch = (struct auo_lvds_window){ };

	return callback(&extras->lvds.panel);
}

static void auo_lvds_record_vdd(struct auo_lvds_extras *extras, enum auo_lvds_edge edge)
{
	auo_lvds_record_edge(&extras->edges, edge, extras->vdd_switch.earliest,
			     extras->vdd_switch.latest);
}

void auo_lvds_switch_backlight(struct drm_panel *panel, bool on)
{
	ktime_t start = ktime_get_boottime();
	int ret = on ? backlight_enable(panel->backlight) : backlight_disable(panel->backlight);

	if (ret)
		dev_err(panel->dev, "the backlight failed to turn %s\n", on ? "on" : "off");
	else if (panel->backlight)
		auo_lvds_record_edge(&to_auo_lvds_extras(panel)->edges,
				     on ? AUO_LVDS_BACKLIGHT_ON : AUO_LVDS_BACKLIGHT_OFF, start,
				     ktime_get_boottime());
}

static int auo_lvds_extras_prepare(struct drm_panel *panel)
{
	struct auo_lvds_extras *extras = to_auo_lvds_extras(panel);
	int ret;

	extras->check_t2 = !auo_lvds_upstream.vdd_is_on(&extras->lvds);
	ret = auo_lvds_switch_vdd(extras, auo_lvds_upstream.funcs->prepare);
	extras->prepared = ktime_get_boottime();
	if (ret)
		extras->check_t2 = false;
	if (extras->check_t2)
		auo_lvds_record_vdd(extras, AUO_LVDS_VDD_ON);

	return ret;
}

static int auo_lvds_extras_enable(struct drm_panel *panel)
{
	struct auo_lvds_extras *extras = to_auo_lvds_extras(panel);
	const struct auo_lvds_delays *delay = extras->lvds.desc->delay;
	ktime_t now = ktime_get_boottime();
	/* If VDD rises at once, the delay for T1 counts towards T2. */
	s64 t2 = ktime_us_delta(now, extras->prepared) + delay->t1.max + delay->t2.min;
	int ret;

	/* A host starts the signal between prepare() and enable(), and does not say when. */
	auo_lvds_record_edge(&extras->edges, AUO_LVDS_SIGNAL_ON, extras->prepared, now);

	if (extras->check_t2 && t2 > delay->t2.max && !extras->t2_warned) {
		dev_warn(panel->dev, "the bridge took %lld us from VDD to signal, T2 allows %u\n",
			 t2, delay->t2.max);
		extras->t2_warned = true;
	}

	ret = auo_lvds_upstream.funcs->enable(panel);
	if (!ret)
		auo_lvds_eeprom_queue_reread(&extras->eeprom);

	return ret;
}

static int auo_lvds_extras_disable(struct drm_panel *panel)
{
	struct auo_lvds_extras *extras = to_auo_lvds_extras(panel);
	int ret;

	cancel_delayed_work_sync(&extras->eeprom.reread);
	ret = auo_lvds_upstream.funcs->disable(panel);
	extras->disabled = ktime_get_boottime();

	return ret;
}

static int auo_lvds_extras_unprepare(struct drm_panel *panel)
{
	struct auo_lvds_extras *extras = to_auo_lvds_extras(panel);
	struct auo_lvds *lvds = &extras->lvds;
	unsigned int t3_max = lvds->desc->delay->t3.max;
	ktime_t signal_off = ktime_get_boottime(), vdd_off;
	bool was_enabled = lvds->supply_enabled;
	s64 t3;
	int ret;

	auo_lvds_record_edge(&extras->edges, AUO_LVDS_SIGNAL_OFF, extras->disabled, signal_off);
	ret = auo_lvds_switch_vdd(extras, auo_lvds_upstream.funcs->unprepare);

	vdd_off = auo_lvds_upstream.vdd_off_time(lvds);
	if (vdd_off == KTIME_MAX) {
		if (was_enabled && !lvds->supply_enabled && !extras->vdd_on_warned) {
			dev_warn(panel->dev,
				 "VDD stays on without a signal, because power-supply has another user; give the panel a switch of its own\n");
			extras->vdd_on_warned = true;
		}

		return ret;
	}

	auo_lvds_record_vdd(extras, AUO_LVDS_VDD_OFF);
	t3 = ktime_us_delta(vdd_off, signal_off);
	if (t3 > t3_max && !extras->t3_warned) {
		dev_warn(panel->dev, "VDD took %lld us to turn off, T3 allows %u\n", t3, t3_max);
		extras->t3_warned = true;
	}

	return ret;
}

static int auo_lvds_extras_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct auo_lvds_extras *extras = to_auo_lvds_extras(panel);
	int count, ret;

	if (!extras->cmdline_checked)
		auo_lvds_check_cmdline(&extras->lvds, connector);
	extras->cmdline_checked = true;
	auo_lvds_record_connector(&extras->edges, connector);

	/* Updating the EDID resets display_info, so do it before get_modes() fills that in. */
	if (extras->eeprom.edid)
		drm_edid_connector_update(connector, extras->eeprom.edid);

	auo_lvds_add_orientation(connector, extras->lvds.orientation);

	count = auo_lvds_upstream.funcs->get_modes(panel, connector);
	if (count < 0)
		return count;

	ret = auo_lvds_apply_parallel_bus(&extras->parallel_bus, &connector->display_info);

	return ret ?: count;
}

const struct drm_panel_funcs auo_lvds_extras_funcs = {
	.prepare = auo_lvds_extras_prepare,
	.enable = auo_lvds_extras_enable,
	.disable = auo_lvds_extras_disable,
	.unprepare = auo_lvds_extras_unprepare,
	.get_modes = auo_lvds_extras_get_modes,
};
