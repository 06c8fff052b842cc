// SPDX-License-Identifier: GPL-2.0-only
/* Building a struct model from an EDID, for a supported or an unlisted panel. */

#include "edid/edid.h"

static void prefer_own_mode(struct model *model, const u8 *edid)
{
	struct drm_display_mode mode;

	for (unsigned int slot = 0; slot < AUO_LVDS_EDID_SLOTS; slot++) {
		if (!auo_lvds_edid_mode(edid, slot, &mode) ||
		    !auo_lvds_mode_valid(&model->desc, &mode, NULL))
			continue;

		model->own_mode = mode.clock != model->mode.clock ||
				  mode.htotal != model->mode.htotal ||
				  mode.vtotal != model->mode.vtotal;
		auo_lvds_repair_sync(&mode);
		/*
		 * The panels ignore sync, and panel-simple accepts only the polarity of its own
		 * entry.
		 */
		mode.flags = model->mode.flags;
		if (model->own_mode)
			model->mode = mode;
		return;
	}
}

/* @model points into itself. Prints an error on failure. */
bool model_from_edid(struct model *model, const struct auo_lvds_identity *id, const u8 *edid)
{
	const struct drm_display_mode *first = &id->mode;

	if (id->match) {
		model_from_table(model, id->match);
		prefer_own_mode(model, edid);
		return true;
	}

	if (first->flags & DRM_MODE_FLAG_INTERLACE || first->htotal == first->hdisplay ||
	    first->vtotal == first->vdisplay) {
		print_error(id->name, "its first timing is interlaced or has no blanking");
		return false;
	}

	model_from_mode(model, first);
	auo_lvds_repair_sync(&model->mode);
	strscpy(model->name, id->name, sizeof(model->name));
	model->desc.width_mm = edid_mm(edid, false);
	model->desc.height_mm = edid_mm(edid, true);
	model->depth = edid_depth(edid);
	if (model->depth > 6)
		model->mapping = "vesa-24";

	return true;
}
