// SPDX-License-Identifier: GPL-2.0-only
/*
 * The "panel orientation" property, on hosts that never call get_orientation()
 *
 * Such a host first calls the panel after it has registered its DRM device. From then on,
 * drm_connector_set_panel_orientation() WARNs, because a program that has already listed the
 * connector's properties misses the new one until it lists them again. That is better than a
 * picture upside down, so this file adds the property itself.
 */

#include <linux/idr.h>
#include <linux/slab.h>

#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_property.h>

#include "proxy.h"

/* These names are user-space ABI. */
static const char * const auo_lvds_orientation_names[] = {
	[DRM_MODE_PANEL_ORIENTATION_NORMAL] = "Normal",
	[DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP] = "Upside Down",
	[DRM_MODE_PANEL_ORIENTATION_LEFT_UP] = "Left Side Up",
	[DRM_MODE_PANEL_ORIENTATION_RIGHT_UP] = "Right Side Up",
};

/* drm_mode_config_cleanup() frees the property with all the others. */
static struct drm_property *auo_lvds_create_orientation_property(struct drm_device *drm)
{
	struct drm_mode_config *config = &drm->mode_config;
	struct drm_property *prop;
	int i, ret;

	prop = kzalloc(sizeof(*prop), GFP_KERNEL);
	if (!prop)
		return NULL;

	prop->dev = drm;
	prop->base.type = DRM_MODE_OBJECT_PROPERTY;
	prop->flags = DRM_MODE_PROP_ENUM | DRM_MODE_PROP_IMMUTABLE;
	prop->num_values = ARRAY_SIZE(auo_lvds_orientation_names);
	prop->values = kcalloc(prop->num_values, sizeof(*prop->values), GFP_KERNEL);
	strscpy(prop->name, "panel orientation", sizeof(prop->name));
	INIT_LIST_HEAD(&prop->enum_list);
	list_add_tail(&prop->head, &config->property_list);

	ret = prop->values ? 0 : -ENOMEM;
	for (i = 0; !ret && i < prop->num_values; i++)
		ret = drm_property_add_enum(prop, i, auo_lvds_orientation_names[i]);

	if (!ret) {
		mutex_lock(&config->idr_mutex);
		ret = idr_alloc(&config->object_idr, &prop->base, 1, 0, GFP_KERNEL);
		prop->base.id = max(ret, 0);
		mutex_unlock(&config->idr_mutex);
	}

	if (ret < 0) {
		drm_property_destroy(drm, prop);
		return NULL;
	}

	return prop;
}

/* Called from get_modes(), whose caller holds the locks under which properties are listed. */
void auo_lvds_add_orientation(struct drm_connector *connector,
			      enum drm_panel_orientation orientation)
{
	struct drm_mode_config *config = &connector->dev->mode_config;
	struct drm_object_properties *props = connector->base.properties;

	if (orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN ||
	    connector->display_info.panel_orientation != DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		return;

	if (!config->panel_orientation_property)
		config->panel_orientation_property =
			auo_lvds_create_orientation_property(connector->dev);
	if (!config->panel_orientation_property || props->count == DRM_OBJECT_MAX_PROPERTY)
		return;

	connector->display_info.panel_orientation = orientation;
	props->properties[props->count] = config->panel_orientation_property;
	props->values[props->count] = orientation;
	/* An atomic commit looks properties up without these locks. */
	smp_store_release(&props->count, props->count + 1);
}
