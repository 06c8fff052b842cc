// SPDX-License-Identifier: GPL-2.0-only
/* The parameters for the model, the timing and the delays of a panel on a Raspberry Pi. */

#include "overlay/pi.h"
#include "../../dts/raspberry-pi/timings.h"

/* The fastest clock of RP1's DPI. The same limit is assumed for vc4. */
#define DPI_MAX_KHZ 200000

/* DPI has the overlays' timing for this many lanes. */
#define DPI_LANES	3

#define TIMING(values) { NUMBERS_OF values }
#define TIMINGS(model) { TIMING(model##_2), TIMING(model##_3), TIMING(model##_4) }

/* The models that the overlays have a parameter for. Any other takes the general parameters. */
static const struct overlay_model {
	const char *name;
	struct overlay_timing {
		int khz, hfp, hsync, hbp, vfp, vsync, vbp;
	} timings[3];
} overlay_models[] = {
	{ "B150XG02", TIMINGS(B150XG02) }, { "B154EW02", TIMINGS(B154EW02) },
	{ "B154PW02", TIMINGS(B154PW0X) }, { "B154PW04", TIMINGS(B154PW0X) },
	{ "B154SW01", TIMINGS(B154SW01) },
};

static const struct overlay_model *overlay_model_of(const struct model *model)
{
	for (size_t i = 0; i < ARRAY_SIZE(overlay_models) && !model->unlisted; i++)
		if (!strcmp(model->desc.name, overlay_models[i].name))
			return &overlay_models[i];

	return NULL;
}

/* The general parameters. The driver knows the links, mapping and size of a model of its table. */
static void add_generic(struct pi_lines *lines, const struct drm_display_mode *m)
{
	const struct model *model = lines->model;
	char bytes[PI_LINE_LIMIT] = "";

	/* A comma would end the parameter, so the compatible is given as bytes. */
	for (size_t i = 0; i <= strlen(model->compatible); i++)
		append(bytes, sizeof(bytes), "%02x", model->compatible[i]);
	if (!model->unlisted)
		pi_add_parameter(lines, "compatible=%s", bytes);
	if (model->desc.links == 2)
		pi_add_parameter(lines, "two-links");
	else if (model->unlisted)
		pi_add_parameter(lines, "one-link");

	if (model->unlisted) {
		pi_add_parameter(lines, "mapping=%s", model->mapping);
		pi_add_parameter(lines, "width-mm=%u", model->desc.width_mm);
		pi_add_parameter(lines, "height-mm=%u", model->desc.height_mm);
	}

	pi_add_parameter(lines, "hactive=%u", m->hdisplay);
	pi_add_parameter(lines, "hpol=%u", !!(m->flags & DRM_MODE_FLAG_PHSYNC));
	pi_add_parameter(lines, "vactive=%u", m->vdisplay);
	pi_add_parameter(lines, "vpol=%u", !!(m->flags & DRM_MODE_FLAG_PVSYNC));

	for (int i = 0; model->manual_checks[i]; i++)
		report_manual_check(lines->t->root, "%s", model->manual_checks[i]);
}

static void add_timing(struct pi_lines *lines, const struct drm_display_mode *m)
{
	if (!overlay_model_of(lines->model))
		add_generic(lines, m);

	pi_add_parameter(lines, "clock=%u", 1000 * m->clock);
	pi_add_parameter(lines, "hfp=%u", m->hsync_start - m->hdisplay);
	pi_add_parameter(lines, "hsync=%u", m->hsync_end - m->hsync_start);
	pi_add_parameter(lines, "hbp=%u", m->htotal - m->hsync_end);
	pi_add_parameter(lines, "vfp=%u", m->vsync_start - m->vdisplay);
	pi_add_parameter(lines, "vsync=%u", m->vsync_end - m->vsync_start);
	pi_add_parameter(lines, "vbp=%u", m->vtotal - m->vsync_end);
}

/* @khz is the range of the output. The Pi 5 can generate any clock. */
static bool fit_timing(const struct pi_lines *lines, unsigned int lanes, struct auo_lvds_range khz,
		       struct drm_display_mode *mode)
{
	const struct model *model = lines->model;
	struct auo_lvds_desc desc = model->desc;
	u32 wanted = model->mode.clock, best;
	struct pixel_clock clock = { };
	bool refit;

	if (lanes)
		pi_dsi_clock(lines->t->root, lanes, &clock);
	else
		pi_dpi_clock(lines->t->root, &clock);

	desc.limits.clock.min = MAX(desc.limits.clock.min, khz.min);
	desc.limits.clock.max = MIN(desc.limits.clock.max, khz.max);
	best = lines->is_pi5 ? MIN(wanted, khz.max) : best_division(&clock, &desc, wanted);
	if (best < desc.limits.clock.min)
		return false;

	/* A supported model allows other totals, which restore 60 Hz at a different clock. */
	mode->clock = best;
	refit = !porch_fits(&desc, mode) || (!model->unlisted && best != wanted);

	return !refit || fit_clock(&desc, best, mode);
}

/* @lanes is 0 for DPI. Returns false if the output has no clock that suits the panel. */
bool pi_add_panel(struct pi_lines *lines, unsigned int lanes)
{
	const struct model *model = lines->model;
	const struct overlay_model *known = overlay_model_of(model);
	struct auo_lvds_range khz = { 1, DPI_MAX_KHZ };
	struct drm_display_mode mode = model->mode;

	if (lanes)
		khz = sn65dsi8x_clocks(lanes, model->desc.links);

	pi_add_parameter(lines, "%s", known ? strchr(model->compatible, ',') + 1 : "generic");
	if (known && (!lines->is_pi5 || (u32)mode.clock > khz.max)) {
		const struct overlay_timing *own = &known->timings[(lanes ? lanes : DPI_LANES) - 2];

		mode.clock = own->khz;
		mode.htotal = mode.hdisplay + own->hfp + own->hsync + own->hbp;
		mode.vtotal = mode.vdisplay + own->vfp + own->vsync + own->vbp;
	} else if (fit_timing(lines, lanes, khz, &mode)) {
		if (lanes)
			fit_unhalved_porch(&model->desc, &mode);
		add_timing(lines, &mode);
	} else {
		return false;
	}

	for (int i = 0; i < AUO_LVDS_NUM_DELAYS; i++)
		if (model->delay_mask & 1 << i)
			pi_add_parameter(lines, "t%d=%u", 2 + i, model->delay_ms[i]);

	report_note(CHECK_CLOCK, lines->t->root, "The clock is %.3f MHz, for %.2f Hz, on %s.",
		    mode.clock / 1e3, mode_rate(&mode),
		    lanes ? arena_printf("%u DSI lanes", lanes) : "DPI");
	report_clock_deviation(lines->t->root, model, &mode);

	return true;
}
