// SPDX-License-Identifier: GPL-2.0-only
/* The driver's table of models, as the Makefile cuts it out of the driver. */

#include "common/common.h"

#include <model-table.h>

const struct of_device_id * const auo_lvds_models = auo_lvds_of_match;

void model_from_table(struct model *model, const struct of_device_id *match)
{
	*model = (struct model){ .desc = *(const struct auo_lvds_desc *)match->data };
	model->mode = model->desc.modes[0];
	strscpy(model->compatible, match->compatible, sizeof(model->compatible));
}
