// SPDX-License-Identifier: GPL-2.0-only
/*
 * AU Optronics LVDS notebook panels
 *
 * Their datasheets limit how long VDD may sit on an undriven panel, so VDD
 * follows the signal closely and is never raised for anything else.
 */

#include <linux/backlight.h>
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>
#include <linux/seq_file.h>
#include <linux/workqueue.h>
#include <linux/xarray.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_managed.h>
#include <drm/drm_modes.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>

#include "panel-auo-lvds-edid.h"
#include "panel-auo-lvds-models.h"

#define AUO_LVDS_TRIES		3
/* Long enough for any backlight to finish its own power sequence. */
#define AUO_LVDS_REREAD_MS	500

/**
 * struct auo_lvds - One panel
 * @panel: The DRM panel
 * @desc: The model that the device tree names
 * @vdd: The panel's supply
 * @vedid: The EEPROM's supply, or NULL
 * @enable_gpio: The board's switch after @vdd, or NULL
 * @ddc: The EEPROM's bus, or NULL
 * @orientation: How the panel is mounted
 * @bus_format: The format on the links
 * @modes: The modes on offer, the preferred one first
 * @num_modes: Number of @modes
 * @mode_source: Where the preferred mode came from
 * @edid: What the EEPROM held at probe, or NULL
 * @reread: Reads an EEPROM that did not answer at probe
 * @reread_due: @reread has yet to run
 * @lock: Keeps @reread and debugfs apart
 * @detected: What the last read of the EEPROM found, in words
 * @debugfs: The panel's folder
 * @vdd_held: We hold @vdd. Unlike the core's flags, this survives a regulator
 *	      that fails to turn off.
 * @vdd_on: When VDD last rose
 * @vdd_off: When VDD last fell
 * @t2_warned: The user knows that the bridge is too slow
 */
struct auo_lvds {
	struct drm_panel panel;
	const struct auo_lvds_desc *desc;

	struct regulator *vdd;
	struct regulator *vedid;
	struct gpio_desc *enable_gpio;
	struct i2c_adapter *ddc;

	enum drm_panel_orientation orientation;
	u32 bus_format;
	struct auo_lvds_mode *modes;
	unsigned int num_modes;
	const char *mode_source;

	const struct drm_edid *edid;
	struct delayed_work reread;
	bool reread_due;
	struct mutex lock; /* protects detected */
	char detected[AUO_LVDS_WHY_LEN + 32];
	struct dentry *debugfs;

	bool vdd_held;
	ktime_t vdd_on;
	ktime_t vdd_off;
	bool t2_warned;
};

static DEFINE_XARRAY(auo_lvds_hosts);

static struct auo_lvds *to_auo_lvds(struct drm_panel *panel)
{
	return container_of(panel, struct auo_lvds, panel);
}

/* Saturates at four seconds, far beyond any interval. */
static unsigned int auo_lvds_us_since(ktime_t since)
{
	u32 ns = min_t(s64, ktime_to_ns(ktime_sub(ktime_get_boottime(), since)), U32_MAX);

	return ns / (u32)NSEC_PER_USEC;
}

/* Sleep for what is left of an interval. msleep() would add up to two ticks. */
static void auo_lvds_wait(ktime_t since, unsigned int us)
{
	int left = us - auo_lvds_us_since(since);

	if (left > 0)
		usleep_range(left, left + 50);
}

static int auo_lvds_prepare(struct drm_panel *panel)
{
	struct auo_lvds *lvds = to_auo_lvds(panel);
	int ret;

	auo_lvds_wait(lvds->vdd_off, lvds->desc->delay.t4);

	if (!lvds->vdd_held) {
		ret = regulator_enable(lvds->vdd);
		if (ret) {
			dev_err(panel->dev, "power-supply failed to turn on: error %d\n", ret);
			lvds->vdd_off = ktime_get_boottime();
			return ret;
		}
		lvds->vdd_held = true;
		__module_get(THIS_MODULE);
	}

	gpiod_set_value_cansleep(lvds->enable_gpio, 1);
	lvds->vdd_on = ktime_get_boottime();
	auo_lvds_wait(lvds->vdd_on, lvds->desc->delay.t2.min);

	return 0;
}

static int auo_lvds_enable(struct drm_panel *panel)
{
	struct auo_lvds *lvds = to_auo_lvds(panel);
	unsigned int t2 = auo_lvds_us_since(lvds->vdd_on);
	ktime_t signal_on = ktime_get_boottime();

	/* This runs after a failed prepare too. An error keeps the backlight off. */
	if (!lvds->vdd_held)
		return -EIO;

	if (t2 > lvds->desc->delay.t2.max && !lvds->t2_warned) {
		dev_warn(panel->dev, "the bridge took %u us from VDD to signal, T2 allows %u\n",
			 t2, lvds->desc->delay.t2.max);
		lvds->t2_warned = true;
	}

	auo_lvds_wait(signal_on, lvds->desc->delay.t5);

	if (lvds->reread_due)
		queue_delayed_work(system_freezable_wq, &lvds->reread,
				   msecs_to_jiffies(AUO_LVDS_REREAD_MS));

	return 0;
}

static int auo_lvds_disable(struct drm_panel *panel)
{
	struct auo_lvds *lvds = to_auo_lvds(panel);
	ktime_t backlight_off = ktime_get_boottime();

	cancel_delayed_work_sync(&lvds->reread);
	auo_lvds_wait(backlight_off, lvds->desc->delay.t6);

	return 0;
}

/* A supply behind a busy bus may yet turn off within T3. */
static int auo_lvds_supply_off(struct regulator *supply)
{
	int ret, tries = AUO_LVDS_TRIES;

	while ((ret = regulator_disable(supply)) && --tries)
		usleep_range(5000, 10000);

	return ret;
}

static void auo_lvds_power_off(struct auo_lvds *lvds)
{
	int ret;

	if (!lvds->vdd_held)
		return;

	gpiod_set_value_cansleep(lvds->enable_gpio, 0);
	ret = auo_lvds_supply_off(lvds->vdd);
	lvds->vdd_off = ktime_get_boottime();
	if (ret) {
		dev_err(lvds->panel.dev, "power-supply failed to turn off: error %d\n", ret);
		return;
	}

	lvds->vdd_held = false;
	module_put(THIS_MODULE);
}

static int auo_lvds_unprepare(struct drm_panel *panel)
{
	struct auo_lvds *lvds = to_auo_lvds(panel);

	auo_lvds_wait(ktime_get_boottime(), lvds->desc->delay.t3.min);
	auo_lvds_power_off(lvds);

	/* After an error the core would skip the next prepare. */
	return 0;
}

static void auo_lvds_unpin(struct drm_device *drm, void *unused)
{
	xa_erase(&auo_lvds_hosts, (unsigned long)drm);
	module_put(THIS_MODULE);
}

/* A host calls into its panel for life, and nothing else keeps this code loaded. */
static int auo_lvds_pin(struct drm_device *drm)
{
	int ret = xa_insert(&auo_lvds_hosts, (unsigned long)drm, drm, GFP_KERNEL);

	if (ret)
		return ret == -EBUSY ? 0 : ret;

	__module_get(THIS_MODULE);

	return drmm_add_action_or_reset(drm, auo_lvds_unpin, NULL);
}

static int auo_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct auo_lvds *lvds = to_auo_lvds(panel);
	const struct auo_lvds_desc *desc = lvds->desc;
	unsigned int i;
	int ret;

	ret = auo_lvds_pin(connector->dev);
	if (ret)
		return ret;

	/* This resets display_info, so it comes first. */
	if (lvds->edid)
		drm_edid_connector_update(connector, lvds->edid);

	info->width_mm = desc->width_mm;
	info->height_mm = desc->height_mm;
	info->bpc = desc->bpc;
	info->bus_flags = desc->bus_flags;
	ret = drm_display_info_set_bus_formats(info, &lvds->bus_format, 1);
	if (ret)
		return ret;

	for (i = 0; i < lvds->num_modes; i++) {
		struct drm_display_mode *mode = drm_mode_create(connector->dev);
		const struct auo_lvds_mode *timing = &lvds->modes[i];

		if (!mode)
			break;

		mode->clock = timing->clock;
		mode->hdisplay = timing->hdisplay;
		mode->hsync_start = timing->hsync_start;
		mode->hsync_end = timing->hsync_end;
		mode->htotal = timing->htotal;
		mode->vdisplay = timing->vdisplay;
		mode->vsync_start = timing->vsync_start;
		mode->vsync_end = timing->vsync_end;
		mode->vtotal = timing->vtotal;
		mode->flags = timing->flags;
		mode->type = DRM_MODE_TYPE_DRIVER | (i ? 0 : DRM_MODE_TYPE_PREFERRED);
		mode->width_mm = desc->width_mm;
		mode->height_mm = desc->height_mm;
		drm_mode_set_name(mode);
		drm_mode_probed_add(connector, mode);
	}

	return i;
}

static enum drm_panel_orientation auo_lvds_get_orientation(struct drm_panel *panel)
{
	return to_auo_lvds(panel)->orientation;
}

static const struct drm_panel_funcs auo_lvds_funcs = {
	.prepare = auo_lvds_prepare,
	.enable = auo_lvds_enable,
	.disable = auo_lvds_disable,
	.unprepare = auo_lvds_unprepare,
	.get_modes = auo_lvds_get_modes,
	.get_orientation = auo_lvds_get_orientation,
};

static void auo_lvds_add_mode(struct auo_lvds *lvds, const struct auo_lvds_mode *mode,
			      const char *source)
{
	unsigned int i;

	/* The panels ignore sync, so polarity alone makes no new mode. */
	for (i = 0; i < lvds->num_modes; i++)
		if (!memcmp(mode, &lvds->modes[i], offsetof(struct auo_lvds_mode, flags)))
			return;

	if (!lvds->num_modes)
		lvds->mode_source = source;
	lvds->modes[lvds->num_modes++] = *mode;
}

static bool auo_lvds_try_edid(struct auo_lvds *lvds, u8 *edid, struct auo_lvds_identity *id,
			      char *why)
{
	u8 offset = 0;
	struct i2c_msg msgs[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = EDID_LENGTH, .buf = edid },
	};
	int ret;

	memset(edid, 0xff, EDID_LENGTH);
	ret = i2c_transfer(lvds->ddc, msgs, ARRAY_SIZE(msgs));
	if (ret == ARRAY_SIZE(msgs))
		return auo_lvds_identify(edid, id, why);

	snprintf(why, AUO_LVDS_WHY_LEN, "%s on DDC, result %d",
		 ret >= 0 ? "short read" : ret == -ETIMEDOUT ? "timeout" : "no answer", ret);

	return false;
}

/* Read the base block, turning on @supply meanwhile unless that is NULL. */
static bool auo_lvds_read_edid(struct auo_lvds *lvds, struct regulator *supply, u8 *edid,
			       struct auo_lvds_identity *id, char *why)
{
	bool valid = false;
	int i, ret = 0;

	if (supply) {
		ret = regulator_enable(supply);
		if (ret)
			snprintf(why, AUO_LVDS_WHY_LEN, "vedid-supply: error %d", ret);
		usleep_range(1000, 2000);
	}

	for (i = 0; i < AUO_LVDS_TRIES && !ret && !valid; i++)
		valid = auo_lvds_try_edid(lvds, edid, id, why);

	if (supply && !ret)
		auo_lvds_supply_off(supply);

	mutex_lock(&lvds->lock);
	if (valid)
		snprintf(lvds->detected, sizeof(lvds->detected), "%s (%ux%u)", id->name,
			 id->mode.hdisplay, id->mode.vdisplay);
	else
		snprintf(lvds->detected, sizeof(lvds->detected), "nothing (%s)", why);
	mutex_unlock(&lvds->lock);

	return valid;
}

/* Say so if the panel is not what the device tree names. Can it be driven? */
static bool auo_lvds_compare(struct auo_lvds *lvds, const struct auo_lvds_identity *id)
{
	const struct auo_lvds_desc *desc = lvds->desc;
	bool fits = auo_lvds_same_size(&id->mode, desc->modes);

	if (!id->match || id->match->data != desc)
		dev_printk(fits ? KERN_WARNING : KERN_ERR, lvds->panel.dev,
			   "found %s (%ux%u), but the device tree says %s (%ux%u)%s%s\n",
			   id->name, id->mode.hdisplay, id->mode.vdisplay,
			   desc->name, desc->modes->hdisplay, desc->modes->vdisplay,
			   id->match ? "; use compatible " : "",
			   id->match ? id->match->compatible : "");

	return fits;
}

/* Many boards tie the EEPROM to VDD. By now the modes are fixed: only report. */
static void auo_lvds_reread(struct work_struct *work)
{
	struct auo_lvds *lvds = container_of(work, struct auo_lvds, reread.work);
	struct auo_lvds_identity id;
	char why[AUO_LVDS_WHY_LEN];
	u8 edid[EDID_LENGTH];

	lvds->reread_due = false;
	if (!auo_lvds_read_edid(lvds, lvds->vedid, edid, &id, why))
		return;

	dev_info(lvds->panel.dev, "once lit, the panel identifies as %s\n", id.name);
	auo_lvds_compare(lvds, &id);
}

/* Whether turning on vedid-supply would turn on power-supply. */
static bool auo_lvds_vedid_needs_vdd(struct device_node *np)
{
	struct device_node *vdd = of_parse_phandle(np, "power-supply", 0);
	struct device_node *supply = of_parse_phandle(np, "vedid-supply", 0);
	unsigned int depth = 8;
	bool shared;

	/* A chain without an end counts as shared. */
	while (supply && supply != vdd && depth--) {
		np = supply;
		supply = of_parse_phandle(np, "vin-supply", 0);
		of_node_put(np);
	}

	shared = supply;
	of_node_put(supply);
	of_node_put(vdd);

	return shared;
}

static int auo_lvds_probe_edid(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	bool has_timing = lvds->num_modes;
	struct regulator *supply = lvds->vedid;
	struct auo_lvds_identity id;
	struct auo_lvds_mode mode;
	char why[AUO_LVDS_WHY_LEN];
	u8 edid[EDID_LENGTH];
	unsigned int i;

	if (supply && auo_lvds_vedid_needs_vdd(dev->of_node))
		supply = NULL;

	if (!auo_lvds_read_edid(lvds, supply, edid, &id, why)) {
		dev_notice(dev, "no EDID (%s), trusting the device tree\n", why);
		lvds->reread_due = true;
		return 0;
	}

	if (!auo_lvds_compare(lvds, &id))
		return -ENODEV;

	for (i = 0; i < AUO_LVDS_EDID_SLOTS && !has_timing; i++) {
		if (!auo_lvds_edid_mode(edid, i, &mode) ||
		    !auo_lvds_mode_ok(lvds->desc, &mode, why))
			continue;

		auo_lvds_repair_sync(&mode);
		auo_lvds_add_mode(lvds, &mode, "EDID");
	}

	/* Only the base block was read: move any extension count into the checksum. */
	edid[offsetof(struct edid, checksum)] += edid[offsetof(struct edid, extensions)];
	edid[offsetof(struct edid, extensions)] = 0;
	lvds->edid = drm_edid_alloc(edid, sizeof(edid));

	return lvds->edid ? 0 : -ENOMEM;
}

static int auo_lvds_parse_ports(struct auo_lvds *lvds)
{
	unsigned int count = 0, odd = 0, even = 0, marked = 0;
	const struct auo_lvds_desc *desc = lvds->desc;
	struct device *dev = lvds->panel.dev;
	struct device_node *ports, *port;

	ports = of_get_child_by_name(dev->of_node, "ports");
	for_each_child_of_node(ports ?: dev->of_node, port) {
		bool is_odd = of_property_read_bool(port, "dual-lvds-odd-pixels");
		bool is_even = of_property_read_bool(port, "dual-lvds-even-pixels");

		if (!of_node_name_eq(port, "port"))
			continue;

		count++;
		odd += is_odd;
		even += is_even;
		marked += is_odd || is_even;
	}
	of_node_put(ports);

	if (!count || count > desc->links)
		return dev_err_probe(dev, -EINVAL, "%u ports, but %s has %s\n", count, desc->name,
				     desc->links == 1 ? "one link" : "two links");

	/* i.MX6 and RK3288 describe two links as one port. */
	if (count == 1 ? marked : odd != 1 || even != 1 || marked != 2)
		return dev_err_probe(dev, -EINVAL,
				     "%u odd and %u even marks on %u ports, must be %s\n",
				     odd, even, count, count == 1 ? "none" : "one on each");

	return 0;
}

static int auo_lvds_parse_mapping(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	const char *name = "";
	int format;

	lvds->bus_format = lvds->desc->bus_format;
	if (of_property_read_string(dev->of_node, "data-mapping", &name) == -EINVAL)
		return 0;

	/* jeida-24 keeps each colour's top six bits on the first three pairs. */
	format = drm_of_lvds_get_data_mapping(dev->of_node);
	if (format != lvds->bus_format && format != MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA)
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping is \"%s\", must be jeida-18 or jeida-24%s\n",
				     name, format == MEDIA_BUS_FMT_RGB888_1X7X4_SPWG ?
				     ": the panel would get each colour's low six bits" : "");

	lvds->bus_format = format;

	return 0;
}

static int auo_lvds_parse_timing(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	struct display_timing timing;
	struct auo_lvds_mode mode;
	char why[AUO_LVDS_WHY_LEN];
	const char *fault = NULL;
	struct videomode vm;
	u64 htotal, vtotal;
	int ret;

	ret = of_get_display_timing(dev->of_node, "panel-timing", &timing);
	if (ret == -ENOENT)
		return 0;
	if (ret)
		return dev_err_probe(dev, ret, "panel-timing is incomplete\n");

	videomode_from_timing(&timing, &vm);
	mode.clock = vm.pixelclock / 1000;
	htotal = (u64)vm.hactive + vm.hfront_porch + vm.hsync_len + vm.hback_porch;
	vtotal = (u64)vm.vactive + vm.vfront_porch + vm.vsync_len + vm.vback_porch;

	if (vm.flags & DISPLAY_FLAGS_DE_LOW)
		fault = "de-active is 0, must be 1";
	else if (vm.flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			     DISPLAY_FLAGS_DOUBLECLK))
		fault = "must not be interlaced or doubled";
	else if (!auo_lvds_timing_ok(lvds->desc, mode.clock, vm.hactive, vm.vactive,
				     htotal, vtotal, why))
		fault = why;
	if (fault)
		return dev_err_probe(dev, -EINVAL, "panel-timing: %s\n", fault);

	mode.hdisplay = vm.hactive;
	mode.hsync_start = mode.hdisplay + vm.hfront_porch;
	mode.hsync_end = mode.hsync_start + vm.hsync_len;
	mode.htotal = htotal;
	mode.vdisplay = vm.vactive;
	mode.vsync_start = mode.vdisplay + vm.vfront_porch;
	mode.vsync_end = mode.vsync_start + vm.vsync_len;
	mode.vtotal = vtotal;
	mode.flags = (vm.flags & DISPLAY_FLAGS_HSYNC_HIGH ? DRM_MODE_FLAG_PHSYNC :
							    DRM_MODE_FLAG_NHSYNC) |
		     (vm.flags & DISPLAY_FLAGS_VSYNC_HIGH ? DRM_MODE_FLAG_PVSYNC :
							    DRM_MODE_FLAG_NVSYNC);
	auo_lvds_add_mode(lvds, &mode, "panel-timing");

	return 0;
}

static int auo_lvds_parse_rotation(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	s32 degrees = -1;

	if (!drm_of_get_panel_orientation(dev->of_node, &lvds->orientation))
		return 0;

	of_property_read_s32(dev->of_node, "rotation", &degrees);

	return dev_err_probe(dev, -EINVAL, "rotation is %d, must be 0, 90, 180 or 270\n", degrees);
}

/* While the probe is deferred, this is the reason that devices_deferred shows. */
static int auo_lvds_lacks(struct device *dev, int err, const char *property)
{
	return dev_err_probe(dev, err, "cannot get %s\n", property);
}

static int auo_lvds_get_providers(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	struct device_node *ddc;
	int ret;

	/* Not a dummy: a supply that was forgotten cannot be sequenced. */
	lvds->vdd = devm_regulator_get_optional(dev, "power");
	if (PTR_ERR(lvds->vdd) == -ENODEV)
		return dev_err_probe(dev, -EINVAL, "power-supply is missing\n");
	if (IS_ERR(lvds->vdd))
		return auo_lvds_lacks(dev, PTR_ERR(lvds->vdd), "power-supply");

	lvds->vedid = devm_regulator_get_optional(dev, "vedid");
	if (PTR_ERR(lvds->vedid) == -ENODEV)
		lvds->vedid = NULL;
	if (IS_ERR(lvds->vedid))
		return auo_lvds_lacks(dev, PTR_ERR(lvds->vedid), "vedid-supply");

	ret = drm_panel_of_backlight(&lvds->panel);
	if (ret)
		return auo_lvds_lacks(dev, ret, "backlight");

	/* A backlight may start lit, and claiming the GPIO cuts VDD. */
	backlight_disable(lvds->panel.backlight);

	lvds->enable_gpio = devm_gpiod_get_optional(dev, "enable", GPIOD_OUT_LOW);
	if (IS_ERR(lvds->enable_gpio))
		return auo_lvds_lacks(dev, PTR_ERR(lvds->enable_gpio), "enable-gpios");

	ddc = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (ddc) {
		lvds->ddc = of_get_i2c_adapter_by_node(ddc);
		of_node_put(ddc);
		if (!lvds->ddc)
			return auo_lvds_lacks(dev, -EPROBE_DEFER, "ddc-i2c-bus");
	}

	return 0;
}

static int auo_lvds_status_show(struct seq_file *s, void *unused)
{
	struct auo_lvds *lvds = dev_get_drvdata(s->private);

	mutex_lock(&lvds->lock);
	seq_printf(s, "model: %s\ndetected: %s\npreferred mode from: %s\n", lvds->desc->name,
		   lvds->ddc ? lvds->detected : "no ddc-i2c-bus", lvds->mode_source);
	mutex_unlock(&lvds->lock);

	return 0;
}

static void auo_lvds_release(void *data)
{
	struct auo_lvds *lvds = data;

	debugfs_remove(lvds->debugfs);
	cancel_delayed_work_sync(&lvds->reread);

	/* Still held only if the supply failed, or the device left a live host. */
	if (lvds->vdd_held) {
		backlight_disable(lvds->panel.backlight);
		auo_lvds_power_off(lvds);
	}

	drm_edid_free(lvds->edid);
	i2c_put_adapter(lvds->ddc);
}

static int auo_lvds_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct auo_lvds_desc *desc;
	struct auo_lvds *lvds;
	bool has_timing;
	char name[64];
	unsigned int i;
	int ret, uv;

	desc = of_device_get_match_data(dev);
	if (!desc)
		return -ENODEV;

	lvds = devm_drm_panel_alloc(dev, struct auo_lvds, panel, &auo_lvds_funcs,
				    DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(lvds))
		return PTR_ERR(lvds);

	lvds->desc = desc;
	dev_set_drvdata(dev, lvds);
	mutex_init(&lvds->lock);
	INIT_DELAYED_WORK(&lvds->reread, auo_lvds_reread);

	lvds->modes = devm_kcalloc(dev, AUO_LVDS_EDID_SLOTS + desc->num_modes,
				   sizeof(*lvds->modes), GFP_KERNEL);
	if (!lvds->modes)
		return -ENOMEM;

	ret = auo_lvds_parse_ports(lvds) ?: auo_lvds_parse_mapping(lvds) ?:
	      auo_lvds_parse_timing(lvds) ?: auo_lvds_parse_rotation(lvds) ?:
	      auo_lvds_get_providers(lvds);
	if (ret)
		return ret;

	snprintf(name, sizeof(name), "auo-lvds-%s", dev_name(dev));
	lvds->debugfs = debugfs_create_dir(name, NULL);
	debugfs_create_devm_seqfile(dev, "status", lvds->debugfs, auo_lvds_status_show);

	ret = devm_add_action_or_reset(dev, auo_lvds_release, lvds);
	if (ret)
		return ret;

	uv = regulator_get_voltage(lvds->vdd);
	if (uv > 0 && (uv < AUO_LVDS_VDD_MIN_UV || uv > AUO_LVDS_VDD_MAX_UV))
		dev_warn(dev, "power-supply is %d uV, must be %d to %d\n",
			 uv, AUO_LVDS_VDD_MIN_UV, AUO_LVDS_VDD_MAX_UV);

	has_timing = lvds->num_modes;
	if (lvds->ddc) {
		ret = auo_lvds_probe_edid(lvds);
		if (ret)
			return ret;
	}

	for (i = 0; i < desc->num_modes && !has_timing; i++)
		auo_lvds_add_mode(lvds, &desc->modes[i], "built-in table");

	/* Firmware or an earlier probe may have cut VDD a moment ago. */
	lvds->vdd_off = ktime_get_boottime();

	return devm_drm_panel_add(dev, &lvds->panel);
}

MODULE_DEVICE_TABLE(of, auo_lvds_of_match);

static struct platform_driver auo_lvds_driver = {
	.probe = auo_lvds_probe,
	.driver = {
		.name = "panel-auo-lvds",
		.of_match_table = auo_lvds_of_match,
		/* A host is not told when its panel goes. */
		.suppress_bind_attrs = true,
	},
};
module_platform_driver(auo_lvds_driver);

MODULE_DESCRIPTION("AU Optronics LVDS notebook panels");
MODULE_LICENSE("GPL");
