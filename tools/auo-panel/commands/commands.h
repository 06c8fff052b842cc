/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands, each in its own file, and their parsed command line. */

#ifndef COMMANDS_H
#define COMMANDS_H

#include "install/install.h"
#include "log/log.h"

/**
 * struct args - The parsed command line of one command
 * @words: The arguments that are not options
 * @count: The number of @words
 * @opts: The options
 * @request: The wiring that @opts describe
 * @khz: The value of --clock, or 0
 * @dump: The value of --dump, or 0
 * @out: Where check and measure print their text, which report includes in its own
 */
struct args {
	char **words;
	int count;
	struct options opts;
	struct request request;
	u32 khz;
	unsigned int dump;
	FILE *out;
};

/**
 * struct command - One command
 * @name: The name on the command line
 * @id: Selects the command's options in option_table[]
 * @usage: One line for each form of the command
 * @notes: Text that follows the options in the command's help, or NULL
 * @print_help: Prints further help after @notes. This is optional.
 * @run: Runs the command
 */
struct command {
	const char *name;
	enum command_id id;
	const char *usage;
	const char *notes;
	void (*print_help)(FILE *out);
	enum status (*run)(const struct args *args);
};

extern const struct command list_command, show_command, identify_command, dts_command,
	overlay_command, check_command, pattern_command, install_command, uninstall_command,
	measure_command, report_command;

#define PANEL_NOTES \
	"In place of MODEL, these options describe any other LVDS panel:\n" \
	"  --edid FILE                  from its EEPROM, or from a dump\n" \
	"  --modeline TEXT --size WxH   from its datasheet\n" \
	"  --generic [BOARD.dtb]        from a panel-lvds or panel-dpi node\n" \
	"\n"

#define NODE_AND_GPIO_NOTES \
	"A NODE is a path, a node name with its unit address such as gpio@20a4000, an\n" \
	"alias or a label. A GPIO is NODE:LINE, or NODE:LINE:low if it is active low.\n" \
	"A schematic's name, such as PH12, GPIO7_A3 or GPIO1_IO03, can replace NODE:LINE.\n" \
	"A PWM is NODE[:CHANNEL], or on a Raspberry Pi gpio:12, 13, 18 or 19. A final\n" \
	":low inverts the PWM.\n" \
	"The value none leaves out a supply, GPIO, bus or backlight of the old panel.\n"

/* panel.c. These functions print their own errors. */
const struct of_device_id *parse_model(char **words, int count);
enum status model_from_dump(struct model *model, const struct edid_dump *dump, bool force);
bool last_word_is_dtb(const struct args *args);
enum status model_from_args(const struct args *args, struct model *model);
enum status model_and_dtb_from_args(const struct args *args, struct model *model,
				    struct edid_dump *dump, const char **path);

/* overlay.c */
enum status add_panel_to_board(const struct args *args, bool as_dtsi);

/* check.c */
void print_panel(FILE *out, const struct display *d);

/* The parts of the commands that follow reading their input. The fuzzer calls these too. */
void identify(const struct edid_dump *dump, bool json);
enum status print_node(const struct model *model, u32 khz);
enum status check_and_print(struct tree *t, const struct kernel_log *log, const struct args *args);
enum status write_overlay(struct tree *t, struct model *model, const struct args *args,
			  bool as_dtsi);

#endif /* COMMANDS_H */
