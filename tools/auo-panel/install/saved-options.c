// SPDX-License-Identifier: GPL-2.0-only
/* What becomes of the saved options when install runs again with others. */

#include "install/install.h"

static bool names_something(const char *value)
{
	return value && !is_none(value);
}

/* Whether @new chooses another kind of backlight, with which the saved option cannot be combined */
static bool is_replaced(const struct option_desc *option, const char *value,
			const struct options *new)
{
	if (glob_match(option->name, "pwm|pwm-hz|backlight-supply"))
		return names_something(new->smbus) || new->backlight;
	if (!strcmp(option->name, "smbus"))
		return !is_none(value) && (new->pwm || new->backlight);
	if (!strcmp(option->name, "backlight"))
		return new->pwm || names_something(new->smbus) ||
		       (!is_none(value) && names_something(new->backlight_gpio));

	return !strcmp(option->name, "backlight-gpio") && names_something(new->backlight);
}

/* Whether the saved option is about the saved panel itself, and so means nothing for the new one */
static bool is_for_other_panel(const struct option_desc *option, const struct model *saved,
			       const struct model *new)
{
	if (new->awaits_tree)
		return !strcmp(option->name, "smbus");
	if (glob_match(option->name, "clock-range|links|mapping|size"))
		return !new->unlisted || (saved->unlisted &&
					  (saved->mode.hdisplay != new->mode.hdisplay ||
					   saved->mode.vdisplay != new->mode.vdisplay));

	return !strcmp(option->name, "smbus") && !has_smbus_backlight(&new->desc);
}

/* The saved options that @new neither repeats nor replaces */
struct options dropped_options(const struct saved_config *saved, const struct saved_config *new)
{
	struct options dropped = { };

	for_each_option(option) {
		const char *value = *option_value(&saved->opts, option);

		if (value && !*option_value(&new->opts, option) &&
		    !is_replaced(option, value, &new->opts) &&
		    !is_for_other_panel(option, &saved->model, &new->model))
			*option_value(&dropped, option) = value;
	}

	return dropped;
}

/* The options in @more add to the saved ones, or replace them. */
void merge_options(struct options *saved, const struct options *more)
{
	for_each_option(option) {
		const char **value = option_value(saved, option);
		const char *new = *option_value(more, option);

		if (option->targets && (new || (*value && is_replaced(option, *value, more))))
			*value = new;
	}
}
