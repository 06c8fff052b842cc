// SPDX-License-Identifier: GPL-2.0-only
/*
 * What only the out-of-tree panel module has. compat.h sends the driver's call of
 * devm_drm_panel_add() here, so the driver's own files are those that go upstream.
 */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/list.h>

#include <drm/drm_bridge.h>
#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_panel.h>

/**
 * struct auo_lvds_extras - What is kept beside a panel
 * @funcs: The driver's callbacks, with our get_modes
 * @get_modes: The driver's get_modes
 * @bridge: The core's bridge for the panel, while its host is bound
 */
struct auo_lvds_extras {
	struct drm_panel_funcs funcs;
	int (*get_modes)(struct drm_panel *panel, struct drm_connector *connector);
	struct drm_bridge *bridge;
};

/*
 * A DRM device outlives its driver for as long as a program holds it open, and
 * keeps pointers into its bridges and panel, which are about to be freed. The core
 * does nothing about that, for any panel. Fail that program's calls from now on,
 * and let go of the bridges while they are still there.
 */
static void auo_lvds_host_gone(void *data)
{
	struct auo_lvds_extras *extras = data;
	struct drm_bridge *bridge = extras->bridge;

	extras->bridge = NULL;
	if (!bridge->dev || !atomic_read(&bridge->dev->open_count))
		return;

	bridge->dev->unplugged = true;
	drm_encoder_cleanup(bridge->encoder);
}

static void auo_lvds_watch_host(struct auo_lvds_extras *extras, struct drm_panel *panel,
				struct drm_connector *connector)
{
	struct device *host = connector->dev->dev;
	struct drm_encoder *encoder;
	struct drm_bridge *last;

	drm_connector_for_each_possible_encoder(connector, encoder) {
		if (extras->bridge || list_empty(&encoder->bridge_chain))
			continue;

		/* Only the link makes sure that this code outlasts the host. */
		last = list_last_entry(&encoder->bridge_chain, struct drm_bridge, chain_node);
		if (last->of_node == panel->dev->of_node &&
		    device_link_add(host, panel->dev, DL_FLAG_AUTOPROBE_CONSUMER) &&
		    !devm_add_action(host, auo_lvds_host_gone, extras))
			extras->bridge = last;
	}
}

/*
 * A host that never asks for the orientation first calls the panel when its
 * connector is registered, and the core then warns of any new property, lest a
 * program has already listed them. None has: the first program to ask for a
 * connector is the one that has it probed.
 */
static void auo_lvds_add_orientation(struct drm_panel *panel, struct drm_connector *connector)
{
	enum drm_connector_registration_state state = connector->registration_state;
	enum drm_panel_orientation orientation = panel->funcs->get_orientation(panel);
	struct drm_device *drm = connector->dev;
	bool registered = drm->registered;

	if (orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN ||
	    connector->display_info.panel_orientation != DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		return;

	drm->registered = false;
	connector->registration_state = DRM_CONNECTOR_INITIALIZING;
	drm_connector_set_panel_orientation(connector, orientation);
	connector->registration_state = state;
	drm->registered = registered;
}

static int auo_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct auo_lvds_extras *extras = container_of(panel->funcs, struct auo_lvds_extras, funcs);

	auo_lvds_watch_host(extras, panel, connector);
	auo_lvds_add_orientation(panel, connector);

	return extras->get_modes(panel, connector);
}

static void auo_lvds_remove_folder(void *folder)
{
	debugfs_remove(folder);
}

int auo_lvds_out_of_tree_add(struct device *dev, struct drm_panel *panel)
{
	struct auo_lvds_extras *extras;
	struct dentry *folder;
	char name[64];
	int ret;

	extras = devm_kzalloc(dev, sizeof(*extras), GFP_KERNEL);
	if (!extras)
		return -ENOMEM;

	extras->funcs = *panel->funcs;
	extras->get_modes = panel->funcs->get_modes;
	extras->funcs.get_modes = auo_lvds_get_modes;
	panel->funcs = &extras->funcs;

	/* This path is released, and is there behind any host, or none. */
	snprintf(name, sizeof(name), "auo-lvds-%s", dev_name(dev));
	folder = debugfs_create_dir(name, NULL);
	panel->funcs->debugfs_init(panel, folder);

	ret = devm_add_action_or_reset(dev, auo_lvds_remove_folder, folder);
	if (ret)
		return ret;

	return devm_drm_panel_add(dev, panel);
}
