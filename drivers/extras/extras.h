/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The extras: what the out-of-tree module adds to the upstream driver
 *
 * module.c      The probe, in place of the upstream one
 * power/        The supply chain, the voltage check, the retries and the bootloader handoff
 * node/         More properties, stricter checks, and the generic compatible
 * edid/         The panel's own EDID and its modes
 * proxy/        The panel that hosts see, which outlives the removal of a supplier
 * diagnostics/  debugfs, the times for auo-panel measure, and warnings of forced modes
 */

#ifndef AUO_LVDS_EXTRAS_H
#define AUO_LVDS_EXTRAS_H

#include <linux/atomic.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/platform_device.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "../common/shared.h"
#include "../gpu/drm/panel/panel-auo-lvds.h"

#define AUO_LVDS_MAX_CHAIN	9

struct auo_lvds_proxy;
struct seq_file;

/**
 * struct auo_lvds_eeprom - The EEPROM that holds a panel's EDID
 * @dev: The panel's device
 * @desc: The model that the device tree names
 * @supply: The vedid-supply regulator, or NULL
 * @ddc: The DDC bus, or NULL
 * @edid: The EDID that was read at probe, or NULL
 * @reread: Reads the EDID once the panel is on, if the EEPROM did not answer at probe
 * @reread_due: @reread has yet to run
 * @lock: Protects @detected and @answered
 * @detected: The panel that the last read found, or else why the read failed
 * @answered: @detected names a panel
 */
struct auo_lvds_eeprom {
	struct device *dev;
	const struct auo_lvds_desc *desc;
	struct regulator *supply;
	struct i2c_adapter *ddc;
	const struct drm_edid *edid;
	struct delayed_work reread;
	bool reread_due;
	struct mutex lock; /* protects detected and answered */
	char detected[128];
	bool answered;
};

/* The time between two calls, or the duration of one call, within which an edge happened */
struct auo_lvds_window {
	ktime_t earliest;
	ktime_t latest;
};

/**
 * struct auo_lvds_supply - One regulator of the chain that feeds VDD
 * @regulator: Consumer handle
 * @notifier: Receives the regulator's events, whichever consumer causes them
 * @off_time: When the regulator was disabled, or 0 if it is enabled or the time is unknown
 * @on_time: When the regulator core last finished enabling the regulator
 * @startup_delay: How long the regulator core waits after it switches the regulator on, in us
 * @off_on_delay: How long the regulator core keeps the regulator off, in us
 * @released: The regulator core has disabled the regulator for its last consumer
 */
struct auo_lvds_supply {
	struct regulator *regulator;
	struct notifier_block notifier;
	atomic64_t off_time;
	atomic64_t on_time;
	u32 startup_delay;
	u32 off_on_delay;
	bool released;
};

/**
 * struct auo_lvds_vdd - What the module knows of VDD
 * @chain: power-supply, followed by each regulator that feeds it through vin-supply
 * @chain_len: Number of entries in @chain
 * @switched: When VDD was last switched on by the module
 * @off_started: When the module last began to switch VDD off
 * @gpio_on: The enable GPIO is known to be active. Many controllers cannot read an output back.
 * @supply_enabled: We hold an enable count on power-supply
 */
struct auo_lvds_vdd {
	struct auo_lvds_supply chain[AUO_LVDS_MAX_CHAIN];
	unsigned int chain_len;
	struct auo_lvds_window switched;
	ktime_t off_started;
	bool gpio_on;
	bool supply_enabled;
};

/**
 * struct auo_lvds_edges - When each edge of the power sequence last happened
 * @lock: Protects the other members
 * @window: The window of each edge
 * @minor: The DRM device that last asked for the panel's modes
 * @connector_id: The connector of that call, or 0
 */
struct auo_lvds_edges {
	spinlock_t lock; /* protects the other members */
	struct auo_lvds_window window[AUO_LVDS_NUM_EDGES];
	int minor;
	u32 connector_id;
};

/**
 * struct auo_lvds_parallel_bus - A parallel bus on the board that feeds the transmitter
 * @flags: The DRM_BUS_FLAG_* of the clock edge, or 0 for the host's default
 * @format: The media bus format to report in place of the LVDS format, or 0
 */
struct auo_lvds_parallel_bus {
	u32 flags;
	u32 format;
};

/**
 * struct auo_lvds_extras - Driver data of one panel, with what the module adds
 * @lvds: The upstream driver's data. Its panel is never registered, and only holds the device
 *	  and the backlight.
 * @desc: The model's descriptor, or one that is made from a generic node
 * @delay: The power sequence of @desc, with the node's own delays
 * @vdd: The state of VDD
 * @eeprom: The EDID EEPROM
 * @parallel_bus: The bus that feeds the transmitter
 * @transmitter_gpio: Enables a transmitter that has no driver, or is NULL
 * @linked_host: The host that has a device link to the panel, or NULL
 * @mode_source: Where the preferred mode came from, for debugfs
 * @edges: The record of the power sequence
 * @prepared: When prepare() returned
 * @disabled: When disable() returned, or when the probe turned the backlight off
 * @bridge_delay: How long the transmitter's driver is known to sleep after prepare(), in us
 * @signal_first: The host may start the signal before it calls prepare()
 * @boot_on: The bootloader may have left the panel on, and no host has prepared the panel yet
 * @boot_signal: The bootloader's signal may still run into the unpowered panel
 * @powered: prepare() has succeeded, and unprepare() has not followed
 * @refused: The panel is not registered, and is bound only to keep a boot-on VDD enabled
 * @check_t2: The last prepare() turned VDD on, so T2 applies
 * @t2_warned: A supply or a bridge that is too slow for T2 has been reported
 * @t3_warned: A supply that is too slow for T3 has been reported
 * @vdd_on_warned: A VDD that stays on without a signal has been reported
 * @mode_warned: A mode outside the limits has been reported
 * @cmdline_checked: The video= option has been compared with the modes
 */
struct auo_lvds_extras {
	struct auo_lvds lvds;
	struct auo_lvds_desc desc;
	struct auo_lvds_delays delay;
	struct auo_lvds_vdd vdd;
	struct auo_lvds_eeprom eeprom;
	struct auo_lvds_parallel_bus parallel_bus;
	struct gpio_desc *transmitter_gpio;
	struct device *linked_host;
	const char *mode_source;
	struct auo_lvds_edges edges;
	ktime_t prepared;
	ktime_t disabled;
	unsigned int bridge_delay;
	bool signal_first;
	bool boot_on;
	bool boot_signal;
	bool powered;
	bool refused;
	bool check_t2;
	bool t2_warned;
	bool t3_warned;
	bool vdd_on_warned;
	bool mode_warned;
	bool cmdline_checked;
};

static inline struct auo_lvds_extras *to_auo_lvds_extras(struct drm_panel *panel)
{
	return container_of(panel, struct auo_lvds_extras, lvds.panel);
}

/* diagnostics/ */
int auo_lvds_debugfs_add(struct auo_lvds_extras *extras);
void auo_lvds_record_edge(struct auo_lvds_edges *edges, enum auo_lvds_edge edge, ktime_t earliest,
			  ktime_t latest);
void auo_lvds_record_connector(struct auo_lvds_edges *edges, struct drm_connector *connector);
void auo_lvds_show_edges(struct seq_file *s, struct auo_lvds_edges *edges);
void auo_lvds_check_cmdline(struct auo_lvds_extras *extras, struct drm_connector *connector);
void auo_lvds_check_mode_set(struct auo_lvds_extras *extras, struct drm_connector *connector);

/* edid/ */
int auo_lvds_eeprom_get(struct auo_lvds_eeprom *eeprom, struct auo_lvds *lvds);
int auo_lvds_eeprom_probe(struct auo_lvds_eeprom *eeprom, struct auo_lvds *lvds);
int auo_lvds_eeprom_add_modes(struct auo_lvds_eeprom *eeprom, struct auo_lvds *lvds);
void auo_lvds_eeprom_queue_reread(struct auo_lvds_eeprom *eeprom);

/* node/ */
extern const struct of_device_id auo_lvds_generic_of_match[];
extern const char * const auo_lvds_encoders[];
int auo_lvds_parse_generic(struct auo_lvds_extras *extras);
void auo_lvds_lengthen_delays(struct device *dev, struct auo_lvds_delays *delay);
int auo_lvds_parse_parallel_bus(struct device *dev, struct auo_lvds_parallel_bus *bus);
int auo_lvds_apply_parallel_bus(const struct auo_lvds_parallel_bus *bus,
				struct drm_display_info *info);
void auo_lvds_parse_transmitter(struct auo_lvds_extras *extras);
int auo_lvds_validate(struct device *dev, const struct auo_lvds_desc *desc);

/* power/ */
extern const struct dev_pm_ops auo_lvds_pm_ops;
int auo_lvds_get_chain(struct auo_lvds_extras *extras);
ktime_t auo_lvds_chain_off_time(struct auo_lvds_extras *extras);
ktime_t auo_lvds_vdd_off_time(struct auo_lvds_extras *extras);
struct auo_lvds_supply *auo_lvds_open_switch(struct auo_lvds_extras *extras);
void auo_lvds_narrow_window(struct auo_lvds_vdd *vdd, struct auo_lvds_supply *closed);
bool auo_lvds_vdd_is_on(struct auo_lvds_extras *extras);
void auo_lvds_vdd_restart_t4(struct auo_lvds_extras *extras);
int auo_lvds_vdd_get(struct auo_lvds_extras *extras);
void auo_lvds_wait_until_off(struct auo_lvds_extras *extras);
int auo_lvds_supply_enable(struct auo_lvds_extras *extras);
bool auo_lvds_backlight_is_on(struct auo_lvds *lvds);
int auo_lvds_handoff(struct auo_lvds_extras *extras);
void auo_lvds_start_dark(struct auo_lvds_extras *extras);
void auo_lvds_switch_transmitter(struct auo_lvds_extras *extras, bool on);
int auo_lvds_extras_prepare(struct auo_lvds_extras *extras);
int auo_lvds_extras_enable(struct auo_lvds_extras *extras);
void auo_lvds_extras_disable(struct auo_lvds_extras *extras);
void auo_lvds_extras_unprepare(struct auo_lvds_extras *extras);
bool auo_lvds_switch_is_boot_on(struct device *dev);
bool auo_lvds_has_switch(struct device_node *consumer);
bool auo_lvds_is_switched(struct auo_lvds *lvds);
bool auo_lvds_vedid_may_need_vdd(struct device *dev);

/* proxy/ */
struct device *auo_lvds_get_bound_device(struct device_node *np);
void auo_lvds_link_suppliers(struct device *panel);
int auo_lvds_notifiers_init(void);
void auo_lvds_notifiers_exit(void);
struct auo_lvds_proxy *auo_lvds_proxy_get(struct device *dev);
void auo_lvds_proxy_bind(struct auo_lvds_proxy *proxy, struct auo_lvds_extras *extras);

#endif /* AUO_LVDS_EXTRAS_H */
