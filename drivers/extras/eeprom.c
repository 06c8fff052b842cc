// SPDX-License-Identifier: GPL-2.0-only
/* The panel's own EDID: reading it without raising VDD, and taking its modes */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_edid.h>

#include "extras.h"

#define AUO_LVDS_EDID_TRIES	3
/* Long enough for any backlight to finish its own power sequence. */
#define AUO_LVDS_REREAD_MS	500

static __printf(3, 4) bool auo_lvds_detected(struct auo_lvds_eeprom *rom, bool answered,
					     const char *format, ...)
{
	va_list args;

	va_start(args, format);
	mutex_lock(&rom->lock);
	vsnprintf(rom->detected, sizeof(rom->detected), format, args);
	rom->answered = answered;
	mutex_unlock(&rom->lock);
	va_end(args);

	return answered;
}

/* DRM's readers do not say why they failed, which is what a user needs to know. */
static bool auo_lvds_try_edid(struct auo_lvds_eeprom *rom, u8 *edid,
			      struct auo_lvds_identity *id)
{
	u8 offset = 0;
	struct i2c_msg msgs[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = EDID_LENGTH, .buf = edid },
	};
	int ret;

	memset(edid, 0xff, EDID_LENGTH);
	ret = i2c_transfer(rom->ddc, msgs, ARRAY_SIZE(msgs));
	if (ret != ARRAY_SIZE(msgs))
		return auo_lvds_detected(rom, false, "%s on DDC, result %d",
					 ret >= 0 ? "short read" :
					 ret == -ETIMEDOUT ? "timeout" : "no answer", ret);
	if (!memchr_inv(edid, edid[0], EDID_LENGTH))
		return auo_lvds_detected(rom, false, "every byte is 0x%02x", edid[0]);
	if (drm_edid_header_is_valid(edid) != 8)
		return auo_lvds_detected(rom, false, "the header is wrong");
	if (edid[EDID_LENGTH - 1] != auo_lvds_edid_checksum(edid))
		return auo_lvds_detected(rom, false, "the checksum is 0x%02x, must be 0x%02x",
					 edid[EDID_LENGTH - 1], auo_lvds_edid_checksum(edid));
	if (!auo_lvds_identify(edid, id))
		return auo_lvds_detected(rom, false, "it has no first timing");

	return auo_lvds_detected(rom, true, "%s (%ux%u)%s", id->name, id->mode.hdisplay,
				 id->mode.vdisplay, id->not_lvds ? ", not an LVDS panel" : "");
}

/* Read the base block, with vedid-supply on meanwhile if @powered. */
static bool auo_lvds_read_edid(struct auo_lvds_eeprom *rom, bool powered, u8 *edid,
			       struct auo_lvds_identity *id)
{
	struct regulator *supply = powered ? rom->supply : NULL;
	bool valid = false;
	int i, ret;

	if (supply) {
		ret = regulator_get_voltage(supply);
		if (ret > AUO_LVDS_VDD_ABS_MAX_UV)
			return auo_lvds_detected(rom, false,
						 "vedid-supply is %d uV, over the absolute maximum of %d",
						 ret, AUO_LVDS_VDD_ABS_MAX_UV);

		ret = regulator_enable(supply);
		if (ret)
			return auo_lvds_detected(rom, false, "vedid-supply: error %d", ret);
		usleep_range(1000, 2000);
	}

	for (i = 0; i < AUO_LVDS_EDID_TRIES && !valid; i++)
		valid = auo_lvds_try_edid(rom, edid, id);

	if (supply)
		regulator_disable(supply);

	return valid;
}

/* Say so if the EDID is not of the panel that the device tree names. Can that be driven? */
static bool auo_lvds_compare(struct auo_lvds_eeprom *rom, const struct auo_lvds_identity *id)
{
	const struct auo_lvds_desc *desc = rom->desc, *found = id->match ? id->match->data : NULL;
	bool fits = id->mode.hdisplay == desc->modes->hdisplay &&
		    id->mode.vdisplay == desc->modes->vdisplay;

	if (id->not_lvds) {
		dev_notice(rom->dev, "ignoring the EDID of %s: %s; is the bus shared?\n",
			   rom->detected, id->not_lvds);
		return true;
	}

	/* A generic node names no model, so only the size can be wrong. */
	if (desc->revision ? !found || strcmp(found->name, desc->name) : !fits)
		dev_printk(fits ? KERN_WARNING : KERN_ERR, rom->dev,
			   "found %s, but the device tree says %s (%ux%u)%s%s\n", rom->detected,
			   desc->name, desc->modes->hdisplay, desc->modes->vdisplay,
			   id->match ? "; use compatible " : "",
			   id->match ? id->match->compatible : "");

	return fits;
}

/* Many boards tie the EEPROM to VDD. By now the modes are fixed: only report. */
static void auo_lvds_reread(struct work_struct *work)
{
	struct auo_lvds_eeprom *rom = container_of(work, struct auo_lvds_eeprom, reread.work);
	struct auo_lvds_identity id;
	u8 edid[EDID_LENGTH];

	rom->reread_due = false;
	if (!auo_lvds_read_edid(rom, true, edid, &id))
		return;

	if (!id.not_lvds)
		dev_info(rom->dev, "once lit, the panel identifies as %s\n", id.name);
	auo_lvds_compare(rom, &id);
}

void auo_lvds_eeprom_queue_reread(struct auo_lvds_eeprom *rom)
{
	if (rom->reread_due)
		queue_delayed_work(system_freezable_wq, &rom->reread,
				   msecs_to_jiffies(AUO_LVDS_REREAD_MS));
}

static void auo_lvds_eeprom_release(void *data)
{
	struct auo_lvds_eeprom *rom = data;

	cancel_delayed_work_sync(&rom->reread);
	drm_edid_free(rom->edid);
	i2c_put_adapter(rom->ddc);
}

int auo_lvds_eeprom_get(struct auo_lvds_eeprom *rom, struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	struct device_node *ddc;

	rom->dev = dev;
	mutex_init(&rom->lock);
	INIT_DELAYED_WORK(&rom->reread, auo_lvds_reread);

	rom->supply = devm_regulator_get_optional(dev, "vedid");
	if (PTR_ERR(rom->supply) == -ENODEV)
		rom->supply = NULL;
	if (IS_ERR(rom->supply))
		return dev_err_probe(dev, PTR_ERR(rom->supply), "cannot get vedid-supply\n");

	ddc = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (!ddc)
		return 0;

	rom->ddc = of_get_i2c_adapter_by_node(ddc);
	of_node_put(ddc);
	if (!rom->ddc)
		return dev_err_probe(dev, -EPROBE_DEFER, "cannot get ddc-i2c-bus\n");

	return devm_add_action_or_reset(dev, auo_lvds_eeprom_release, rom);
}

/* The supply is not switched if that could raise VDD, or drop one that is on. */
int auo_lvds_eeprom_probe(struct auo_lvds_eeprom *rom, struct auo_lvds *lvds)
{
	bool on = auo_lvds_is_switched(lvds) && auo_lvds_upstream.vdd_is_on(lvds);
	struct auo_lvds_identity id;
	u8 edid[EDID_LENGTH];
	bool powered;

	rom->desc = lvds->desc;
	if (!rom->ddc)
		return 0;

	powered = rom->supply && !auo_lvds_vedid_may_need_vdd(rom->dev) &&
		  !(on && regulator_is_enabled(rom->supply) > 0);
	if (!auo_lvds_read_edid(rom, powered, edid, &id)) {
		dev_notice(rom->dev, "no EDID (%s), trusting the device tree\n", rom->detected);
		rom->reread_due = true;
		return 0;
	}

	if (!auo_lvds_compare(rom, &id))
		return -ENODEV;
	if (id.not_lvds)
		return 0;

	/* Only the base block was read. */
	edid[offsetof(struct edid, extensions)] = 0;
	edid[offsetof(struct edid, checksum)] = auo_lvds_edid_checksum(edid);
	rom->edid = drm_edid_alloc(edid, sizeof(edid));

	return rom->edid ? 0 : -ENOMEM;
}

static void auo_lvds_add_mode(struct drm_display_mode *modes, unsigned int *count,
			      const struct drm_display_mode *mode)
{
	unsigned int i;

	/* The panels ignore sync, so polarity alone makes no new mode. */
	for (i = 0; i < *count; i++)
		if (mode->clock == modes[i].clock &&
		    drm_mode_match(mode, &modes[i], DRM_MODE_MATCH_TIMINGS))
			return;

	drm_mode_copy(&modes[(*count)++], mode);
}

/* Put the panel's own timings before the table's. Returns how many there are. */
int auo_lvds_eeprom_add_modes(struct auo_lvds_eeprom *rom, struct auo_lvds *lvds)
{
	const struct auo_lvds_desc *desc = lvds->desc;
	struct drm_display_mode *modes, mode;
	unsigned int i, own, count = 0;

	if (!rom->edid)
		return 0;

	modes = devm_kcalloc(rom->dev, AUO_LVDS_EDID_SLOTS + desc->num_modes, sizeof(*modes),
			     GFP_KERNEL);
	if (!modes)
		return -ENOMEM;

	for (i = 0; i < AUO_LVDS_EDID_SLOTS; i++) {
		if (!auo_lvds_edid_mode((const u8 *)drm_edid_raw(rom->edid), i, &mode) ||
		    !auo_lvds_mode_valid(desc, &mode, NULL))
			continue;

		auo_lvds_repair_sync(&mode);
		auo_lvds_add_mode(modes, &count, &mode);
	}

	own = count;
	for (i = 0; i < desc->num_modes; i++)
		auo_lvds_add_mode(modes, &count, &desc->modes[i]);

	lvds->modes = modes;
	lvds->num_modes = count;

	return own;
}
