// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel check: find the faults in a device tree, a kernel log, a running system or a boot. */

#include <errno.h>

#include "check/check.h"
#include "commands/commands.h"

#define NO_FAULT "No fault in the device tree. Next, run \"auo-panel check\" on the board."
#define NO_FAULT_IN_LOG "No fault in the kernel log. Next, run \"auo-panel check\" on the board."
#define NO_FAULT_RUNNING "No fault found. Next, run \"auo-panel pattern\" and \"auo-panel measure\"."

static void print_findings(const struct tree *t, enum severity level, bool json)
{
	static const char * const names[] = { "error", "warning", "note", "unchecked" };
	bool is_note = level >= SEVERITY_NOTE;

	for_each_finding(f, t->ctx) {
		if (f->severity != level)
			continue;

		if (json) {
			json_open(NULL, '{');
			json_string("id", checks[f->check].id);
			json_string("severity", names[level]);
			json_string("node", f->node);
			json_string("problem", f->problem);
			json_string("fix", is_note ? NULL : f->fix);
			json_close();
			continue;
		}

		printf("\n%s: %s: %s\n", names[level], f->node, f->problem);
		if (!is_note)
			printf("  fix: %s\n", f->fix);
	}
}

static const char *printable_compatible(const struct node *panel)
{
	const char *name = node_string(panel, "compatible");
	char *copy = arena_printf("%.64s", name ?: "");

	make_printable(copy);

	return name ? copy : NULL;
}

void print_panel(const struct display *d, bool json)
{
	const struct of_device_id *match = auo_lvds_of_match;
	const char *compatible;
	char *path = arena_printf("%s", node_path(d->panel));

	while (match->data &&
	       ((const struct auo_lvds_desc *)match->data)->modes != d->desc->modes)
		match++;
	compatible = match->compatible ?: AUO_LVDS_GENERIC;
	if (d->is_stock)
		compatible = printable_compatible(d->panel);
	make_printable(path);

	if (json) {
		json_open(NULL, '{');
		json_string("node", path);
		json_string("compatible", compatible);
		json_close();
	} else {
		printf("Panel %s at %s\n", compatible ?: "timing", path);
	}
}

static void print_json(const struct tree *t, const struct display *displays, int count)
{
	json_open("panels", '[');
	for (int i = 0; i < count; i++)
		print_panel(&displays[i], true);
	json_close();
	json_open("findings", '[');
	print_findings(t, SEVERITY_ERROR, true);
	print_findings(t, SEVERITY_WARNING, true);
	json_close();
	json_open("notes", '[');
	print_findings(t, SEVERITY_NOTE, true);
	json_close();
	json_open("unchecked", '[');
	print_findings(t, SEVERITY_UNCHECKED, true);
	json_close();
}

/* With @is_in_doubt, the summary does not say that there is no fault. */
static void print_summary(const struct tree *t, bool is_in_doubt, const struct args *args)
{
	const char *lead = is_in_doubt ? "\nNot checked: " : "\nNo fault found. Not checked: ";
	int count = 0;

	for_each_finding(f, t->ctx)
		if (f->severity == SEVERITY_UNCHECKED)
			printf("%s%s", count++ ? "; " : lead, f->problem);

	if (count)
		puts(".");
	else if (!is_in_doubt && args->opts.log)
		puts("\n" NO_FAULT_IN_LOG);
	else if (!is_in_doubt)
		printf("\n%s\n", args->count || args->opts.next_boot ? NO_FAULT : NO_FAULT_RUNNING);
}

static enum status print_result(const struct tree *t, const struct display *displays, int count,
				const struct kernel_log *log, const struct args *args)
{
	size_t errors = count_findings(t->ctx, SEVERITY_ERROR),
	       warnings = count_findings(t->ctx, SEVERITY_WARNING);

	if (args->opts.json) {
		print_json(t, displays, count);
	} else {
		for (int i = 0; i < count; i++)
			print_panel(&displays[i], false);
		for (enum severity level = SEVERITY_ERROR; level <= SEVERITY_NOTE; level++)
			print_findings(t, level, false);
		print_summary(t, errors || warnings || (log && !log_shows_no_fault(log)), args);
	}

	/* An unknown transmitter leaves almost everything unchecked, so it counts as a warning. */
	for (int i = 0; i < count; i++)
		warnings += !displays[i].host;

	return errors || (warnings && !args->opts.errors_only) ? STATUS_FAILURE : STATUS_OK;
}

/* Whether this system's saved configuration asks for our driver, as a damaged one does too */
static bool expects_our_panel(void)
{
	const struct saved_config *saved;

	sysroot_open(NULL);
	saved = saved_config_read();

	return saved && !saved->was_for_panel_lvds;
}

static void check_running_system(struct tree *t, const struct display *displays, int count)
{
	struct kernel_log *log = arena_alloc(sizeof(*log));
	struct error error = { };

	for (int i = 0; i < count; i++)
		check_running(&displays[i]);

	if (log_read_running(log, &error))
		log_explain(log, t->ctx, true);
	else
		report_unchecked(CHECK_LOG, t->root, "the kernel log, because %s", error.text);

	if (count)
		check_running_output(displays, count);
}

static int check_panels(struct tree *t, struct display *displays, const struct args *args)
{
	int count;

	if (args->opts.unforced_clock)
		set_unforced_clock(t);

	count = check_tree(t, displays);
	if (!count && !tree_failed(t))
		count = check_stock_panels(t, displays, expects_our_panel());
	if (!count)
		report_no_panel(t);
	if (!args->count && !tree_failed(t))
		check_running_system(t, displays, count);

	return count;
}

/*
 * Checks @blob and @log, either of which may be NULL. If @args names no file, @blob is the device
 * tree of the running system.
 */
enum status check_blob(const char *name, const void *blob, size_t size,
		       const struct kernel_log *log, const struct args *args)
{
	struct display displays[TREE_COUNT_LIMIT];
	struct context ctx = { };
	struct tree t = { &ctx };
	enum status status;
	int count = 0;

	if (blob && tree_load(&t, blob, size))
		count = check_panels(&t, displays, args);
	if (log)
		log_explain(log, &ctx, false);

	if (tree_failed(&t)) {
		status = print_error(name, "%s", ctx.error.text);
	} else {
		if (args->opts.json)
			json_open(NULL, '{');
		status = print_result(&t, displays, count, log, args);
		if (args->opts.json)
			json_close();
	}

	return status;
}

static void print_boot(const struct boot_entry *boot, bool first, bool json)
{
	if (json) {
		json_string("kernel", boot->kernel);
		json_flag("default", first);
		json_string("tree", boot->dtb ? sysroot_resolve(boot->dtb) : NULL);
		json_open("overlays", '[');
	} else {
		const char *title = boot_title(boot);

		printf("%s%c%s%s\n", first ? "" : "\n", toupper(*title), title + 1,
		       first ? ", which boots next" : "");
	}

	for (struct string_list *file = &(struct string_list){ boot->overlays, boot->dtb };
	     boot->dtb && file; file = file->next) {
		bool is_tree = file->name == boot->dtb;
		char *text = arena_printf("%s%s",
					  is_tree ? sysroot_resolve(file->name) : file->name,
					  file->parameters ?: "");

		make_printable(text);
		if (!json && skip_prefix(text, "-,"))
			printf("DTB parameters %s\n", skip_prefix(text, "-,"));
		else if (!json)
			printf("%s %s\n", is_tree ? "DTB" : "Overlay", text);
		else if (!is_tree)
			json_string(NULL, text);
	}
	if (json)
		json_close();
}

static enum status check_boot(struct installer *inst, struct boot_entry *boot, bool first,
			      const struct args *args)
{
	enum status status = STATUS_FAILURE;
	struct check_result result;
	struct tree *t = &result.tree;

	boot_check(inst, boot, &result);
	make_printable(t->ctx->error.text);
	if (args->opts.json)
		json_open(NULL, '{');
	print_boot(boot, first, args->opts.json);
	if (args->opts.json)
		json_string("problem", tree_failed(t) ? t->ctx->error.text : NULL);

	if (!tree_failed(t))
		status = print_result(t, result.displays, result.count, NULL, args);
	else if (!args->opts.json)
		printf("\nerror: %s\n", t->ctx->error.text);

	if (args->opts.json)
		json_close();

	return status;
}

/* Returns the status of the default boot entry. */
static enum status check_next_boot(const struct args *args)
{
	struct boot_entry *entries = NULL;
	enum status status = sysroot_open(args->opts.root), one;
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
		if (inst.saved && !inst.saved->problem)
			find_missing_driver(&inst, boot);
		one = check_boot(&inst, boot, boot == entries, args);
		status = boot == entries ? one : status;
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
		return print_error(path, "%s%s", strerror(errno),
				   errno == EACCES ? "; try sudo" : "");

	log_read(log, file, &error);
	fclose(file);

	return error_is_set(&error) ? print_error(input_name(path), "%s", error.text) : STATUS_OK;
}

static enum status run(const struct args *args)
{
	const char *path = args->count ? args->words[0] : NULL, *log_path = args->opts.log;
	struct kernel_log log = { };
	enum status status;
	size_t size;
	void *blob;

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
		return check_blob(input_name(log_path), NULL, 0, &log, args);

	blob = tree_read(path, &size);
	if (!blob)
		return STATUS_FAILURE;

	status = check_blob(input_name(path ?: RUNNING_TREE), blob, size, log_path ? &log : NULL,
			    args);

	return status;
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
