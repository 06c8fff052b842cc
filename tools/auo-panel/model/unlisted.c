// SPDX-License-Identifier: GPL-2.0-only
/* What is assumed about a panel that is not in the driver's table. */

#include "model/model.h"

/*
 * The assumed range around a panel's nominal pixel clock. Each of the five datasheets allows a
 * clock that is this far under its EDID's.
 */
#define SLOWER_PERCENT	20
#define FASTER_PERCENT	5
/* A pixel clock that differs more from the nominal clock gets a CHECK. */
#define NEAR_PERCENT	5

struct auo_lvds_range assumed_clock_range(u32 khz)
{
	return (struct auo_lvds_range){
		khz - (u64)khz * SLOWER_PERCENT / 100, khz + (u64)khz * FASTER_PERCENT / 100,
	};
}

bool clock_is_near(u32 khz, u32 nominal_khz)
{
	return 100 * llabs((long long)khz - nominal_khz) <= (long long)nominal_khz * NEAR_PERCENT;
}

unsigned int infer_links(const struct drm_display_mode *mode)
{
	/*
	 * LP097X02 runs at 100 MHz on one link, and has its LED supply on the pins of a second
	 * link.
	 */
	bool small = mode->hdisplay <= 1024 && mode->vdisplay <= 768;
	/* A panel's wiring suits its usual frame rate, even if this mode is slower. */
	u64 khz = MAX((u64)mode->clock, 60ULL * mode->htotal * mode->vtotal / 1000);

	return 1U + (!small && khz > AUO_LVDS_ONE_LINK_MAX_KHZ);
}

/* Describes a panel for AUO_LVDS_GENERIC by its timing alone. @model points into itself. */
void model_from_mode(struct model *model, const struct drm_display_mode *mode)
{
	*model = (struct model){
		.desc = {
			.name = arena_printf("%ux%u panel", mode->hdisplay, mode->vdisplay),
			.modes = &model->mode,
			.num_modes = 1,
			.limits.clock = assumed_clock_range(mode->clock),
			.limits.htotal = { mode->htotal, mode->htotal },
			.limits.vtotal = { mode->vtotal, mode->vtotal },
			.links = infer_links(mode),
			.delay = &model->delay,
		},
		.mode = *mode,
		.own_mode = true,
		.unlisted = true,
		.compatible = AUO_LVDS_GENERIC,
		.mapping = "jeida-18",
		.delay = auo_lvds_generic_delays,
	};
}

/* The sentence that ends an error about the pixel clock. It is empty for a supported model. */
const char *clock_range_hint(const struct model *model)
{
	if (!model->unlisted)
		return "";
	if (model->has_clock_range)
		return ". If the panel's datasheet allows it, widen --clock-range";

	return ". The panel's range is assumed; give its datasheet's with --clock-range MIN-MAX";
}

#define DEVIATION_CHECK \
	"make sure that the panel accepts %.3f MHz and %.1f Hz. That is %.1f %% %s than its own %.3f MHz and %.1f Hz, and %s"

/* The sentence of the CHECK that running @model at @mode needs, or NULL */
const char *clock_deviation(const struct model *model, const struct drm_display_mode *mode)
{
	double percent = 100.0 * mode->clock / model->mode.clock - 100;
	const char *caveat = "is assumed to work; --clock-range sets the datasheet's limits";

	if (!model->unlisted || clock_is_near(mode->clock, model->mode.clock))
		return NULL;
	if (model->has_clock_range)
		caveat = "its range of clocks does not cover the frame rate";

	return arena_printf(DEVIATION_CHECK, mode->clock / 1e3, mode_rate(mode),
			    percent < 0 ? -percent : percent, percent < 0 ? "slower" : "faster",
			    model->mode.clock / 1e3, mode_rate(&model->mode), caveat);
}
