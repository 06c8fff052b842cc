/* SPDX-License-Identifier: (GPL-2.0-only OR MIT) */
/* What an overlay needs to know of the panel that it is built for, as in -DB154PW04. */

#include <dt-bindings/gpio/gpio.h>

#if defined(B150XG02)
#define COMPATIBLE	"auo,b150xg02"
#define WIDTH		1024
#define HEIGHT		768
#define LINKS		1
#elif defined(B154EW02)
#define COMPATIBLE	"auo,b154ew02"
#define WIDTH		1280
#define HEIGHT		800
#define LINKS		1
#define SMBUS_BACKLIGHT	"auo,b154ew02-backlight"
#elif defined(B154PW02)
#define COMPATIBLE	"auo,b154pw02"
#define WIDTH		1440
#define HEIGHT		900
#define LINKS		2
#elif defined(B154PW04)
#define COMPATIBLE	"auo,b154pw04"
#define WIDTH		1440
#define HEIGHT		900
#define LINKS		2
#define SMBUS_BACKLIGHT	"auo,b154pw04-backlight"
#elif defined(B154SW01)
#define COMPATIBLE	"auo,b154sw01"
#define WIDTH		1680
#define HEIGHT		1050
#define LINKS		2
#else
#error name the panel, as in -DB154PW04
#endif

/* "auo-panel dts MODEL --clock MHZ" finds the porches for another clock. */
#define TIMING(khz, hfp, hsw, hbp, vfp, vsw, vbp)		\
	panel-timing {						\
		clock-frequency = <((khz) * 1000)>;		\
		hactive = <WIDTH>;				\
		hfront-porch = <(hfp)>;				\
		hsync-len = <(hsw)>;				\
		hback-porch = <(hbp)>;				\
		vactive = <HEIGHT>;				\
		vfront-porch = <(vfp)>;				\
		vsync-len = <(vsw)>;				\
		vback-porch = <(vbp)>;				\
		hsync-active = <0>;				\
		vsync-active = <0>;				\
		de-active = <1>;				\
	}
