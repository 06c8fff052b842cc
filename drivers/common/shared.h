/* SPDX-License-Identifier: GPL-2.0-only */
/* What the module and auo-panel share. Both compile this directory. */

#ifndef AUO_LVDS_SHARED_H
#define AUO_LVDS_SHARED_H

#include "../gpu/drm/panel/panel-auo-lvds-models.h"

#define AUO_LVDS_REASON_LEN	128

#define AUO_LVDS_VDD_MIN_UV	3000000
#define AUO_LVDS_VDD_MAX_UV	3600000
#define AUO_LVDS_VDD_ABS_MAX_UV	4000000

#define AUO_LVDS_GENERIC	"panel-lvds-notebook"
/* What an EDID can hold: 12 bits of active and 12 of blanking */
#define AUO_LVDS_GENERIC_TOTAL	8190

#define AUO_LVDS_LINK_COUNT	"link-count"
#define AUO_LVDS_DELAY_MAX_MS	5000

/* Among AUO's LVDS panels, no first timing lies between 77.2 and 87.6 MHz. */
#define AUO_LVDS_ONE_LINK_MAX_KHZ	85000

#define AUO_LVDS_GENERIC_MAX_KHZ	(4 * AUO_LVDS_ONE_LINK_MAX_KHZ)

/* ti-sn65dsi83.c sleeps this long after it enables the chip, as the chip's datasheet requires. */
#define AUO_LVDS_SN65DSI8X_US	10000

#define AUO_LVDS_EDID_SLOTS	4
#define AUO_LVDS_EDID_TEXT_LEN	13

/* The delays that a node can set. A model in the table takes only those from T4 on. */
enum { AUO_LVDS_T2, AUO_LVDS_T3, AUO_LVDS_T4, AUO_LVDS_T5, AUO_LVDS_T6, AUO_LVDS_NUM_DELAYS };

/* The edges of the power sequence, from off to on again, and their names in debugfs */
enum auo_lvds_edge {
	AUO_LVDS_BACKLIGHT_OFF,
	AUO_LVDS_SIGNAL_OFF,
	AUO_LVDS_VDD_OFF,
	AUO_LVDS_VDD_ON,
	AUO_LVDS_SIGNAL_ON,
	AUO_LVDS_BACKLIGHT_ON,
	AUO_LVDS_NUM_EDGES
};

#define AUO_LVDS_EDGE_NAMES \
	{ "backlight off", "signal off", "vdd off", "vdd on", "signal on", "backlight on" }

/**
 * struct auo_lvds_identity - The panel that an EDID describes
 * @match: Its entry in auo_lvds_of_match, or NULL for any other panel
 * @name: The string that names its model. Holds only letters, digits, spaces,
 *	  dots and dashes.
 * @mode: Its first timing
 * @not_lvds: Why this is not an LVDS notebook panel, or NULL if it may be one
 */
struct auo_lvds_identity {
	const struct of_device_id *match;
	char name[AUO_LVDS_EDID_TEXT_LEN + 1];
	struct drm_display_mode mode;
	const char *not_lvds;
};

/* limits.c */
extern const struct auo_lvds_delays auo_lvds_generic_delays;
extern const char * const auo_lvds_delay_props[AUO_LVDS_NUM_DELAYS];
u32 auo_lvds_get_delay(const struct auo_lvds_delays *delay, unsigned int index);
void auo_lvds_set_delay(struct auo_lvds_delays *delay, unsigned int index, u32 ms);
bool auo_lvds_timing_valid(const struct auo_lvds_desc *desc, u32 khz, u32 hactive, u32 vactive,
			   u64 htotal, u64 vtotal, char *reason);
bool auo_lvds_mode_valid(const struct auo_lvds_desc *desc, const struct drm_display_mode *mode,
			 char *reason);

/* identity.c */
u8 auo_lvds_edid_checksum(const u8 *edid);
bool auo_lvds_edid_mode(const u8 *edid, unsigned int slot, struct drm_display_mode *mode);
void auo_lvds_repair_sync(struct drm_display_mode *mode);
bool auo_lvds_identify(const u8 *edid, struct auo_lvds_identity *id);

#endif /* AUO_LVDS_SHARED_H */
