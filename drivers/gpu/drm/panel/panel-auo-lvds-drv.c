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
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/seq_file.h>
#include <linux/workqueue.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_edid.h>
#include <drm/drm_modes.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>

#include "panel-auo-lvds-board.h"
#include "panel-auo-lvds.h"

#define AUO_LVDS_EDID_TRIES	3
/* Long enough for any backlight to finish its own power sequence. */
#define AUO_LVDS_REREAD_MS	500

/**
 * struct auo_lvds - One panel
 * @panel: The DRM panel
 * @desc: The model that the device tree names
 * @vdd: The panel's supply
 * @vedid: The EEPROM's supply
 * @enable_gpio: The board's switch after @vdd, or NULL
 * @ddc: The EEPROM's bus, or NULL
 * @switched: Something can turn VDD off
 * @orientation: How the panel is mounted
 * @bus_format: The format on the links
 * @modes: The modes on offer, the preferred one first
 * @num_modes: Number of @modes
 * @mode_source: Where the preferred mode came from
 * @edid: What the EEPROM held at probe, or NULL
 * @reread: Reads an EEPROM that did not answer at probe
 * @reread_due: @reread has yet to run
 * @lock: Keeps @reread and debugfs apart
 * @detected: The panel that the last read of the EEPROM found, or else why none
 * @answered: @detected is a panel
 * @vdd_on: When VDD was last switched on
 * @vdd_off: When VDD last fell
 * @t2_warned: The user knows that the bridge is too slow
 * @t3_warned: The user knows that the supply is too slow
 * @cmdline_checked: Any video= has been compared with @modes
 */
struct auo_lvds {
	struct drm_panel panel;
	const struct auo_lvds_desc *desc;

	struct auo_lvds_supply vdd;
	struct auo_lvds_supply vedid;
	struct gpio_desc *enable_gpio;
	struct i2c_adapter *ddc;
	bool switched;

	enum drm_panel_orientation orientation;
	u32 bus_format;
	struct drm_display_mode *modes;
	unsigned int num_modes;
	const char *mode_source;

	const struct drm_edid *edid;
	struct delayed_work reread;
	bool reread_due;
	struct mutex lock; /* protects detected and answered */
	char detected[128];
	bool answered;

	ktime_t vdd_on;
	ktime_t vdd_off;
	bool t2_warned;
	bool t3_warned;
	bool cmdline_checked;
};

static struct auo_lvds *to_auo_lvds(struct drm_panel *panel)
{
	return container_of(panel, struct auo_lvds, panel);
}

/* Sleep for what is left of an interval. msleep() would add up to two ticks. */
static void auo_lvds_wait(ktime_t since, unsigned int us)
{
	s64 left = us - ktime_us_delta(ktime_get_boottime(), since);

	if (left > 0)
		usleep_range(left, left + 50);
}

static void auo_lvds_power_off(struct auo_lvds *lvds)
{
	int ret;

	gpiod_set_value_cansleep(lvds->enable_gpio, 0);
	ret = auo_lvds_supply_off(&lvds->vdd);
	if (ret)
		dev_err(lvds->panel.dev, "%spower-supply failed to turn off: error %d\n",
			lvds->vdd.held ? "" : "the parent of ", ret);

	lvds->vdd_off = ktime_get_boottime();
}

static int auo_lvds_prepare(struct drm_panel *panel)
{
	struct auo_lvds *lvds = to_auo_lvds(panel);
	const struct auo_lvds_desc *desc = lvds->desc;
	ktime_t rise;
	int ret;

	if (lvds->switched)
		auo_lvds_wait(lvds->vdd_off, desc->delay.t4);

	/* A regulator's own start-up delay is part of the rise. */
	rise = ktime_get_boottime();
	ret = auo_lvds_supply_on(&lvds->vdd);
	if (ret) {
		dev_err(panel->dev, "power-supply failed to turn on: error %d\n", ret);
		lvds->vdd_off = ktime_get_boottime();
		return ret;
	}

	gpiod_set_value_cansleep(lvds->enable_gpio, 1);
	lvds->vdd_on = ktime_get_boottime();

	auo_lvds_wait(lvds->enable_gpio ? lvds->vdd_on : rise, desc->delay.t1);
	auo_lvds_wait(ktime_get_boottime(), desc->delay.t2.min);

	return 0;
}

static int auo_lvds_enable(struct drm_panel *panel)
{
	struct auo_lvds *lvds = to_auo_lvds(panel);
	ktime_t signal_on = ktime_get_boottime();
	s64 t2 = ktime_us_delta(signal_on, lvds->vdd_on);

	/* This runs after a failed prepare too. An error keeps the backlight off. */
	if (lvds->vdd.regulator && (!lvds->vdd.held || !regulator_is_enabled(lvds->vdd.regulator)))
		return -EIO;

	if (lvds->switched && t2 > lvds->desc->delay.t2.max && !lvds->t2_warned) {
		dev_warn(panel->dev, "the bridge took %lld us from VDD to signal, T2 allows %u\n",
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

static int auo_lvds_unprepare(struct drm_panel *panel)
{
	struct auo_lvds *lvds = to_auo_lvds(panel);
	const struct auo_lvds_range *limit = &lvds->desc->delay.t3;
	ktime_t signal_off = ktime_get_boottime();
	s64 t3;

	auo_lvds_wait(signal_off, limit->min);
	auo_lvds_power_off(lvds);

	t3 = ktime_us_delta(lvds->vdd_off, signal_off);
	if (t3 > limit->max && !lvds->t3_warned) {
		dev_warn(panel->dev, "VDD took %lld us to turn off, T3 allows %u\n",
			 t3, limit->max);
		lvds->t3_warned = true;
	}

	/* After an error the core would skip the next prepare. */
	return 0;
}

/* The core adds the mode of video= unless the panel has one like it, and cannot be stopped. */
static void auo_lvds_check_cmdline(struct auo_lvds *lvds, struct drm_connector *connector)
{
	const struct drm_cmdline_mode *asked = &connector->cmdline_mode;
	const struct drm_display_mode *mode;

	if (!asked->specified || !asked->xres)
		return;

	for (mode = lvds->modes; mode < lvds->modes + lvds->num_modes; mode++)
		if (mode->hdisplay == asked->xres && mode->vdisplay == asked->yres &&
		    (!asked->refresh_specified || drm_mode_vrefresh(mode) == asked->refresh))
			return;

	dev_warn(lvds->panel.dev,
		 "video= asks %s for %dx%d at %d Hz, but %s takes %ux%u at %d Hz; remove it from the kernel's command line\n",
		 connector->name, asked->xres, asked->yres,
		 asked->refresh_specified ? asked->refresh : 60, lvds->desc->name,
		 lvds->modes->hdisplay, lvds->modes->vdisplay, drm_mode_vrefresh(lvds->modes));
}

/* For hosts that never ask. A registered connector can take no new property. */
static void auo_lvds_set_orientation(struct auo_lvds *lvds, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;

	if (connector->registration_state == DRM_CONNECTOR_INITIALIZING) {
		drm_connector_set_panel_orientation(connector, lvds->orientation);
	} else if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN) {
		info->panel_orientation = lvds->orientation;
		if (lvds->orientation > DRM_MODE_PANEL_ORIENTATION_NORMAL)
			dev_notice(lvds->panel.dev,
				   "this host lets rotation turn the console alone; rotate %s in the compositor too\n",
				   connector->name);
	}
}

static int auo_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct auo_lvds *lvds = to_auo_lvds(panel);
	const struct auo_lvds_desc *desc = lvds->desc;
	struct drm_display_mode *mode;
	unsigned int i;
	int ret;

	/* No other callback says who the host is. */
	auo_lvds_link_host(panel->dev, connector->dev->dev);

	if (!lvds->cmdline_checked)
		auo_lvds_check_cmdline(lvds, connector);
	lvds->cmdline_checked = true;

	/* This resets display_info, so it comes first. */
	if (lvds->edid)
		drm_edid_connector_update(connector, lvds->edid);

	auo_lvds_set_orientation(lvds, connector);
	info->width_mm = desc->width_mm;
	info->height_mm = desc->height_mm;
	info->bpc = desc->bpc;
	info->bus_flags = desc->bus_flags;
	ret = drm_display_info_set_bus_formats(info, &lvds->bus_format, 1);
	if (ret)
		return ret;

	for (i = 0; i < lvds->num_modes; i++) {
		mode = drm_mode_duplicate(connector->dev, &lvds->modes[i]);
		if (!mode)
			break;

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

static int auo_lvds_status_show(struct seq_file *s, void *unused)
{
	struct auo_lvds *lvds = s->private;

	seq_printf(s, "model: %s\n", lvds->desc->name);

	mutex_lock(&lvds->lock);
	if (!lvds->ddc)
		seq_puts(s, "detected: no ddc-i2c-bus\n");
	else if (lvds->answered)
		seq_printf(s, "detected: %s\n", lvds->detected);
	else
		seq_printf(s, "detected: nothing (%s)\n", lvds->detected);
	mutex_unlock(&lvds->lock);

	seq_printf(s, "preferred mode from: %s\n", lvds->mode_source);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(auo_lvds_status);

static void auo_lvds_debugfs_init(struct drm_panel *panel, struct dentry *root)
{
	debugfs_create_file("status", 0444, root, to_auo_lvds(panel), &auo_lvds_status_fops);
}

static const struct drm_panel_funcs auo_lvds_funcs = {
	.prepare = auo_lvds_prepare,
	.enable = auo_lvds_enable,
	.disable = auo_lvds_disable,
	.unprepare = auo_lvds_unprepare,
	.get_modes = auo_lvds_get_modes,
	.get_orientation = auo_lvds_get_orientation,
	.debugfs_init = auo_lvds_debugfs_init,
};

static __printf(3, 4) bool auo_lvds_detected(struct auo_lvds *lvds, bool answered,
					     const char *format, ...)
{
	va_list args;

	va_start(args, format);
	mutex_lock(&lvds->lock);
	vsnprintf(lvds->detected, sizeof(lvds->detected), format, args);
	lvds->answered = answered;
	mutex_unlock(&lvds->lock);
	va_end(args);

	return answered;
}

/* The core's readers do not say why they failed, which is what a user needs to know. */
static bool auo_lvds_try_edid(struct auo_lvds *lvds, u8 *edid, struct auo_lvds_identity *id)
{
	u8 offset = 0;
	struct i2c_msg msgs[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = EDID_LENGTH, .buf = edid },
	};
	int ret;

	memset(edid, 0xff, EDID_LENGTH);
	ret = i2c_transfer(lvds->ddc, msgs, ARRAY_SIZE(msgs));
	if (ret != ARRAY_SIZE(msgs))
		return auo_lvds_detected(lvds, false, "%s on DDC, result %d",
					 ret >= 0 ? "short read" :
					 ret == -ETIMEDOUT ? "timeout" : "no answer", ret);
	if (!memchr_inv(edid, edid[0], EDID_LENGTH))
		return auo_lvds_detected(lvds, false, "every byte is 0x%02x", edid[0]);
	if (drm_edid_header_is_valid(edid) != 8)
		return auo_lvds_detected(lvds, false, "the header is wrong");
	if (edid[EDID_LENGTH - 1] != auo_lvds_edid_checksum(edid))
		return auo_lvds_detected(lvds, false, "the checksum is 0x%02x, must be 0x%02x",
					 edid[EDID_LENGTH - 1], auo_lvds_edid_checksum(edid));
	if (!auo_lvds_identify(edid, id))
		return auo_lvds_detected(lvds, false, "it has no first timing");

	return auo_lvds_detected(lvds, true, "%s (%ux%u)%s", id->name, id->mode.hdisplay,
				 id->mode.vdisplay, id->unlike ? ", not an LVDS panel" : "");
}

/* Read the base block, with vedid-supply on meanwhile if @powered. */
static bool auo_lvds_read_edid(struct auo_lvds *lvds, bool powered, u8 *edid,
			       struct auo_lvds_identity *id)
{
	bool valid = false;
	int i, ret;

	if (powered && lvds->vedid.regulator) {
		ret = auo_lvds_supply_on(&lvds->vedid);
		if (ret)
			return auo_lvds_detected(lvds, false, "vedid-supply: error %d", ret);
		usleep_range(1000, 2000);
	}

	for (i = 0; i < AUO_LVDS_EDID_TRIES && !valid; i++)
		valid = auo_lvds_try_edid(lvds, edid, id);

	auo_lvds_supply_off(&lvds->vedid);

	return valid;
}

/* Say so if the EDID is not of the panel that the device tree names. Can that be driven? */
static bool auo_lvds_compare(struct auo_lvds *lvds, const struct auo_lvds_identity *id)
{
	const struct auo_lvds_desc *desc = lvds->desc;
	bool fits = id->mode.hdisplay == desc->modes->hdisplay &&
		    id->mode.vdisplay == desc->modes->vdisplay;

	if (id->unlike) {
		dev_notice(lvds->panel.dev, "ignoring the EDID of %s: %s; is the bus shared?\n",
			   lvds->detected, id->unlike);
		return true;
	}

	if (!id->match || id->match->data != desc)
		dev_printk(fits ? KERN_WARNING : KERN_ERR, lvds->panel.dev,
			   "found %s, but the device tree says %s (%ux%u)%s%s\n", lvds->detected,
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
	u8 edid[EDID_LENGTH];

	lvds->reread_due = false;
	if (!auo_lvds_read_edid(lvds, true, edid, &id))
		return;

	if (!id.unlike)
		dev_info(lvds->panel.dev, "once lit, the panel identifies as %s\n", id.name);
	auo_lvds_compare(lvds, &id);
}

static int auo_lvds_probe_edid(struct auo_lvds *lvds, struct device_node *vdd_switch)
{
	struct device_node *vedid = of_parse_phandle(lvds->panel.dev->of_node, "vedid-supply", 0);
	bool raises_vdd = vedid && vdd_switch && auo_lvds_supply_may_need(vedid, vdd_switch);
	struct auo_lvds_identity id;
	u8 edid[EDID_LENGTH];

	of_node_put(vedid);

	if (!auo_lvds_read_edid(lvds, !raises_vdd, edid, &id)) {
		dev_notice(lvds->panel.dev, "no EDID (%s), trusting the device tree\n",
			   lvds->detected);
		lvds->reread_due = true;
		return 0;
	}

	if (!auo_lvds_compare(lvds, &id))
		return -ENODEV;
	if (id.unlike)
		return 0;

	/* Only the base block was read. */
	edid[offsetof(struct edid, extensions)] = 0;
	edid[offsetof(struct edid, checksum)] = auo_lvds_edid_checksum(edid);
	lvds->edid = drm_edid_alloc(edid, sizeof(edid));

	return lvds->edid ? 0 : -ENOMEM;
}

static void auo_lvds_add_mode(struct auo_lvds *lvds, const struct drm_display_mode *mode,
			      const char *source)
{
	unsigned int i;

	/* The panels ignore sync, so polarity alone makes no new mode. */
	for (i = 0; i < lvds->num_modes; i++)
		if (mode->clock == lvds->modes[i].clock &&
		    drm_mode_match(mode, &lvds->modes[i], DRM_MODE_MATCH_TIMINGS))
			return;

	if (!lvds->num_modes)
		lvds->mode_source = source;
	drm_mode_copy(&lvds->modes[lvds->num_modes++], mode);
}

static int auo_lvds_add_panel_timing(struct auo_lvds *lvds, const struct display_timing *timing)
{
	struct device *dev = lvds->panel.dev;
	struct drm_display_mode mode = { };
	struct auo_lvds_breach bad;
	struct videomode vm;
	u64 htotal, vtotal;

	videomode_from_timing(timing, &vm);
	if (vm.flags & DISPLAY_FLAGS_DE_LOW)
		return dev_err_probe(dev, -EINVAL, "panel-timing: de-active is 0, must be 1\n");
	if (vm.flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			DISPLAY_FLAGS_DOUBLECLK))
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: must not be interlaced or doubled\n");

	htotal = (u64)vm.hactive + vm.hfront_porch + vm.hsync_len + vm.hback_porch;
	vtotal = (u64)vm.vactive + vm.vfront_porch + vm.vsync_len + vm.vback_porch;
	bad = auo_lvds_check_timing(lvds->desc, vm.pixelclock / 1000, vm.hactive, vm.vactive,
				    htotal, vtotal);
	if (bad.is_rate && !bad.range.max)
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: %s is %u.%03u Hz, must be %u or more\n",
				     bad.name, (u32)bad.value / 1000, (u32)bad.value % 1000,
				     bad.range.min);
	if (bad.is_rate)
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: %s is %u.%03u Hz, must be %u to %u\n", bad.name,
				     (u32)bad.value / 1000, (u32)bad.value % 1000,
				     bad.range.min, bad.range.max);
	if (bad.name && bad.range.min == bad.range.max)
		return dev_err_probe(dev, -EINVAL, "panel-timing: %s is %llu, must be %u\n",
				     bad.name, bad.value, bad.range.min);
	if (bad.name)
		return dev_err_probe(dev, -EINVAL, "panel-timing: %s is %llu, must be %u to %u\n",
				     bad.name, bad.value, bad.range.min, bad.range.max);

	/* Hosts differ in what they make of no polarity. */
	vm.flags |= DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW;
	drm_display_mode_from_videomode(&vm, &mode);
	auo_lvds_add_mode(lvds, &mode, "panel-timing");

	return 0;
}

/* A panel-timing is the only mode. Otherwise the panel's own go before the table's. */
static int auo_lvds_collect_modes(struct auo_lvds *lvds)
{
	const struct auo_lvds_desc *desc = lvds->desc;
	struct device *dev = lvds->panel.dev;
	struct display_timing timing;
	struct drm_display_mode mode;
	unsigned int i;
	int ret;

	lvds->modes = devm_kcalloc(dev, AUO_LVDS_EDID_SLOTS + desc->num_modes,
				   sizeof(*lvds->modes), GFP_KERNEL);
	if (!lvds->modes)
		return -ENOMEM;

	ret = of_get_display_timing(dev->of_node, "panel-timing", &timing);
	if (!ret)
		return auo_lvds_add_panel_timing(lvds, &timing);
	if (ret != -ENOENT)
		return dev_err_probe(dev, ret, "panel-timing is incomplete\n");

	for (i = 0; lvds->edid && i < AUO_LVDS_EDID_SLOTS; i++) {
		if (!auo_lvds_edid_mode((const u8 *)drm_edid_raw(lvds->edid), i, &mode))
			continue;
		if (!auo_lvds_mode_ok(desc, &mode)) {
			dev_dbg(dev, "the EDID's %d kHz timing is outside the limits of %s %s\n",
				mode.clock, desc->name, desc->revision);
			continue;
		}

		auo_lvds_repair_sync(&mode);
		auo_lvds_add_mode(lvds, &mode, "EDID");
	}

	for (i = 0; i < desc->num_modes; i++)
		auo_lvds_add_mode(lvds, &desc->modes[i], "built-in table");

	return 0;
}

/* Tegra points at its panel and needs no port. i.MX6 and RK3288 have one for two links. */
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

	if (count > desc->links)
		return dev_err_probe(dev, -EINVAL, "%u ports, but %s has %s\n", count, desc->name,
				     desc->links == 1 ? "one link" : "two links");

	if (count < 2 ? marked : odd != 1 || even != 1 || marked != 2)
		return dev_err_probe(dev, -EINVAL,
				     "%u odd and %u even marks on %u ports, must be %s\n",
				     odd, even, count, count == 1 ? "none" : "one on each");

	return 0;
}

static int auo_lvds_parse_properties(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	int format = lvds->desc->bus_format;
	const char *name = "";
	s32 degrees = -1;

	if (of_property_read_string(dev->of_node, "data-mapping", &name) != -EINVAL)
		format = drm_of_lvds_get_data_mapping(dev->of_node);

	/* jeida-24 keeps each colour's top six bits on the first three pairs. */
	if (format != lvds->desc->bus_format && format != MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA)
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping is \"%s\", must be jeida-18 or jeida-24%s\n",
				     name, format == MEDIA_BUS_FMT_RGB888_1X7X4_SPWG ?
				     ": the panel would get each colour's low six bits" : "");
	lvds->bus_format = format;

	if (drm_of_get_panel_orientation(dev->of_node, &lvds->orientation)) {
		of_property_read_s32(dev->of_node, "rotation", &degrees);
		return dev_err_probe(dev, -EINVAL, "rotation is %d, must be 0, 90, 180 or 270\n",
				     degrees);
	}

	return 0;
}

/* Nothing is switched here: a deferred probe leaves a lit panel as it is. */
static int auo_lvds_get_suppliers(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	struct device_node *ddc;
	int ret;

	ret = auo_lvds_supply_get(dev, &lvds->vdd, "power");
	if (ret)
		return ret;

	ret = auo_lvds_supply_get(dev, &lvds->vedid, "vedid");
	if (ret)
		return ret;

	ret = drm_panel_of_backlight(&lvds->panel);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get backlight\n");

	lvds->enable_gpio = devm_gpiod_get_optional(dev, "enable", GPIOD_ASIS);
	if (IS_ERR(lvds->enable_gpio))
		return dev_err_probe(dev, PTR_ERR(lvds->enable_gpio), "cannot get enable-gpios\n");

	ddc = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (ddc) {
		lvds->ddc = of_get_i2c_adapter_by_node(ddc);
		of_node_put(ddc);
		if (!lvds->ddc)
			return dev_err_probe(dev, -EPROBE_DEFER, "cannot get ddc-i2c-bus\n");
	}

	auo_lvds_link_suppliers(dev);

	return 0;
}

/* End whatever the boot loader began: backlight off, T6, VDD off. T4 counts from here. */
static int auo_lvds_take_over(struct auo_lvds *lvds, struct device_node *vdd,
			      struct device_node *vdd_switch)
{
	struct backlight_device *backlight = lvds->panel.backlight;
	bool lit = backlight && backlight_get_brightness(backlight);
	bool supplied = true, powered;
	int ret;

	if (vdd_switch && vdd_switch == vdd)
		supplied = regulator_is_enabled(lvds->vdd.regulator) > 0;
	else if (vdd_switch)
		supplied = of_property_read_bool(vdd_switch, "regulator-boot-on");

	powered = lvds->switched && supplied &&
		  (!lvds->enable_gpio || gpiod_get_value_cansleep(lvds->enable_gpio) > 0);

	backlight_disable(backlight);
	if (lit || powered)
		auo_lvds_wait(ktime_get_boottime(), lvds->desc->delay.t6);

	ret = gpiod_direction_output(lvds->enable_gpio, 0);
	if (ret)
		return dev_err_probe(lvds->panel.dev, ret, "cannot drive enable-gpios\n");

	/* The core turns off only what a consumer has turned on. */
	if (powered)
		auo_lvds_supply_on(&lvds->vdd);
	auo_lvds_power_off(lvds);

	return 0;
}

static int auo_lvds_probe_panel(struct auo_lvds *lvds)
{
	struct device_node *vdd = of_parse_phandle(lvds->panel.dev->of_node, "power-supply", 0);
	struct device_node *vdd_switch = lvds->vdd.regulator ? auo_lvds_supply_switch(vdd) : NULL;
	int ret;

	lvds->switched = vdd_switch || lvds->enable_gpio;

	ret = auo_lvds_take_over(lvds, vdd, vdd_switch);
	if (!ret && lvds->ddc)
		ret = auo_lvds_probe_edid(lvds, vdd_switch);

	of_node_put(vdd_switch);
	of_node_put(vdd);

	return ret;
}

static void auo_lvds_check_vdd(struct auo_lvds *lvds)
{
	int uv = lvds->vdd.regulator ? regulator_get_voltage(lvds->vdd.regulator) : 0;
	struct device *dev = lvds->panel.dev;

	if (uv > 0 && (uv < AUO_LVDS_VDD_MIN_UV || uv > AUO_LVDS_VDD_MAX_UV))
		dev_warn(dev, "power-supply is %d uV, must be %d to %d\n",
			 uv, AUO_LVDS_VDD_MIN_UV, AUO_LVDS_VDD_MAX_UV);

	if (!lvds->switched)
		dev_warn(dev, "nothing switches VDD, so T2, T3 and T4 cannot be kept\n");
}

static void auo_lvds_release(void *data)
{
	struct auo_lvds *lvds = data;

	cancel_delayed_work_sync(&lvds->reread);

	/* Still held only if it failed to turn off. */
	auo_lvds_supply_off(&lvds->vdd);
	auo_lvds_supply_off(&lvds->vedid);

	drm_edid_free(lvds->edid);
	i2c_put_adapter(lvds->ddc);
}

static int auo_lvds_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct auo_lvds *lvds;
	int ret;

	lvds = devm_drm_panel_alloc(dev, struct auo_lvds, panel, &auo_lvds_funcs,
				    DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(lvds))
		return PTR_ERR(lvds);

	lvds->desc = device_get_match_data(dev);
	if (!lvds->desc)
		return -ENODEV;

	mutex_init(&lvds->lock);
	INIT_DELAYED_WORK(&lvds->reread, auo_lvds_reread);

	ret = auo_lvds_get_suppliers(lvds);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, auo_lvds_release, lvds);
	if (ret)
		return ret;

	/* This goes before any refusal, which must leave the panel unpowered. */
	ret = auo_lvds_probe_panel(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_parse_ports(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_parse_properties(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_collect_modes(lvds);
	if (ret)
		return ret;

	auo_lvds_check_vdd(lvds);

	return devm_drm_panel_add(dev, &lvds->panel);
}

static struct platform_driver auo_lvds_driver = {
	.probe = auo_lvds_probe,
	.driver = {
		.name = "panel-auo-lvds",
		.of_match_table = auo_lvds_of_match,
	},
};
module_platform_driver(auo_lvds_driver);

MODULE_DESCRIPTION("AU Optronics LVDS notebook panels");
MODULE_LICENSE("GPL");
