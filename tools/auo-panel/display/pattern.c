// SPDX-License-Identifier: GPL-2.0-only
/* The test picture. */

#include "display/display.h"

#define WHITE	0xffffff
#define BAND(n)	(height * (n) / 8)

/*
 * Ramps use all eight bits, so a panel that gets the low six shows each four
 * times over. Each data pair carries most of one primary, whose ramp goes dark
 * with it. Swapped links exchange each even column with the next, which splits
 * a line that straddles two pairs of columns, and frays a slanted edge.
 */
u32 pattern_pixel(unsigned int x, unsigned int y, unsigned int width, unsigned int height)
{
	static const u32 ramps[] = { 0x010000, 0x000100, 0x000001, 0x010101 };
	static const u32 bars[] = {
		WHITE, 0xffff00, 0x00ffff, 0x00ff00, 0xff00ff, 0xff0000, 0x0000ff, 0x808080,
	};

	if (x < 2 || y < 2 || x >= width - 2 || y >= height - 2)
		return WHITE;
	if (y < BAND(4))
		return ramps[y * 4 / BAND(4)] * (x * 256 / width);
	if (y < BAND(5))
		return bars[x * ARRAY_SIZE(bars) / width];
	if (y < BAND(6))
		return (x + 15) % 32 < 2 ? WHITE : 0;

	return (x + y / 8) % 32 < 2 ? WHITE : 0;
}
