// SPDX-License-Identifier: GPL-2.0-only
/* The panel's own EDID: reading it without raising VDD, and taking its modes */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_edid.h>

#include "../extras.h"

#define AUO_LVDS_EDID_TRIES	3
/* Long enough for any backlight to finish its own power sequence. */
#define AUO_LVDS_REREAD_MS	500

static __printf(3, 4) bool auo_lvds_detected(struct auo_lvds_eeprom *eeprom, bool answered,
					     const char *format, ...)
{
	va_list args;

	va_start(args, format);
	mutex_lock(&eeprom->lock);
	vsnprintf(eeprom->detected, sizeof(eeprom->detected), format, args);
	eeprom->answered = answered;
	mutex_unlock(&eeprom->lock);
	va_end(args);

	return answered;
}

/* drm_edid_read_ddc() needs a connector and does not say why it failed, so read directly. */
static bool auo_lvds_try_edid(struct auo_lvds_eeprom *eeprom, u8 *edid,
			      struct auo_lvds_identity *id)
{
	u8 offset = 0;
	struct i2c_msg msgs[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = EDID_LENGTH, .buf = edid },
	};
	int ret;

	memset(edid, 0xff, EDID_LENGTH);
	ret = i2c_transfer(eeprom->ddc, msgs, ARRAY_SIZE(msgs));
	if (ret != ARRAY_SIZE(msgs))
		return auo_lvds_detected(eeprom, false, "%s on DDC, result %d",
					 ret >= 0 ? "short read" :
					 ret == -ETIMEDOUT ? "timeout" : "no answer", ret);
	if (!memchr_inv(edid, edid[0], EDID_LENGTH))
		return auo_lvds_detected(eeprom, false, "every byte is 0x%02x", edid[0]);
	if (drm_edid_header_is_valid(edid) != 8)
		return auo_lvds_detected(eeprom, false, "the header is wrong");
	if (edid[EDID_LENGTH - 1] != auo_lvds_edid_checksum(edid))
		return auo_lvds_detected(eeprom, false, "the checksum is 0x%02x, must be 0x%02x",
					 edid[EDID_LENGTH - 1], auo_lvds_edid_checksum(edid));
	if (!auo_lvds_identify(edid, id))
		return auo_lvds_detected(eeprom, false, "it has no first timing");

	return auo_lvds_detected(eeprom, true, "%s (%ux%u)%s", id->name, id->mode.hdisplay,
				 id->mode.vdisplay, id->not_lvds ? ", not an LVDS panel" : "");
}

/* Read the base block, with vedid-supply on meanwhile if @powered. */
static bool auo_lvds_read_edid(struct auo_lvds_eeprom *eeprom, bool powered, u8 *edid,
			       struct auo_lvds_identity *id)
{
	struct regulator *supply = powered ? eeprom->supply : NULL;
	bool valid = false;
	int i, ret;

	if (supply) {
		ret = regulator_get_voltage(supply);
		if (ret > AUO_LVDS_VDD_ABS_MAX_UV)
			return auo_lvds_detected(eeprom, false,
						 "vedid-supply is %d uV, over the absolute maximum of %d",
						 ret, AUO_LVDS_VDD_ABS_MAX_UV);

		ret = regulator_enable(supply);
		if (ret)
			return auo_lvds_detected(eeprom, false, "vedid-supply: error %d", ret);
		usleep_range(1000, 2000);
	}

	for (i = 0; i < AUO_LVDS_EDID_TRIES && !valid; i++)
		valid = auo_lvds_try_edid(eeprom, edid, id);

	if (supply)
		regulator_disable(supply);

	return valid;
}

/* Log an EDID of another model than the device tree's. Return whether the panel can be driven. */
static bool auo_lvds_compare(struct auo_lvds_eeprom *eeprom, const struct auo_lvds_identity *id)
{
	const struct auo_lvds_desc *found = id->match ? id->match->data : NULL;
	const struct auo_lvds_desc *desc = eeprom->desc;
	bool fits = id->mode.hdisplay == desc->modes->hdisplay &&
		    id->mode.vdisplay == desc->modes->vdisplay;

	if (id->not_lvds) {
		dev_notice(eeprom->dev, "ignoring the EDID of %s: %s; is the bus shared?\n",
			   eeprom->detected, id->not_lvds);
		return true;
	}

	/* A generic node names no model, so only the size can be wrong. */
	if (desc->revision ? !found || strcmp(found->name, desc->name) : !fits)
		dev_printk(fits ? KERN_WARNING : KERN_ERR, eeprom->dev,
			   "found %s, but the device tree says %s (%ux%u)%s%s\n", eeprom->detected,
			   desc->name, desc->modes->hdisplay, desc->modes->vdisplay,
			   id->match ? "; use compatible " : "",
			   id->match ? id->match->compatible : "");

	return fits;
}

/* Many boards power the EEPROM from VDD. The modes are fixed by now, so only log the result. */
static void auo_lvds_reread(struct work_struct *work)
{
	struct auo_lvds_eeprom *eeprom = container_of(work, struct auo_lvds_eeprom, reread.work);
	struct auo_lvds_identity id;
	u8 edid[EDID_LENGTH];

	eeprom->reread_due = false;
	if (!auo_lvds_read_edid(eeprom, true, edid, &id))
		return;

	if (!id.not_lvds)
		dev_info(eeprom->dev, "with VDD on, the panel identifies as %s\n", id.name);
	auo_lvds_compare(eeprom, &id);
}

void auo_lvds_eeprom_queue_reread(struct auo_lvds_eeprom *eeprom)
{
	if (eeprom->reread_due)
		queue_delayed_work(system_freezable_wq, &eeprom->reread,
				   msecs_to_jiffies(AUO_LVDS_REREAD_MS));
}

static void auo_lvds_eeprom_release(void *data)
{
	struct auo_lvds_eeprom *eeprom = data;

	cancel_delayed_work_sync(&eeprom->reread);
	drm_edid_free(eeprom->edid);
	i2c_put_adapter(eeprom->ddc);
}

int auo_lvds_eeprom_get(struct auo_lvds_eeprom *eeprom, struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	struct device_node *ddc;

	eeprom->dev = dev;
	mutex_init(&eeprom->lock);
	INIT_DELAYED_WORK(&eeprom->reread, auo_lvds_reread);

	eeprom->supply = devm_regulator_get_optional(dev, "vedid");
	if (PTR_ERR(eeprom->supply) == -ENODEV)
		eeprom->supply = NULL;
	if (IS_ERR(eeprom->supply))
		return dev_err_probe(dev, PTR_ERR(eeprom->supply), "cannot get vedid-supply\n");

	ddc = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (!ddc)
		return 0;

	eeprom->ddc = of_get_i2c_adapter_by_node(ddc);
	of_node_put(ddc);
	if (!eeprom->ddc)
		return dev_err_probe(dev, -EPROBE_DEFER, "cannot get ddc-i2c-bus\n");

	return devm_add_action_or_reset(dev, auo_lvds_eeprom_release, eeprom);
}

/* vedid-supply is not switched if that could turn VDD on, or turn off a VDD that is on. */
int auo_lvds_eeprom_probe(struct auo_lvds_eeprom *eeprom, struct auo_lvds *lvds)
{
	struct auo_lvds_extras *extras = to_auo_lvds_extras(&lvds->panel);
	bool on = auo_lvds_is_switched(lvds) && (extras->boot_on || auo_lvds_vdd_is_on(extras));
	struct auo_lvds_identity id;
	u8 edid[EDID_LENGTH];
	bool powered;

	eeprom->desc = lvds->desc;
	if (!eeprom->ddc)
		return 0;

	powered = eeprom->supply && !auo_lvds_vedid_may_need_vdd(eeprom->dev) &&
		  !(on && regulator_is_enabled(eeprom->supply) > 0);
	if (!auo_lvds_read_edid(eeprom, powered, edid, &id)) {
		dev_notice(eeprom->dev, "no EDID (%s), trusting the device tree\n",
			   eeprom->detected);
		eeprom->reread_due = true;
		return 0;
	}

	if (!auo_lvds_compare(eeprom, &id))
		return -ENODEV;
	if (id.not_lvds)
		return 0;

	/* Only the base block was read. */
	edid[offsetof(struct edid, extensions)] = 0;
	edid[offsetof(struct edid, checksum)] = auo_lvds_edid_checksum(edid);
	eeprom->edid = drm_edid_alloc(edid, sizeof(edid));

	return eeprom->edid ? 0 : -ENOMEM;
}
