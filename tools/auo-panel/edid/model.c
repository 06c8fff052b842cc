// SPDX-License-Identifier: GPL-2.0-only
/* The panel that an EDID describes: one of the driver's, or any other. */

#include "edid/edid.h"

/* How far a foreign panel's clock may be from its EDID's. Datasheets allow more. */
#define FOREIGN_CLOCK_PERCENT	3
#define GENERIC_CLOCK_PERCENT	5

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
		/* The panels ignore sync, and panel-simple takes a timing of only one polarity. */
		mode.flags = model->mode.flags;
		if (model->own_mode)
			model->mode = mode;
		return;
	}
}

/* The model is the longest word, and AUO's start with B and a size. */
static void name_foreign(struct model *model, const char *name)
{
	const char *word = name;

	for (const char *p = name; *p; p++)
		if (strcspn(p, " ") > strcspn(word, " "))
			word = p;

	snprintf(model->compatible, sizeof(model->compatible), "%s,%.*s",
		 toupper(word[0]) == 'B' && isdigit(word[1]) ? "auo" : "vendor",
		 (int)strcspn(word, " "), word);
	for (char *p = model->compatible; *p; p++)
		*p = tolower(*p);
}

/* @model points into @id and into itself. Complains on failure. */
bool model_from_edid(struct model *model, const struct auo_lvds_identity *id, const u8 *edid,
		     bool generic)
{
	const struct drm_display_mode *first = &id->mode;
	u32 slack = first->clock * (generic ? GENERIC_CLOCK_PERCENT : FOREIGN_CLOCK_PERCENT) / 100;
	unsigned int depth = edid_depth(edid);

	if (id->match) {
		model_from_table(model, id->match);
		prefer_own_mode(model, edid);
		return true;
	}

	if (first->flags & DRM_MODE_FLAG_INTERLACE || first->htotal == first->hdisplay ||
	    first->vtotal == first->vdisplay) {
		complain(id->name, "its first timing is interlaced or has no blanking");
		return false;
	}

	*model = (struct model){
		.desc = {
			.name = id->name,
			.modes = &model->mode,
			.num_modes = 1,
			.limits.clock = { first->clock - slack, first->clock + slack },
			.limits.htotal = { first->htotal, first->htotal },
			.limits.vtotal = { first->vtotal, first->vtotal },
			.width_mm = edid_mm(edid, false),
			.height_mm = edid_mm(edid, true),
			.links = edid_links(id),
			.delay = &model->delay,
		},
		.mode = *first,
		.own_mode = true,
		.foreign = true,
		.generic = generic,
		.delay = auo_lvds_generic_delays,
		.depth = depth,
		.mapping = depth > 6 ? "vesa-24" : "jeida-18",
	};
	auo_lvds_repair_sync(&model->mode);
	name_foreign(model, id->name);
	if (generic)
		strscpy(model->compatible, AUO_LVDS_GENERIC, sizeof(model->compatible));

	return true;
}
