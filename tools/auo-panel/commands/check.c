// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel check: find the faults in a device tree, a kernel log, a running system or a boot. */

#include <sys/utsname.h>

#include "check/check.h"
#include "commands/commands.h"

#define NO_FAULT "No fault in the device tree. Next, run \"auo-panel check\" on the board."
#define NO_FAULT_IN_LOG "No fault in the kernel log. Next, run \"auo-panel check\" on the board."
#define NO_FAULT_RUNNING "No fault found. Next, run \"auo-panel pattern\" and \"auo-panel measure\"."

static const char * const severity_names[] = { "error", "warning", "note", "unchecked" };

static void print_findings(FILE *out, const struct tree *t, enum severity level)
{
	for_each_finding(f, t) {
		if (f->severity != level)
			continue;

		fprintf(out, "\n%s: %s: %s\n", severity_names[level], f->node, f->problem);
		if (level < SEVERITY_NOTE)
			fprintf(out, "  fix: %s\n", f->fix);
	}
}

static void findings_json(const struct tree *t, enum severity level)
{
	for_each_finding(f, t) {
		if (f->severity != level)
			continue;

		json_open(NULL, '{');
		json_string("id", checks[f->check].id);
		json_string("severity", severity_names[level]);
		json_string("node", f->node);
		json_string("problem", f->problem);
		json_string("fix", level < SEVERITY_NOTE ? f->fix : NULL);
		json_close();
	}
}

/* Without @out, the panel is added to the JSON output. */
void print_panel(FILE *out, const struct display *d)
{
	const struct of_device_id *match = auo_lvds_of_match;
	const char *compatible = node_string(d->panel, "compatible");
	const char *path = printable_copy(node_path(d->panel));

	while (match->data &&
	       ((const struct auo_lvds_desc *)match->data)->modes != d->desc->modes)
		match++;
	if (!d->is_stock)
		compatible = text_or(match->compatible, AUO_LVDS_GENERIC);
	else if (compatible)
		compatible = printable_copy(arena_printf("%.64s", compatible));

	if (!out) {
		json_open(NULL, '{');
		json_string("node", path);
		json_string("compatible", compatible);
		json_close();
	} else {
		fprintf(out, "Panel %s at %s\n", compatible ? compatible : "timing", path);
	}
}

static void result_json(const struct tree *t)
{
	json_open("panels", '[');
	for_each_display(d, t)
		print_panel(NULL, d);
	json_close();
	json_open("findings", '[');
	findings_json(t, SEVERITY_ERROR);
	findings_json(t, SEVERITY_WARNING);
	json_close();
	json_open("notes", '[');
	findings_json(t, SEVERITY_NOTE);
	json_close();
	json_open("unchecked", '[');
	findings_json(t, SEVERITY_UNCHECKED);
	json_close();
}

/* @log is the kernel log that the user gave, or NULL. */
static void print_result(const struct tree *t, const struct kernel_log *log,
			 const struct args *args)
{
	bool is_clean = !count_findings(t, SEVERITY_ERROR) &&
			!count_findings(t, SEVERITY_WARNING) && (!log || log_shows_no_fault(log));
	const char *lead = is_clean ? "\nNo fault found. Not checked: " : "\nNot checked: ";
	int unchecked = 0;

	for_each_display(d, t)
		print_panel(args->out, d);
	for (enum severity level = SEVERITY_ERROR; level <= SEVERITY_NOTE; level++)
		print_findings(args->out, t, level);

	for_each_finding(f, t)
		if (f->severity == SEVERITY_UNCHECKED)
			fprintf(args->out, "%s%s", unchecked++ ? "; " : lead, f->problem);

	if (unchecked)
		fputs(".\n", args->out);
	else if (is_clean && args->opts.log)
		fputs("\n" NO_FAULT_IN_LOG "\n", args->out);
	else if (is_clean)
		fprintf(args->out, "\n%s\n",
			args->count || args->opts.next_boot ? NO_FAULT : NO_FAULT_RUNNING);
}

static enum status status_of(const struct tree *t, const struct args *args)
{
	size_t warnings = count_findings(t, SEVERITY_WARNING);

	if (tree_failed(t) || count_findings(t, SEVERITY_ERROR))
		return STATUS_FAILURE;

	/* An unknown transmitter leaves almost everything unchecked, so it counts as a warning. */
	for_each_display(d, t)
		warnings += !d->host;

	return warnings && !args->opts.errors_only ? STATUS_FAILURE : STATUS_OK;
}

/* Whether this system's saved configuration asks for our driver, as a damaged one does too */
static bool expects_our_panel(void)
{
	const struct saved_config *saved;

	sysroot_open(NULL);
	saved = saved_config_read();

	return saved && !saved->was_for_panel_lvds;
}

static void check_running_system(struct tree *t)
{
	struct kernel_log *log = arena_alloc(sizeof(*log));
	struct error error = { };

	for_each_display(d, t)
		check_running(d);

	if (log_read_running(log, &error))
		log_explain(log, t, true);
	else
		report_unchecked(CHECK_LOG, t->root, "the kernel log, because %s", error.text);

	if (t->displays)
		check_running_output(t);
}

static void check_panels(struct tree *t, const struct args *args)
{
	struct utsname running;

	if (!args->count && !uname(&running))
		t->kernel = copy_string(running.release);
	if (args->opts.unforced_clock)
		set_unforced_clock(t);

	check_tree(t);
	if (!t->displays && !tree_failed(t))
		check_stock_panels(t, expects_our_panel());
	if (!t->displays)
		report_no_panel(t);
	if (!args->count && !tree_failed(t))
		check_running_system(t);
}

/*
 * Checks @t, unless it has no nodes, and @log, unless it is NULL. If @args names no file, @t is the
 * device tree of the running system.
 */
enum status check_and_print(struct tree *t, const struct kernel_log *log, const struct args *args)
{
	if (t->root)
		check_panels(t, args);
	if (log)
		log_explain(log, t, false);
	if (tree_failed(t))
		return tree_print_error(t);

	if (args->opts.json) {
		json_open(NULL, '{');
		result_json(t);
		json_close();
	} else {
		print_result(t, log, args);
	}

	return status_of(t, args);
}

static const char *overlay_text(const struct string_list *overlay)
{
	return printable_copy(arena_printf("%s%s", overlay->name,
					   text_or(overlay->parameters, "")));
}

static void print_boot(const struct boot_entry *boot, bool first, const struct tree *t,
		       const struct args *args)
{
	const char *title = boot_title(boot);

	fprintf(args->out, "%s%c%s%s\n", first ? "" : "\n", toupper(*title), title + 1,
		first ? ", which boots next" : "");
	if (boot->dtb)
		fprintf(args->out, "DTB %s\n", printable_copy(sysroot_resolve(boot->dtb)));

	for_each_string(overlay, boot->dtb ? boot->overlays : NULL) {
		const char *parameters = skip_prefix(overlay_text(overlay), BASE_DTB ",");

		if (parameters)
			fprintf(args->out, "DTB parameters %s\n", parameters);
		else
			fprintf(args->out, "Overlay %s\n", overlay_text(overlay));
	}

	if (tree_failed(t))
		fprintf(args->out, "\nerror: %s\n", printable_copy(t->error.text));
	else
		print_result(t, NULL, args);
}

static void boot_json(const struct boot_entry *boot, bool first, const struct tree *t)
{
	bool has_failed = tree_failed(t);

	json_open(NULL, '{');
	json_string("kernel", boot->kernel);
	json_flag("default", first);
	json_string("tree", boot->dtb ? sysroot_resolve(boot->dtb) : NULL);
	json_open("overlays", '[');
	for_each_string(overlay, boot->dtb ? boot->overlays : NULL)
		json_string(NULL, overlay_text(overlay));
	json_close();
	json_string("problem", has_failed ? printable_copy(t->error.text) : NULL);
	if (!has_failed)
		result_json(t);
	json_close();
}

/* Returns the status of the default boot entry. */
static enum status check_next_boot(const struct args *args)
{
	enum status status = sysroot_open(args->opts.root);
	struct boot_entry *entries;
	struct installer inst;

	if (status || !installer_open(&inst, false))
		return sysroot_close(status, "");

	/* The saved configuration names the board's DTB where the bootloader's files do not. */
	if (args->count)
		inst.config->board = base_name(args->words[0]);

	entries = list_boot_entries(&inst);
	if (entries && args->opts.json) {
		json_open(NULL, '{');
		json_open("boots", '[');
	}
	for_each_boot_entry(boot, entries) {
		struct tree *t;

		if (inst.saved && !inst.saved->problem)
			find_missing_driver(&inst, boot);
		t = boot_check(&inst, boot);
		if (args->opts.json)
			boot_json(boot, boot == entries, t);
		else
			print_boot(boot, boot == entries, t, args);
		if (boot == entries)
			status = status_of(t, args);
	}
	if (entries && args->opts.json) {
		json_close();
		json_close();
	}

	return sysroot_close(status, "");
}

static enum status read_log(const char *path, struct kernel_log *log)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	struct error error = { };

	if (!file)
		return print_error(path, "%s", errno_text());

	log_read(log, file, &error);
	fclose(file);

	return error_is_set(&error) ? print_error(input_name(path), "%s", error.text) : STATUS_OK;
}

static enum status run(const struct args *args)
{
	const char *path = args->count ? args->words[0] : NULL, *log_path = args->opts.log;
	struct kernel_log log = { };
	struct tree *t;

	if (args->count > 1)
		return usage_error("check takes one device tree");
	if (args->opts.next_boot && args->opts.unforced_clock)
		return usage_error("give --unforced-clock to install, not to check --next-boot");
	if (args->opts.next_boot && log_path)
		return usage_error("give --log or --next-boot, not both");
	if (args->opts.next_boot)
		return check_next_boot(args);
	if (args->opts.root)
		return usage_error("--root requires --next-boot");

	if (log_path && path && !strcmp(log_path, "-") && !strcmp(path, "-"))
		return usage_error("standard input cannot be both the log and the device tree");
	if (log_path && read_log(log_path, &log))
		return STATUS_FAILURE;
	if (log_path && !path)
		return check_and_print(&(struct tree){ input_name(log_path) }, &log, args);

	t = tree_open(path);

	return t ? check_and_print(t, log_path ? &log : NULL, args) : STATUS_FAILURE;
}

static void print_checks(FILE *out)
{
	fputs("\nThe ids of the findings in the JSON output:\n", out);
	for (int i = 0; i < NUM_CHECKS; i++)
		fprintf(out, "  %-19s%s\n", checks[i].id, checks[i].description);
}

const struct command check_command = {
	.name = "check",
	.id = CMD_CHECK,
	.usage =
		"  check [BOARD.dtb]             find out why the screen is dark\n"
		"  check --log FILE              explain the display's messages in a kernel log\n",
	.notes =
		"Without BOARD.dtb and --log, the running system and its kernel log are checked.\n"
		"A log may be at most 64 MiB long. --root requires --next-boot.\n"
		"An error means that the screen stays dark or shows a wrong picture. A warning\n"
		"means that the panel runs outside its datasheet, or works only with some drivers.\n",
	.print_help = print_checks,
	.run = run,
};
