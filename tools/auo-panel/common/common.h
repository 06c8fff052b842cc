/* SPDX-License-Identifier: GPL-2.0-only */
/* What every part of auo-panel uses. */

#ifndef COMMON_H
#define COMMON_H

#include <stdarg.h>
#include <stdlib.h>

#include "shared.h"

/* What is added to a file's name while its new content is written */
#define BESIDE		".auo-new"
/* What the porch registers of an SN65DSI8x hold, a link. */
#define PORCH_MAX	255
/*
 * At level 255, B154EW02's inverter gives up to 6.8 mA. By interpolation, this is the highest
 * level that keeps the lamp under its absolute maximum of 6.5 mA.
 */
#define LAMP_BACKLIGHT	"auo,b154ew02-backlight"
#define LAMP_MAX_LEVEL	239

enum status { STATUS_OK, STATUS_FINDING, STATUS_USAGE };

/**
 * struct model - A panel to describe in a device tree
 * @desc: Its figures. For a foreign panel, what its EDID allows us to assume.
 * @mode: The timing that it prefers
 * @own_mode: @mode is from its EDID, and the driver would prefer another
 * @foreign: It is not in the driver's table
 * @generic: It is foreign, and is for the module's generic compatible and not for panel-lvds
 * @compatible: Its compatible
 * @mapping: For a foreign panel, its data-mapping
 * @depth: Its bits a colour, or 0 if its EDID does not say
 * @delay: Its power sequence
 * @waits: A bit for each of T2 to T6 that its owner gave
 * @wait_ms: Those waits
 * @doubts: What neither its EDID nor its owner has told, as sentences ended by NULL
 */
struct model {
	struct auo_lvds_desc desc;
	struct drm_display_mode mode;
	bool own_mode;
	bool foreign;
	bool generic;
	char compatible[32];
	const char *mapping;
	unsigned int depth;
	struct auo_lvds_delays delay;
	unsigned int waits;
	u32 wait_ms[AUO_LVDS_NUM_DELAYS];
	const char *doubts[5];
};

static inline bool is_for_panel_lvds(const struct model *model)
{
	return model->foreign && !model->generic;
}

/* io.c */
void *must(void *allocation);
void make_printable(char *text);
void append(char *text, size_t size, const char *format, ...) __printf(3, 4);
bool ends_with(const char *text, const char *end);
enum status complain(const char *subject, const char *format, ...) __printf(2, 3);
enum status misuse(const char *format, ...) __printf(1, 2);
const char *input_name(const char *path);
u8 *read_start(const char *path, size_t limit, size_t *size);
u8 *read_input(const char *path, size_t limit, size_t *size);
bool write_beside(const char *real, const void *data, size_t size);
enum status replace_file(const char *path, const void *data, size_t size);
enum status write_output(const char *path, const void *data, size_t size);

/* json.c; key is NULL inside an array and at the top. */
void json_open(const char *key, char bracket);
void json_close(char bracket);
void json_string(const char *key, const char *value);
void json_value(const char *key, const char *format, ...) __printf(2, 3);
void json_bool(const char *key, bool value);

/* timing.c */
double mode_rate(const struct drm_display_mode *mode);
void mode_print(const struct drm_display_mode *mode);
void mode_json(const struct drm_display_mode *mode);
struct auo_lvds_range usable_clocks(const struct auo_lvds_desc *desc);
bool porch_fits(const struct auo_lvds_desc *desc, const struct drm_display_mode *mode);
bool fit_clock(const struct auo_lvds_desc *desc, u32 khz, struct drm_display_mode *mode);

/* typed.c */
const struct of_device_id *find_model(const char *typed, char *revision);
const struct of_device_id *nearest_model(const char *typed);
bool names_a_panel(const char *typed);
u32 parse_khz(const char *typed);
bool is_clock_unit(const char *word);

/* table.c */
void model_from_table(struct model *model, const struct of_device_id *match);

#endif /* COMMON_H */
