/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef AUO_PANEL_H
#define AUO_PANEL_H

#include "panel-auo-lvds.h"

#define WHY_LEN 128

enum status { STATUS_OK, STATUS_FINDING, STATUS_USAGE };

/* io.c */
void *must(void *allocation);
void make_printable(char *text);
enum status complain(const char *subject, const char *format, ...) __printf(2, 3);
u8 *read_input(const char *path, size_t limit, size_t *size);
const char *input_name(const char *path);

/* json.c; key is NULL inside an array and at the top. */
void json_open(const char *key, char bracket);
void json_close(char bracket);
void json_string(const char *key, const char *value);
void json_value(const char *key, const char *format, ...) __printf(2, 3);
void json_bool(const char *key, bool value);

/* edid-input.c */
#define EDID_INPUT_LIMIT (1024 * 1024)
bool edid_extract(const char *name, const u8 *input, size_t size, struct auo_lvds_identity *id,
		  u8 *edid);

/* timing.c */
bool timing_ok(const struct auo_lvds_desc *desc, u32 khz, u32 hactive, u32 vactive, u64 htotal,
	       u64 vtotal, char *why);
bool mode_ok(const struct auo_lvds_desc *desc, const struct drm_display_mode *mode, char *why);
double mode_rate(const struct drm_display_mode *mode);
void mode_print(const struct drm_display_mode *mode);
void mode_json(const struct drm_display_mode *mode);
struct auo_lvds_range usable_clocks(const struct auo_lvds_desc *desc);
bool fit_clock(const struct auo_lvds_desc *desc, u32 khz, struct drm_display_mode *mode);

/* models.c */
const struct of_device_id *find_model(const char *typed);
void list_models(void);
void show_model(const struct of_device_id *match, bool json);

/* identify.c */
unsigned int identity_links(const struct auo_lvds_identity *id);
unsigned int edid_mm(const u8 *edid, bool height);
void identify(const struct auo_lvds_identity *id, const u8 *edid, bool json);

/* dts.c; khz is 0 for no particular clock. */
enum status dts_for_model(const struct of_device_id *match, u32 khz);
enum status dts_for_edid(const struct auo_lvds_identity *id, const u8 *edid, u32 khz);

/* check.c */
enum status check_tree(const char *name, const void *blob, size_t size, bool json);

/* pattern.c */
u32 pattern_pixel(unsigned int x, unsigned int y, unsigned int width, unsigned int height);
enum status pattern_save(const char *path, const struct drm_display_mode *mode);

/* kms.c; device is NULL to search. */
enum status pattern_show(const char *device);

#endif /* AUO_PANEL_H */
