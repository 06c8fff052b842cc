// SPDX-License-Identifier: GPL-2.0-only
/* A debugfs directory for each panel, whether or not the panel has a host */

#include <linux/debugfs.h>
#include <linux/of.h>
#include <linux/seq_file.h>

#include "../extras.h"

static int auo_lvds_status_show(struct seq_file *s, void *unused)
{
	struct auo_lvds_extras *extras = s->private;
	struct auo_lvds_eeprom *eeprom = &extras->eeprom;

	seq_printf(s, "model: %s\n", extras->lvds.desc->name);

	mutex_lock(&eeprom->lock);
	if (!eeprom->ddc && of_property_present(eeprom->dev->of_node, "ddc-i2c-bus"))
		seq_puts(s, "detected: nothing (the bus or the supply was late)\n");
	else if (!eeprom->ddc)
		seq_puts(s, "detected: no ddc-i2c-bus\n");
	else if (eeprom->answered)
		seq_printf(s, "detected: %s\n", eeprom->detected);
	else
		seq_printf(s, "detected: nothing (%s)\n", eeprom->detected);
	mutex_unlock(&eeprom->lock);

	seq_printf(s, "preferred mode from: %s\n", extras->mode_source);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(auo_lvds_status);

/* List the modes on offer, which shows whether a missing mode was dropped by the host. */
static int auo_lvds_modes_show(struct seq_file *s, void *unused)
{
	const struct auo_lvds *lvds = s->private;
	const struct drm_display_mode *mode;

	for (mode = lvds->modes; mode < lvds->modes + lvds->num_modes; mode++)
		seq_printf(s, "%d kHz, h %u %u %u %u, v %u %u %u %u, flags 0x%x\n", mode->clock,
			   mode->hdisplay, mode->hsync_start, mode->hsync_end, mode->htotal,
			   mode->vdisplay, mode->vsync_start, mode->vsync_end, mode->vtotal,
			   mode->flags);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(auo_lvds_modes);

static int auo_lvds_sequence_show(struct seq_file *s, void *unused)
{
	auo_lvds_show_edges(s, s->private);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(auo_lvds_sequence);

static void auo_lvds_debugfs_remove(void *dir)
{
	debugfs_remove(dir);
}

int auo_lvds_debugfs_add(struct auo_lvds_extras *extras)
{
	struct device *dev = extras->lvds.panel.dev;
	struct dentry *dir;
	char name[64];

	snprintf(name, sizeof(name), "auo-lvds-%s", dev_name(dev));
	dir = debugfs_create_dir(name, NULL);
	debugfs_create_file("status", 0444, dir, extras, &auo_lvds_status_fops);
	debugfs_create_file("modes", 0444, dir, &extras->lvds, &auo_lvds_modes_fops);
	debugfs_create_file("sequence", 0444, dir, &extras->edges, &auo_lvds_sequence_fops);

	return devm_add_action_or_reset(dev, auo_lvds_debugfs_remove, dir);
}
