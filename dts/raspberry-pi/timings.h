/* SPDX-License-Identifier: (GPL-2.0-only OR MIT) */
/*
 * The timings of the overlays, which auo-panel also reads: the pixel clock in kHz, and then the
 * front porch, sync and back porch, horizontal and vertical. Each name ends in the DSI lanes.
 *
 * Each clock is one that vc4 divides from 3000 MHz and that RP1 multiplies from 50 MHz. No back
 * porch is over 255, because an old ti-sn65dsi83 does not halve it for two links. DPI has the
 * timing of three lanes, whose clock is 750 MHz over an integer, and so is free of jitter.
 */

#define NUMBERS_OF(...)	__VA_ARGS__

#define B150XG02_2	(62500, 24, 90, 154, 3, 6, 29)
#define B150XG02_3	B150XG02_2
#define B150XG02_4	B150XG02_2

#define B154EW02_2	(62500, 8, 8, 8, 1, 1, 2)
#define B154EW02_3	(75000, 48, 32, 158, 3, 6, 14)
#define B154EW02_4	(71428, 48, 32, 86, 3, 6, 14)

#define B154PW0X_2	(83333, 28, 28, 32, 3, 3, 3)
#define B154PW0X_3	(93750, 64, 32, 178, 3, 3, 6)
#define B154PW0X_4	(100000, 102, 32, 254, 3, 3, 6)

/* Two lanes cannot carry this model, so its parameter selects four. */
#define B154SW01_2	B154SW01_3
#define B154SW01_3	(125000, 48, 32, 168, 3, 6, 21)
#define B154SW01_4	B154SW01_3
