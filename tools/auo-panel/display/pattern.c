// SPDX-License-Identifier: GPL-2.0-only
/* The test pattern, as pixels and as an image file. */

#include <png.h>

#include "display/display.h"

#define WHITE	0xffffff
#define BAND(n)	(height * (n) / 8)

/*
 * The ramps use all eight bits, so a panel that receives the low six bits shows each ramp four
 * times. Each LVDS data pair carries most of one primary colour, so a lost pair darkens that
 * colour's ramp. Swapped links exchange each even column with the next, which splits the vertical
 * lines and frays the slanted ones.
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

/* Returns @header, followed by three bytes for each pixel. */
static struct bytes draw_rgb(const char *header, unsigned int width, unsigned int height)
{
	char *image = arena_alloc(strlen(header) + (size_t)3 * width * height);
	char *next = mempcpy(image, header, strlen(header));

	for (unsigned int y = 0; y < height; y++) {
		for (unsigned int x = 0; x < width; x++) {
			u32 rgb = pattern_pixel(x, y, width, height);

			for (int shift = 16; shift >= 0; shift -= 8)
				*next++ = rgb >> shift;
		}
	}

	return (struct bytes){ image, next - image };
}

struct bytes pattern_ppm(unsigned int width, unsigned int height)
{
	return draw_rgb(arena_printf("P6\n%u %u\n255\n", width, height), width, height);
}

struct bytes pattern_png(unsigned int width, unsigned int height)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION, .width = width, .height = height,
		.format = PNG_FORMAT_RGB,
	};
	const char *pixels = draw_rgb("", width, height).data;
	png_alloc_size_t room = PNG_IMAGE_PNG_SIZE_MAX(image);
	void *png = arena_alloc(room);

	/* The file is in memory, so only an allocation can fail. */
	if (!png_image_write_to_memory(&image, png, &room, false, pixels, 0, NULL))
		check_alloc(NULL);

	return (struct bytes){ png, room };
}
