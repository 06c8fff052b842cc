/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel and its timings, from the driver's table or as the user describes it. */

#ifndef MODEL_H
#define MODEL_H

#include "common/common.h"

/* The largest porch, per link, that the registers of an SN65DSI8x can hold */
#define PORCH_MAX		255
#define SMBUS_BACKLIGHTS	"auo,*-backlight"
#define SMBUS_MAX_HZ		100000

/**
 * struct model - A panel to describe in a device tree
 * @desc: The panel's descriptor. For an unlisted panel, the limits are assumed.
 * @mode: The preferred mode
 * @own_mode: @mode is not the mode that the driver would prefer
 * @unlisted: The panel is not in the driver's table, and gets AUO_LVDS_GENERIC
 * @has_fallback: The stock panel-lvds can bind to the node too, in a kernel without our module
 * @awaits_tree: Nothing else is set yet, because the panel is to be taken from a device tree
 * @has_links: The number of links of an unlisted panel is known, and not inferred
 * @has_mapping: Its data mapping is known, and not assumed
 * @has_clock_range: Its clock limits are known, and not assumed
 * @compatible: The compatible of the panel node
 * @mapping: The data-mapping of an unlisted panel
 * @depth: Bits per colour, or 0 if the EDID does not give them
 * @rotation: The rotation of the node that the panel was taken from
 * @delay: The power sequence of an unlisted panel
 * @delay_mask: One bit for each of T2 to T6 that --waits sets
 * @delay_ms: The values that --waits sets
 * @manual_checks: What the user must verify, as sentences. The list ends with NULL.
 */
struct model {
	struct auo_lvds_desc desc;
	struct drm_display_mode mode;
	bool own_mode;
	bool unlisted;
	bool has_fallback;
	bool awaits_tree;
	bool has_links;
	bool has_mapping;
	bool has_clock_range;
	const char *compatible;
	const char *mapping;
	unsigned int depth;
	u32 rotation;
	struct auo_lvds_delays delay;
	unsigned int delay_mask;
	u32 delay_ms[AUO_LVDS_NUM_DELAYS];
	const char *manual_checks[8];
};

#define for_each_model(m) for (const struct of_device_id *m = auo_lvds_of_match; m->data; m++)

/* modeline.c */
u32 sync_flags(bool positive_h, bool positive_v);
bool mode_from_counts(struct error *error, const char *subject, u32 khz, const u64 *counts,
		      struct drm_display_mode *mode);
bool parse_modeline(struct error *error, const char *text, struct drm_display_mode *mode);
char *format_modeline(const struct drm_display_mode *mode);

/* timing.c */
double mode_rate(const struct drm_display_mode *mode);
void mode_print(const struct drm_display_mode *mode);
void mode_json(const struct drm_display_mode *mode);
struct auo_lvds_range usable_clocks(const struct auo_lvds_desc *desc);
bool has_fixed_totals(const struct auo_lvds_desc *desc);
bool porch_fits(const struct auo_lvds_desc *desc, const struct drm_display_mode *mode);
bool fit_unhalved_porch(const struct auo_lvds_desc *desc, struct drm_display_mode *mode);
void fit_porch(const struct auo_lvds_desc *desc, struct drm_display_mode *mode);
bool fit_clock(const struct auo_lvds_desc *desc, u32 khz, struct drm_display_mode *mode);

/* parse.c */
const struct of_device_id *find_model(const char *input, char *revision);
const struct of_device_id *nearest_model(const char *input);
bool is_model_number(const char *input);
u32 parse_khz(const char *input);
bool is_clock_unit(const char *word);

/* table.c */
void model_from_table(struct model *model, const struct of_device_id *match);
bool is_generic(const struct auo_lvds_desc *desc);
bool has_smbus_backlight(const struct auo_lvds_desc *desc);
bool has_on_off_input(const struct auo_lvds_desc *desc);

/* unlisted.c */
struct auo_lvds_range assumed_clock_range(u32 khz);
bool clock_is_near(u32 khz, u32 nominal_khz);
unsigned int infer_links(const struct drm_display_mode *mode);
void model_from_mode(struct model *model, const struct drm_display_mode *mode);
const char *clock_range_hint(const struct model *model);
const char *clock_deviation(const struct model *model, const struct drm_display_mode *mode);

#endif /* MODEL_H */
