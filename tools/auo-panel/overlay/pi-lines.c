// SPDX-License-Identifier: GPL-2.0-only
/* Adding lines and parameters for config.txt. */

#include "overlay/pi.h"

void pi_start_overlay(struct pi_lines *lines, const char *name)
{
	append(lines->text, sizeof(lines->text), "\ndtoverlay=%s", name);
}

/* The firmware truncates a long line, and applies a following dtparam line to the same overlay. */
void pi_add_parameter(struct pi_lines *lines, const char *parameter)
{
	const char *last = strrchr(lines->text, '\n');

	append(lines->text, sizeof(lines->text), "%s%s",
	       strlen(last) + strlen(parameter) > PI_LINE_LIMIT ? "\ndtparam=" : ",", parameter);
}

void pi_add_number(struct pi_lines *lines, const char *parameter, u32 value)
{
	pi_add_parameter(lines, arena_printf("%s=%u", parameter, value));
}

void pi_add_delays(struct pi_lines *lines)
{
	for (int i = 0; i < AUO_LVDS_NUM_DELAYS; i++)
		if (lines->model->delay_mask & 1 << i)
			pi_add_number(lines, arena_printf("t%d", 2 + i), lines->model->delay_ms[i]);
}
