// SPDX-License-Identifier: GPL-2.0-only
/* A model of the driver's table, as the tool uses it */

#include "model/model.h"

/* Where a datasheet sets no maximum, the searches for a clock end here. */
#define MAX_KHZ 1000000

void model_from_table(struct model *model, const struct of_device_id *match)
{
	typeof(model->desc.limits) *limits = &model->desc.limits;

	*model = (struct model){ .desc = *(const struct auo_lvds_desc *)match->data };

	if (!limits->clock.max)
		limits->clock.max = MAX_KHZ;
	if (!limits->htotal.max)
		limits->htotal.max = U16_MAX;
	if (!limits->vtotal.max)
		limits->vtotal.max = U16_MAX;

	model->mode = model->desc.modes[0];
	model->compatible = match->compatible;
}

/* Whether the descriptor was built from a node or from options, and is not of the table */
bool is_generic(const struct auo_lvds_desc *desc)
{
	return !desc->revision;
}

/* Whether auo-smbus-bl drives the model's backlight */
bool has_smbus_backlight(const struct auo_lvds_desc *desc)
{
	return glob_match(desc->name, "B154EW02|B154PW04") && !is_generic(desc);
}

bool has_on_off_input(const struct auo_lvds_desc *desc)
{
	return strcmp(desc->name, "B154PW04") || is_generic(desc);
}
