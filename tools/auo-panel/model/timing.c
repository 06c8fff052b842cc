// SPDX-License-Identifier: GPL-2.0-only
/* Printing a timing, and computing a timing for a given pixel clock. */

#include "model/model.h"

#define WANTED_MILLIHZ	60000

double mode_rate(const struct drm_display_mode *mode)
{
	return 1000.0 * mode->clock / mode->htotal / mode->vtotal;
}

void mode_print(const struct drm_display_mode *m)
{
	printf("  %ux%u%s %7.3f MHz %6.2f Hz  h %d/%d/%d = %u  v %d/%d/%d = %u  %ch %cv",
	       m->hdisplay, m->vdisplay, m->flags & DRM_MODE_FLAG_INTERLACE ? "i" : "",
	       m->clock / 1000.0, mode_rate(m),
	       m->hsync_start - m->hdisplay, m->hsync_end - m->hsync_start,
	       m->htotal - m->hsync_end, m->htotal,
	       m->vsync_start - m->vdisplay, m->vsync_end - m->vsync_start,
	       m->vtotal - m->vsync_end, m->vtotal,
	       m->flags & DRM_MODE_FLAG_PHSYNC ? '+' : '-',
	       m->flags & DRM_MODE_FLAG_PVSYNC ? '+' : '-');
}

void mode_json(const struct drm_display_mode *m)
{
	json_value("clock_khz", "%d", m->clock);
	json_value("refresh_hz", "%.3f", mode_rate(m));
	json_value("hactive", "%u", m->hdisplay);
	json_value("hfront_porch", "%d", m->hsync_start - m->hdisplay);
	json_value("hsync_len", "%d", m->hsync_end - m->hsync_start);
	json_value("hback_porch", "%d", m->htotal - m->hsync_end);
	json_value("htotal", "%u", m->htotal);
	json_value("vactive", "%u", m->vdisplay);
	json_value("vfront_porch", "%d", m->vsync_start - m->vdisplay);
	json_value("vsync_len", "%d", m->vsync_end - m->vsync_start);
	json_value("vback_porch", "%d", m->vtotal - m->vsync_end);
	json_value("vtotal", "%u", m->vtotal);
	json_flag("hsync_positive", m->flags & DRM_MODE_FLAG_PHSYNC);
	json_flag("vsync_positive", m->flags & DRM_MODE_FLAG_PVSYNC);
	json_flag("interlaced", m->flags & DRM_MODE_FLAG_INTERLACE);
}

/*
 * The range of pixel clocks at which some timing meets all of the panel's limits. The range is
 * narrower than the clock limits alone, because the totals and the frame rate also bound it.
 */
struct auo_lvds_range usable_clocks(const struct auo_lvds_desc *desc)
{
	const typeof(desc->limits) *lim = &desc->limits;
	u64 least = (u64)roundup(lim->htotal.min, desc->links) * lim->vtotal.min;
	u64 most = (u64)(lim->htotal.max - lim->htotal.max % desc->links) * lim->vtotal.max;
	struct auo_lvds_range khz = lim->clock;

	khz.min = MAX(khz.min, howmany(least * lim->rate.min, 1000));
	if (lim->rate.max)
		khz.max = MIN(khz.max, most * lim->rate.max / 1000);

	return khz;
}

/* Divides the blanking of a new total into porches and sync, in multiples of @unit. */
static void place_sync(u16 active, u16 *start, u16 *end, u16 total, int unit)
{
	int blank = (total - active) / unit;
	int front = MIN((*start - active) / unit, blank / 3);
	int sync = MIN((*end - *start) / unit, blank / 3);
	int back = MIN(blank - front - sync, PORCH_MAX);

	front = MIN(blank - sync - back, PORCH_MAX);
	*start = active + front * unit;
	*end = total - back * unit;
}

/* Whether every transmitter can send the back porch. */
bool porch_fits(const struct auo_lvds_desc *desc, const struct drm_display_mode *mode)
{
	return mode->htotal - mode->hsync_end <= PORCH_MAX * (int)desc->links;
}

/* Moves the excess of a back porch that does not fit into the rest of the blanking. */
void fit_porch(const struct auo_lvds_desc *desc, struct drm_display_mode *mode)
{
	if (!porch_fits(desc, mode))
		place_sync(mode->hdisplay, &mode->hsync_start, &mode->hsync_end, mode->htotal,
			   desc->links);
}

/*
 * Like fit_porch(), for a driver that does not halve the back porch for two links. The front porch
 * takes the excess. Returns whether the mode changed.
 */
bool fit_unhalved_porch(const struct auo_lvds_desc *desc, struct drm_display_mode *mode)
{
	int excess = mode->htotal - mode->hsync_end - (PORCH_MAX - PORCH_MAX % desc->links);

	if (excess <= 0)
		return false;

	mode->hsync_start += excess;
	mode->hsync_end += excess;

	return true;
}

/* Without a datasheet's limits, only the pixel clock of the panel's own timing may change. */
bool has_fixed_totals(const struct auo_lvds_desc *desc)
{
	return desc->limits.htotal.min == desc->limits.htotal.max &&
	       desc->limits.vtotal.min == desc->limits.vtotal.max;
}

/* Finds the timing at @khz that meets the panel's limits and is nearest 60 Hz. */
bool fit_clock(const struct auo_lvds_desc *desc, u32 khz, struct drm_display_mode *mode)
{
	const struct drm_display_mode *native = desc->modes;
	const typeof(desc->limits) *lim = &desc->limits;
	u32 step = desc->links, least = roundup(lim->htotal.min, step);
	u32 most = lim->htotal.max - lim->htotal.max % step;
	long long best = -1;

	*mode = *native;
	mode->clock = khz;
	if (has_fixed_totals(desc))
		return auo_lvds_mode_valid(desc, mode, NULL);

	for (u32 v = lim->vtotal.min; v <= lim->vtotal.max; v++) {
		u32 below = khz * 1000000ULL / WANTED_MILLIHZ / v / step * step;

		for (u32 near = below; near <= below + step; near += step) {
			u32 h = clamp_t(u32, near, least, most);
			/* Among rates within 0.005 Hz, prefer the native vertical total. */
			long long miss =
				llabs(khz * 1000000LL / MAX(h * v, 1) - WANTED_MILLIHZ) / 5;
			long long cost = miss * 65536 + abs((int)v - native->vtotal);

			if ((best >= 0 && cost >= best) ||
			    !auo_lvds_timing_valid(desc, khz, mode->hdisplay, mode->vdisplay, h, v,
						   NULL))
				continue;

			best = cost;
			mode->htotal = h;
			mode->vtotal = v;
		}
	}

	place_sync(mode->hdisplay, &mode->hsync_start, &mode->hsync_end, mode->htotal, step);
	place_sync(mode->vdisplay, &mode->vsync_start, &mode->vsync_end, mode->vtotal, 1);

	return best >= 0;
}
