/* SPDX-License-Identifier: GPL-2.0-only */
/* What the Raspberry Pi's hosts share with the checks, and with the lines for config.txt. */

#ifndef HOSTS_RASPBERRY_PI_H
#define HOSTS_RASPBERRY_PI_H

#include "hosts/host.h"

#define PI_HEADER_GPIOS		28
#define PI_I2C1_GPIOS		0x000c
#define PI_UART_GPIOS		0xc000
/* The overlays' defaults */
#define PI_VDD_GPIO		27
#define PI_DSI_BACKLIGHT_GPIO	22
#define PI_DPI_BACKLIGHT_GPIO	26
#define PI_DPI_HOSTS		"brcm,bcm2835-dpi|raspberrypi,rp1dpi"
/* The GPIOs of RGB666 on consecutive pins, and with each colour at the start of a byte */
#define PI_DPI_PACKED_GPIOS	0x03fffff
#define PI_DPI_PADDED_GPIOS	0x3f3f3ff

#define PI_DPI_OTHER_LAYOUT \
	"%s is not wired as 18-bit RGB on GPIO 0 to 21, nor in the padded layout up to GPIO 25. Only these two layouts are supported"
#define PI5_PACKED_DEPTH \
	"on GPIO 0 to 21, a Pi 5 sends only four bits of each colour. For six bits, wire the transmitter for --dpi-layout padded"
#define PI_FOUR_LANES_REPORTS \
	"two owners of a CM4 report that an SN65DSI8x gave no LVDS output on four lanes, and a picture on three. The cause is unknown. If the screen stays dark, use --lanes 3, or data-lanes = <1 2 3>"

u32 pi_header_gpios(const struct node *device);
bool pi_is_header(const struct node *controller);
const char *pi_switch_fault(u32 line, bool is_low);
unsigned int pi_dsi_lanes(const struct node *root, bool dsi0);
void pi_dsi_clock(const struct node *root, unsigned int lanes, struct pixel_clock *clock);
void pi_dpi_clock(const struct node *root, struct pixel_clock *clock);
u32 pi_dpi_bus_width(const struct node *dpi, const struct node *panel);
void pi_dpi_report_unswitched(const struct node *node);
void pi_dpi_report_wiring(const struct node *node, unsigned int links, const char *mapping);

#endif /* HOSTS_RASPBERRY_PI_H */
