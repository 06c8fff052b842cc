// SPDX-License-Identifier: GPL-2.0-only
/*
 * Applying --clock-range, --links, --mapping, --size and --waits, and listing what is assumed about
 * an unlisted panel.
 */

#include "overlay/steps.h"

#define LOW_RATE_HZ	45

/* A datasheet gives decimals, and a device tree has whole millimetres. */
static u32 parse_length(struct error *error, const char *name, const char *value)
{
	char *end;
	double mm = strtod(value, &end);

	if (isdigit((u8)value[strspn(value, " ")]) && glob_match(end, "| |mm| mm|mm | mm ") &&
	    !strpbrk(value, "eEpP") && mm >= 1 && mm <= SIZE_MAX_MM)
		return mm + 0.5;

	return error_set(error, "--size %s is \"%s\", must be a number from 1 to %d", name, value,
			 SIZE_MAX_MM);
}

static void parse_size(struct error *error, struct auo_lvds_desc *desc, const char *value)
{
	char *height = copy_string(value), *width;

	copy_filtered(height, height);
	for (char *comma = height; (comma = strchr(comma, ','));)
		*comma = '.';

	width = strsep(&height, "xX");
	if (!height) {
		error_set(error, "--size is \"%s\", must be in millimetres, as in 344x194", value);
		return;
	}

	desc->width_mm = parse_length(error, "width", width);
	desc->height_mm = parse_length(error, "height", height);
}

static void parse_clock_range(struct error *error, struct model *model, const char *value)
{
	char *max = copy_string(value), *min = strsep(&max, "-");
	struct auo_lvds_range khz = { parse_khz(min), max ? parse_khz(max) : 0 };
	u32 nominal = model->mode.clock;

	if (!khz.min || !khz.max || MAX(khz.min, khz.max) > AUO_LVDS_GENERIC_MAX_KHZ)
		error_set(error,
			  "--clock-range is \"%s\", must be two clocks of at most %d MHz, as in 65-76.5",
			  value, AUO_LVDS_GENERIC_MAX_KHZ / 1000);
	else if (khz.min > khz.max)
		error_set(error,
			  "--clock-range is out of order: the minimum of %g MHz is over the maximum of %g MHz",
			  khz.min / 1e3, khz.max / 1e3);
	else if (nominal < khz.min || nominal > khz.max)
		error_set(error,
			  "--clock-range is %g to %g MHz, and must include the %g MHz of the panel's own timing%s",
			  khz.min / 1e3, khz.max / 1e3, nominal / 1e3,
			  nominal / 2 >= khz.min && nominal / 2 <= khz.max ?
			  ". If the datasheet gives the clock of one of two links, double its figures"
			  : "");

	model->desc.limits.clock = khz;
	model->has_clock_range = true;
}

static void parse_delays(struct error *error, struct model *model, const char *value)
{
	char *rest = copy_string(value), *word;

	while ((word = strsep(&rest, ","))) {
		unsigned int index;
		u32 min_ms;

		if (!glob_match(word, "[Tt][2-6]=*")) {
			error_set(error,
				  "--waits has \"%s\", must be T2 to T6 in ms, as in T5=400,T4=500",
				  word);
			return;
		}

		index = word[1] - '2';
		if (model->delay_mask & 1 << index)
			error_set(error, "--waits has T%c twice", word[1]);
		if (!model->unlisted && index < AUO_LVDS_T4)
			error_set(error,
				  "--waits has T%c, but only T4, T5 and T6 of %s can be lengthened",
				  word[1], model->desc.name);

		min_ms = model->unlisted ? 0 : auo_lvds_get_delay(model->desc.delay, index);
		model->delay_mask |= 1 << index;
		model->delay_ms[index] = option_number(error, arena_printf("waits T%c", word[1]),
						       word + 3, min_ms, AUO_LVDS_DELAY_MAX_MS);
		if (model->unlisted)
			auo_lvds_set_delay(&model->delay, index, model->delay_ms[index]);
	}
}

void model_add_manual_check(struct model *model, const char *sentence)
{
	const char **last = model->manual_checks;

	while (*last)
		last++;
	*last = sentence;
}

static void list_manual_checks(struct model *model)
{
	model_add_manual_check(model,
			       "make sure that the panel is an LVDS panel, and look up its pinout and supply voltage in its datasheet");
	if (model->delay_mask != (1 << AUO_LVDS_NUM_DELAYS) - 1)
		model_add_manual_check(model,
				       "the delays of the power sequence are assumed. Use --waits to set the values from the panel's datasheet");

	if (!model->has_mapping && !model->depth)
		model_add_manual_check(model,
				       "the panel is assumed to have 18 bits per pixel. If it has 24, use --mapping vesa-24 or jeida-24");
	else if (!model->has_mapping && model->depth > 6)
		model_add_manual_check(model,
				       "the EDID gives more than 6 bits per colour, and the mapping is assumed to be vesa-24. If the colours are wrong, use --mapping jeida-24");

	if (mode_rate(&model->mode) < LOW_RATE_HZ)
		model_add_manual_check(model,
				       "the timing has under 45 frames per second. A datasheet of a panel with two links may give the clock of one link, which must then be doubled");

	if (!model->has_links)
		model_add_manual_check(model,
				       model->desc.links == 1 ?
				       "one link is inferred. If the panel has two, use --links 2" :
				       "two links are inferred. If the panel has one, use --links 1");
}

/* Returns false after setting @error. */
bool model_apply_options(struct error *error, struct model *model, const struct options *opts)
{
	if (!model->unlisted && (opts->clock_range || opts->links || opts->mapping || opts->size))
		return error_set(error,
				 "--clock-range, --links, --mapping and --size are only for unlisted panels; the values for %s come from its datasheet",
				 model->desc.name);
	if (opts->mapping && !glob_match(opts->mapping, "jeida-18|jeida-24|vesa-24"))
		return error_set(error,
				 "--mapping is \"%s\", must be jeida-18, jeida-24 or vesa-24",
				 opts->mapping);

	model->has_links |= !!opts->links;
	model->has_mapping |= !!opts->mapping;
	if (opts->mapping)
		model->mapping = opts->mapping;
	if (opts->clock_range)
		parse_clock_range(error, model, opts->clock_range);
	if (opts->links)
		model->desc.links = option_number(error, "links", opts->links, 1, 2);
	if (opts->size)
		parse_size(error, &model->desc, opts->size);
	if (opts->waits)
		parse_delays(error, model, opts->waits);
	if (model->unlisted)
		list_manual_checks(model);

	return !error_is_set(error);
}
