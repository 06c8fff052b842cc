/* SPDX-License-Identifier: GPL-2.0-only */
/* Writing the config.txt lines with which a Raspberry Pi's firmware applies our overlays. */

#ifndef PI_H
#define PI_H

#include "hosts/raspberry-pi.h"
#include "overlay/steps.h"

#define PI_I2C1		"the I2C bus on GPIO 2 and 3"
#define PI_MAX_DEVICES	4

/**
 * struct pi_lines - The config.txt lines that are being written
 * @t: The board's device tree
 * @model: The panel
 * @request: The user's wiring, completed from the board's DPI panel
 * @text: The lines so far
 * @users: The function that uses each GPIO of the 40-pin header, or NULL
 * @devices: The board's devices whose pins the display uses
 * @num_devices: The number of entries in @devices
 * @active_low: A mask of the GPIOs that the firmware must drive high at boot
 * @rgb_order: The order of the colours on a hat, or NULL
 * @is_pi5: The board is a Pi 5 or a CM5
 * @is_dpi: The transmitter is on DPI
 * @is_padded: DPI uses the padded layout of pins
 */
struct pi_lines {
	struct tree *t;
	const struct model *model;
	struct request request;
	char text[1024];
	const char *users[PI_HEADER_GPIOS];
	const struct node *devices[PI_MAX_DEVICES];
	int num_devices;
	u32 active_low;
	const char *rgb_order;
	bool is_pi5, is_dpi, is_padded;
};

/**
 * struct pi_gpio - An output on the 40-pin header
 * @line: The GPIO's number
 * @is_given: An option chose the line
 * @is_absent: No GPIO is wired
 * @is_low: The output is active low
 */
struct pi_gpio {
	u32 line;
	bool is_given, is_absent, is_low;
};

/* pi-lines.c */
void pi_start_overlay(struct pi_lines *lines, const char *name);
void pi_add_parameter(struct pi_lines *lines, const char *format, ...) __printf(2, 3);
void pi_reserve_gpios(struct pi_lines *lines, const char *user, u32 mask,
		      const struct node *device);
struct pi_gpio pi_claim_gpio(struct pi_lines *lines, const char *user, const struct wire *wire,
			     u32 line);
struct pi_gpio pi_claim_switch(struct pi_lines *lines, const char *user, const struct wire *wire,
			       u32 line);
void pi_hold_off(struct pi_lines *lines, struct pi_gpio gpio);
void pi_add_gpio(struct pi_lines *lines, const char *name, struct pi_gpio gpio);
void pi_finish_gpios(struct pi_lines *lines);

/* pi-timing.c */
bool pi_add_panel(struct pi_lines *lines, unsigned int lanes);

/* pi-transmitter.c */
void pi_add_output(struct pi_lines *lines);
void pi_add_bridge_gpio(struct pi_lines *lines);
void pi_add_transmitter_gpio(struct pi_lines *lines);

/* pi-hat.c */
void pi_inherit_hat(struct pi_lines *lines, struct node *dpi, struct node *panel);

/* pi-backlight.c */
bool pi_smbus_is_i2c1(const struct pi_lines *lines);
void pi_add_smbus(struct pi_lines *lines);
struct pi_gpio pi_add_backlight(struct pi_lines *lines);
void pi_add_pwm(struct pi_lines *lines, struct pi_gpio enable);

#endif /* PI_H */
