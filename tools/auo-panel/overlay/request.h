/* SPDX-License-Identifier: GPL-2.0-only */
/* The wiring that the options ask for. It is parsed once, before any device tree is read. */

#ifndef REQUEST_H
#define REQUEST_H

#include "common/options.h"
#include "model/model.h"

#define WIRE_NODE_LIMIT		256
#define WIRE_NUMBER_LIMIT	3

/**
 * struct wire - A GPIO, a PWM or a bus, which is typed as NODE[:NUMBER]...[:low] or as none
 * @option: The name of the option
 * @text: The value as it was typed, or NULL if the option is absent or none
 * @is_none: The value is none
 * @node: The name of the controller
 * @numbers: The numbers after the name
 * @count: The number of @numbers
 * @is_port_name: The number was typed as Rockchip names it, from A0 to D7
 * @is_low: The signal is active low
 */
struct wire {
	const char *option, *text;
	bool is_none;
	char node[WIRE_NODE_LIMIT];
	u32 numbers[WIRE_NUMBER_LIMIT];
	unsigned int count;
	bool is_port_name;
	bool is_low;
};

static inline bool wire_is_given(const struct wire *wire)
{
	return wire->text || wire->is_none;
}

/**
 * enum backlight_kind - What controls the backlight
 * @BACKLIGHT_DEFAULT: The old panel's backlight, or on a Raspberry Pi the model's usual one
 * @BACKLIGHT_NONE: Nothing
 * @BACKLIGHT_ON_OFF: Only its on/off input, even if it has an SMBus
 * @BACKLIGHT_NODE: A node that the device tree already has
 * @BACKLIGHT_PWM: A PWM
 * @BACKLIGHT_SMBUS: The SMBus that the request names
 */
enum backlight_kind {
	BACKLIGHT_DEFAULT, BACKLIGHT_NONE, BACKLIGHT_ON_OFF, BACKLIGHT_NODE, BACKLIGHT_PWM,
	BACKLIGHT_SMBUS,
};

enum clock_edge { EDGE_DEFAULT, EDGE_FALLING, EDGE_RISING };
enum dpi_layout { LAYOUT_DEFAULT, LAYOUT_PACKED, LAYOUT_PADDED };

/**
 * struct request - The wiring options, parsed. A member is 0 if its option is absent.
 * @opts: The options, for the flags and for the names of nodes, which need no parsing
 * @vdd: The GPIO that switches VDD
 * @on_off: The GPIO on the backlight's on/off input
 * @bridge: The GPIO that enables a Raspberry Pi's bridge or transmitter
 * @pwm: The PWM that dims the backlight
 * @smbus: The bus of an SMBus backlight
 * @keeps_smbus: An earlier installation has wired @smbus, so it is accepted with a hazard
 * @backlight: What controls the backlight
 * @pwm_hz: The frequency of @pwm
 * @has_rotation: @rotation is given
 * @rotation: How the panel is mounted, in degrees
 * @clock_edge: The edge on which a parallel transmitter samples
 * @dpi_layout: The pins of a Raspberry Pi's DPI
 * @is_dsi0: The bridge is on a Raspberry Pi's DSI0
 * @lanes: The number of DSI lanes
 * @bridge_address: The bridge's I2C address
 * @is_bridge_on_connector: The bridge's I2C bus is that of the DSI connector
 */
struct request {
	const struct options *opts;
	struct wire vdd, on_off, bridge, pwm, smbus;
	bool keeps_smbus;
	enum backlight_kind backlight;
	u32 pwm_hz;
	bool has_rotation;
	u32 rotation;
	enum clock_edge clock_edge;
	enum dpi_layout dpi_layout;
	bool is_dsi0;
	u32 lanes, bridge_address;
	bool is_bridge_on_connector;
};

bool is_none(const char *value);
u32 option_number(struct error *error, const char *option, const char *value, u32 least, u32 most);
enum status request_parse(struct error *error, struct request *r, const struct options *opts);
bool smbus_suits_model(struct error *error, const struct request *r,
		       const struct auo_lvds_desc *desc);

#endif /* REQUEST_H */
