// SPDX-License-Identifier: GPL-2.0-only
/* Reading or inferring a panel's interface, depth, size and model from a valid EDID. */

#include "edid/edid.h"

#define NOTEBOOK_MAX_CM		42
#define INPUT_DISPLAYPORT	5
#define DELL_PART		90
#define DELL_FLAGS		0x79
#define DELL_EDP		0x08
#define DENSE_PIXELS		1920
#define DENSE_CM		31
#define NOTEBOOK_MAX_MM		(10 * NOTEBOOK_MAX_CM)

/* The name patterns of eDP panels from LG, Innolux, BOE and AUO */
#define EDP_NAMES \
	"*LP[0-9][0-9][0-9]W[A-Z]?-[ST]P*|*N[0-9][0-9][0-9][A-Z][A-Z][A-Z]-E*|" \
	"*NV1[0-9][0-9][A-Z][A-Z]*|*B1[0-9][0-9]HAN*"

/*
 * Dell's panels have a five-character part number and a revision byte, followed by a Dell
 * descriptor.
 */
static bool is_dell_part(const u8 *edid)
{
	const u8 *part = edid + DELL_PART;

	if (memcmp(part, "\0\0\0\xfe", 4) || memcmp(part + 18, "\0\0\0\0\0", 5) ||
	    isgraph(part[10]))
		return false;

	for (int i = 5; i < 10; i++)
		if (!isdigit(part[i]) && !isupper(part[i]))
			return false;

	return true;
}

static bool has_edp_name(const u8 *edid)
{
	for (unsigned int slot = 1; slot < AUO_LVDS_EDID_SLOTS; slot++) {
		const u8 *d = edid + 54 + 18 * slot;
		char text[14] = { };

		for (int i = 0; i < 13 && !d[0] && !d[1]; i++)
			text[i] = isgraph(d[5 + i]) ? d[5 + i] : ' ';
		if (glob_match(text, EDP_NAMES))
			return true;
	}

	return false;
}

/*
 * Why a panel that names no interface is probably eDP, or NULL. The driver does not apply these
 * rules, because a panel whose EDID it reads is already connected.
 */
const char *edid_hints_at_edp(const struct auo_lvds_identity *id, const u8 *edid)
{
	if (is_dell_part(edid) && edid[DELL_FLAGS] & DELL_EDP)
		return "Dell's byte 0x79 marks it as eDP";
	if (has_edp_name(edid))
		return "its name belongs to a series of eDP panels";
	if (id->mode.hdisplay >= DENSE_PIXELS && edid[21] && edid[21] <= DENSE_CM)
		return "it is at least 1920 pixels and at most 31 cm wide";

	return NULL;
}

enum interface edid_interface(const struct auo_lvds_identity *id, const u8 *edid)
{
	unsigned int input = edid[20] & 0x0f;
	bool legacy_modes = edid[35] || edid[36];

	if (!id->not_lvds)
		return INTERFACE_LVDS;
	if (!(edid[20] & DRM_EDID_INPUT_DIGITAL) || edid[21] > NOTEBOOK_MAX_CM || legacy_modes)
		return INTERFACE_MONITOR;

	return !input || input == INPUT_DISPLAYPORT ? INTERFACE_EDP : INTERFACE_MONITOR;
}

const char *interface_phrase(enum interface interface)
{
	static const char * const phrases[] = { "an LVDS panel", "an eDP panel", "a monitor" };

	return phrases[interface];
}

/* Bits per colour, or 0 if the EDID does not give them. Byte 20 has them only since EDID 1.4. */
static unsigned int edid_depth(const u8 *edid)
{
	bool has_depth = edid[18] == 1 && edid[19] >= 4 && edid[20] & DRM_EDID_INPUT_DIGITAL;
	unsigned int code = edid[20] >> 4 & 7;

	return has_depth && code && code < 7 ? 4 + 2 * code : 0;
}

/* A size is plausible if it is that of a notebook panel with roughly square pixels. */
static bool is_plausible(const u8 *d, unsigned int width, unsigned int height)
{
	unsigned int across = width * (d[5] | (d[7] & 0xf0) << 4);
	unsigned int down = height * (d[2] | (d[4] & 0xf0) << 4);

	return width && width <= NOTEBOOK_MAX_MM && 4 * across <= 5 * down &&
	       4 * down <= 5 * across;
}

/* The size in the first timing, or the size in centimetres if only that one is plausible. */
unsigned int edid_mm(const u8 *edid, bool height)
{
	const u8 *d = edid + 54;
	unsigned int mm[] = { d[12] | (d[14] & 0xf0) << 4, d[13] | (d[14] & 0x0f) << 8 };

	if (!is_plausible(d, mm[0], mm[1]) && is_plausible(d, 10 * edid[21], 10 * edid[22]))
		return 10 * edid[21 + height];

	return mm[height];
}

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
	model->desc.name = copy_string(id->name);
	model->desc.width_mm = edid_mm(edid, false);
	model->desc.height_mm = edid_mm(edid, true);
	model->depth = edid_depth(edid);
	if (model->depth > 6)
		model->mapping = "vesa-24";

	return true;
}
