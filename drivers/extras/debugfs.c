// SPDX-License-Identifier: GPL-2.0-only
/* A folder for each panel in debugfs, behind any host or none */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "extras.h"

static int auo_lvds_status_show(struct seq_file *s, void *unused)
{
	struct auo_lvds_extras *extras = s->private;
	struct auo_lvds_eeprom *rom = &extras->eeprom;

	seq_printf(s, "model: %s\n", extras->core.desc->name);

	mutex_lock(&rom->lock);
	if (!rom->ddc)
		seq_puts(s, "detected: no ddc-i2c-bus\n");
	else if (rom->answered)
		seq_printf(s, "detected: %s\n", rom->detected);
	else
		seq_printf(s, "detected: nothing (%s)\n", rom->detected);
	mutex_unlock(&rom->lock);

	seq_printf(s, "preferred mode from: %s\n", extras->mode_source);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(auo_lvds_status);

/* What the host was given, so that a mode that it dropped can be told from one never offered. */
static int auo_lvds_modes_show(struct seq_file *s, void *unused)
{
	const struct auo_lvds *lvds = s->private;
	const struct drm_display_mode *mode;

	for (mode = lvds->modes; mode < lvds->modes + lvds->num_modes; mode++)
		seq_printf(s, "%d kHz, total %ux%u\n", mode->clock, mode->htotal, mode->vtotal);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(auo_lvds_modes);

static void auo_lvds_debugfs_remove(void *folder)
{
	debugfs_remove(folder);
}

int auo_lvds_debugfs_add(struct auo_lvds_extras *extras)
{
	struct device *dev = extras->core.panel.dev;
	struct dentry *folder;
	char name[64];

	snprintf(name, sizeof(name), "auo-lvds-%s", dev_name(dev));
	folder = debugfs_create_dir(name, NULL);
	debugfs_create_file("status", 0444, folder, extras, &auo_lvds_status_fops);
	debugfs_create_file("modes", 0444, folder, &extras->core, &auo_lvds_modes_fops);

	return devm_add_action_or_reset(dev, auo_lvds_debugfs_remove, folder);
}
