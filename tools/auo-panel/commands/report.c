// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel report: write one Markdown file for a bug report or a hardware confirmation. */

#include <sys/utsname.h>
#include <unistd.h>

#include "commands/commands.h"
#include "display/display.h"
#include "measure/measure.h"

#define DEFAULT_NAME	"auo-panel-report"
#define FENCE		"````"

#define QUESTIONS \
	"## To fill in\n\n" \
	"- The whole part number on the panel's label, without its serial number:\n" \
	"- The cable, the adapter and the switch on VDD:\n" \
	"- What the screen shows during `auo-panel pattern`:\n" \
	"- Any measurements with an oscilloscope, from the manual's page on verifying with hardware:\n"

/* The text of a small file with its strings or lines joined by commas, or NULL */
static const char *read_text(const char *path)
{
	struct bytes text = read_stream(fopen(path, "r"), BUFSIZ);
	char *joined = arena_alloc(BUFSIZ);

	for (size_t at = 0, len; at < text.size; at += len + 1) {
		len = strcspn(text.data + at, "\n");
		append(joined, BUFSIZ, "%s%.*s", *joined ? ", " : "", (int)len, text.data + at);
	}
	make_printable(joined);

	return text.data ? joined : NULL;
}

/* Prints an item of a list, in which no character of @text is markup. */
static void print_item(FILE *out, const char *name, const char *text)
{
	fprintf(out, "- %s: ", name);
	for (const char *c = text; *c; c++) {
		bool is_in_word = c > text && isalnum((u8)c[-1]) && isalnum((u8)c[1]);

		if (strchr("\\`*[]<>&~$", *c) || (*c == '_' && !is_in_word))
			fputc('\\', out);
		fputc(*c, out);
	}
	fputc('\n', out);
}

static void print_system(FILE *out)
{
	struct utsname kernel;

	/* The kernel's version string would name the machine that built it. */
	uname(&kernel);
	fputs("## System\n\n", out);
	print_item(out, "Board", text_or(read_text(RUNNING_TREE "/model"), "unknown"));
	print_item(out, "Compatible", text_or(read_text(RUNNING_TREE "/compatible"), "unknown"));
	print_item(out, "Kernel", arena_printf("Linux %s on %s", kernel.release, kernel.machine));
	fprintf(out, "- auo-panel: " AUO_LVDS_VERSION "\n- panel-auo-lvds: %s\n\n",
		text_or(read_text("/sys/module/panel_auo_lvds/version"), "not loaded"));
}

static void print_panels(FILE *out)
{
	struct string_list *dirs = glob_paths(PANEL_DEBUGFS "*");

	fputs("## Panel\n\n", out);
	if (!dirs)
		fputs("debugfs shows no panel of panel-auo-lvds.\n\n", out);

	for_each_string(dir, dirs) {
		print_item(out, "Device", dir->name + strlen(PANEL_DEBUGFS));
		fprintf(out, "- Status: %s\n- Modes: %s\n\n",
			text_or(read_text(arena_printf("%s/status", dir->name)), "unknown"),
			text_or(read_text(arena_printf("%s/modes", dir->name)), "unknown"));
	}
}

/* Runs in this process, so that a signal which interrupts measure still leaves a report. */
static const char *output_of(const struct command *command, struct args args, enum status *status)
{
	struct bytes text;

	args.out = bytes_open(&text);
	print_messages_to(args.out);
	*status = command->run(&args);
	print_messages_to(NULL);

	return bytes_close(args.out, &text).data;
}

static void print_command(FILE *out, const char *name, const char *text, enum status status)
{
	fprintf(out, "## auo-panel %s\n\nThe exit status was %d.\n\n" FENCE "\n%s" FENCE "\n\n",
		name, status, text + strspn(text, "\n"));
}

static void print_log(FILE *out)
{
	struct kernel_log *log = arena_alloc(sizeof(*log));
	struct error error = { };
	size_t shown;

	fputs("## Kernel log\n\n", out);
	if (!log_read_running(log, &error)) {
		fprintf(out, "The log was not read, because %s.\n\n", error.text);
		return;
	}

	shown = MIN(log->boot.display_lines, LOG_EXCERPT_LIMIT);
	fprintf(out, "These are the last %zu of the %zu lines that concern the display.\n\n",
		shown, log->boot.display_lines);
	fputs(FENCE "\n", out);
	for (size_t i = log->boot.display_lines - shown; i < log->boot.display_lines; i++)
		fprintf(out, "%s\n", log->boot.excerpt[i % LOG_EXCERPT_LIMIT]);
	fputs(FENCE "\n\n", out);
}

static struct bytes make_report(const char *device, enum status *check_status,
				enum status *measure_status)
{
	const char * const secrets[] = {
		read_text(RUNNING_TREE "/serial-number"),
		read_text("/sys/devices/soc0/serial_number"),
		read_text("/etc/machine-id"),
	};
	const char *measured, *checked;
	struct bytes text;
	FILE *out;

	/* Measuring comes first, so that check also explains what it adds to the kernel log. */
	measured =
		output_of(&measure_command, (struct args){ .opts.device = device }, measure_status);
	checked = output_of(&check_command, (struct args){ }, check_status);

	out = bytes_open(&text);
	fputs("# auo-lvds report\n\n", out);
	print_system(out);
	print_panels(out);
	print_command(out, check_command.name, checked, *check_status);
	print_command(out, measure_command.name, measured, *measure_status);
	print_log(out);
	fputs(QUESTIONS, out);

	return redact(bytes_close(out, &text).data, secrets, ARRAY_SIZE(secrets));
}

/* The user may have added answers to an earlier report, so its name is not used again. */
static const char *unused_name(void)
{
	const char *name = DEFAULT_NAME ".md";

	for (int i = 2; !access(name, F_OK); i++)
		name = arena_printf(DEFAULT_NAME "-%d.md", i);

	return name;
}

static enum status run(const struct args *args)
{
	enum status status, check_status, measure_status;
	struct bytes report;
	const char *path;

	if (args->count)
		return usage_error("report takes no argument; --output names the file");
	if (access(RUNNING_TREE, F_OK))
		return print_error(RUNNING_TREE,
				   "this system has no device tree; write the report on the board");

	path = args->opts.output ? args->opts.output : unused_name();
	report = make_report(args->opts.device, &check_status, &measure_status);
	status = write_output(path, report);
	if (!status && strcmp(path, "-"))
		printf("Wrote %s, in which check %s and measure %s.\n"
		       "Nothing was sent anywhere. Read the file, and fill in its last section.\n"
		       "Then attach it to an issue in the repository that this project came from.\n",
		       path, check_status ? "failed" : "passed",
		       measure_status ? "failed" : "passed");

	return status;
}

const struct command report_command = {
	.name = "report",
	.id = CMD_REPORT,
	.usage = "  report                        write a report on this board and its panel\n",
	.notes =
		"The report is written to " DEFAULT_NAME ".md, and is sent nowhere. It has the\n"
		"board, the kernel, the panel, the output of check and measure, and the display's\n"
		"lines of the kernel log, without serial numbers or network addresses. Run this\n"
		"command as root. The panel is turned off and on once.\n",
	.run = run,
};
