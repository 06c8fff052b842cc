// SPDX-License-Identifier: GPL-2.0-only
/* Saving the test pattern. */

#include <png.h>

#include "display/display.h"

static void draw_row(u8 *row, unsigned int y, unsigned int width, unsigned int height)
{
	for (unsigned int x = 0; x < width; x++) {
		u32 rgb = pattern_pixel(x, y, width, height);

		for (int shift = 16; shift >= 0; shift -= 8)
			*row++ = rgb >> shift;
	}
}

void write_ppm(FILE *file, unsigned int width, unsigned int height)
{
	u8 *row = check_alloc(malloc(3 * width));

	fprintf(file, "P6\n%u %u\n255\n", width, height);
	for (unsigned int y = 0; y < height; y++) {
		draw_row(row, y, width, height);
		fwrite(row, 3, width, file);
	}
	free(row);
}

void write_png(FILE *file, unsigned int width, unsigned int height)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION, .width = width, .height = height,
		.format = PNG_FORMAT_RGB,
	};
	u8 *pixels = check_alloc(calloc(height, 3 * width));

	for (unsigned int y = 0; y < height; y++)
		draw_row(pixels + (size_t)3 * width * y, y, width, height);

	/* The file is in memory, so only an allocation can fail. */
	if (!png_image_write_to_stdio(&image, file, false, pixels, 0, NULL))
		check_alloc(NULL);
	free(pixels);
}
