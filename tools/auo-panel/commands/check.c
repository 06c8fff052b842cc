// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel check: the verdict on a tree. */

#include "check/check.h"
#include "commands/commands.h"

#define NO_FAULT "\nNo fault in the device tree. Next: dmesg, then \"auo-panel pattern\"."

static void print_findings(const struct tree *t, enum severity level, bool json)
{
	static const char * const names[] = { "error", "warning", "note", "unchecked" };
	bool is_note = level >= SEVERITY_NOTE;

	for (const struct finding *f = t->findings; f; f = f->next) {
		if (f->severity != level)
			continue;

		if (json) {
			json_open(NULL, '{');
			json_string("id", f->id);
			json_string("severity", names[level]);
			json_string("node", f->node);
			json_string("problem", f->problem);
			json_string("fix", is_note ? NULL : f->fix);
			json_close('}');
			continue;
		}

		printf("\n%s: %s: %s\n", names[level], f->node, f->problem);
		if (!is_note)
			printf("  fix: %s\n", f->fix);
	}
}

static void print_panel(const struct display *d, bool json)
{
	const struct of_device_id *match = auo_lvds_of_match;
	const char *compatible;
	char *path = tree_printf(d->tree, "%s", node_path(d->panel));

	while (match->data && match->data != d->desc)
		match++;
	compatible = match->compatible ?: AUO_LVDS_GENERIC;
	make_printable(path);

	if (json) {
		json_open(NULL, '{');
		json_string("node", path);
		json_string("compatible", compatible);
		json_close('}');
	} else {
		printf("Panel %s at %s\n", compatible, path);
	}
}

static void print_json(const struct tree *t, const struct display *displays, int count)
{
	json_open(NULL, '{');
	json_open("panels", '[');
	for (int i = 0; i < count; i++)
		print_panel(&displays[i], true);
	json_close(']');
	json_open("findings", '[');
	print_findings(t, SEVERITY_ERROR, true);
	print_findings(t, SEVERITY_WARNING, true);
	json_close(']');
	json_open("notes", '[');
	print_findings(t, SEVERITY_NOTE, true);
	json_close(']');
	json_open("unchecked", '[');
	print_findings(t, SEVERITY_UNCHECKED, true);
	json_close(']');
	json_close('}');
}

static void print_last_line(const struct tree *t, bool faults)
{
	const char *lead = faults ? "\nNot checked: " : "\nNo fault in the rest. Not checked: ";
	int count = 0;

	for (const struct finding *f = t->findings; f; f = f->next)
		if (f->severity == SEVERITY_UNCHECKED)
			printf("%s%s", count++ ? "; " : lead, f->problem);

	if (count)
		puts(".");
	else if (!faults)
		puts(NO_FAULT);
}

static enum status print_verdict(const struct tree *t, const struct display *displays, int count,
				 const struct args *args)
{
	size_t errors = count_findings(t, SEVERITY_ERROR),
	       warnings = count_findings(t, SEVERITY_WARNING);

	if (args->json) {
		print_json(t, displays, count);
	} else {
		for (int i = 0; i < count; i++)
			print_panel(&displays[i], false);
		for (enum severity level = SEVERITY_ERROR; level <= SEVERITY_NOTE; level++)
			print_findings(t, level, false);
		print_last_line(t, errors || warnings);
	}

	/* Next to nothing was checked behind a transmitter that is not known. */
	for (int i = 0; i < count; i++)
		warnings += !displays[i].host;

	return errors || (warnings && !args->errors_only) ? STATUS_FINDING : STATUS_OK;
}

/* With no file among @args, the blob is this machine's own tree. */
enum status check_blob(const char *name, const void *blob, size_t size, const struct args *args)
{
	struct display displays[TREE_COUNT_LIMIT];
	struct tree t = { };
	int count = tree_load(&t, blob, size) ? check_tree(&t, displays) : 0;
	enum status status;

	for (int i = 0; i < count && !args->count && !t.refusal[0]; i++)
		check_running(&displays[i]);

	status = t.refusal[0] ? complain(name, "%s", t.refusal) :
				print_verdict(&t, displays, count, args);
	tree_free(&t);

	return status;
}

static enum status run(const struct args *args)
{
	const char *path = args->count ? args->words[0] : NULL;
	enum status status;
	size_t size;
	void *blob;

	if (args->count > 1)
		return misuse("check takes one device tree");

	blob = tree_read(path, &size);
	status = blob ? check_blob(input_name(path ?: RUNNING_TREE), blob, size, args) :
			STATUS_FINDING;
	free(blob);

	return status;
}

const struct command check_command = {
	"check",
	"  check [BOARD.dtb]               why the screen is dark, by default this board's\n",
	"  --errors-only          exit with 0 if there are only warnings\n"
	"  --json                 print JSON\n"
	"\n"
	"An error keeps the screen dark or wrong. A warning lights it outside the datasheet.\n",
	run,
};
