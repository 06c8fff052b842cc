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
	const struct of_device_id *match = auo_lvds_models;
	const char *compatible;
	char *path = tree_printf(d->tree, "%s", node_path(d->panel));

	while (match->data &&
	       ((const struct auo_lvds_desc *)match->data)->modes != d->desc->modes)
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
	enum status status;
	int count = 0;

	if (tree_load(&t, blob, size)) {
		if (args->wishes.unforced_clock)
			note_unforced_clock(&t);
		count = check_tree(&t, displays);
	}

	for (int i = 0; i < count && !args->count && !t.refusal[0]; i++)
		check_running(&displays[i]);

	if (args->json && !t.refusal[0])
		json_open(NULL, '{');
	status = t.refusal[0] ? complain(name, "%s", t.refusal) :
				print_verdict(&t, displays, count, args);
	if (args->json && !t.refusal[0])
		json_close('}');
	tree_free(&t);

	return status;
}

static void print_boot(struct site *site, const struct boot *boot, bool first, bool json)
{
	if (json) {
		json_string("kernel", boot->kernel);
		json_bool("default", first);
		json_string("tree", boot->tree ? site_resolve(site, boot->tree) : NULL);
		json_open("overlays", '[');
	} else {
		printf("%s%s%s\n", first ? "" : "\n", boot_title(site, boot),
		       first ? ", which boots next" : "");
	}

	for (struct path *file = &(struct path){ boot->overlays, boot->tree }; boot->tree && file;
	     file = file->next) {
		bool is_tree = file->name == boot->tree;
		char *text = site_printf(site, "%s%s", is_tree ? site_resolve(site, file->name) :
					 file->name, file->parameters ?: "");

		make_printable(text);
		if (!json)
			printf("%s %s\n", is_tree ? "Tree" : "Overlay", text);
		else if (!is_tree)
			json_string(NULL, text);
	}
	if (json)
		json_close(']');
}

static enum status check_boot(struct site *site, struct boot *boot, bool first,
			      const struct args *args)
{
	enum status status = STATUS_FINDING;
	struct verdict verdict;
	struct tree *t = &verdict.tree;

	boot_judge(site, boot, &verdict);
	make_printable(t->refusal);
	if (args->json)
		json_open(NULL, '{');
	print_boot(site, boot, first, args->json);
	if (args->json)
		json_string("problem", t->refusal[0] ? t->refusal : NULL);

	if (!t->refusal[0])
		status = print_verdict(t, verdict.displays, verdict.count, args);
	else if (!args->json)
		printf("\nerror: %s\n", t->refusal);

	if (args->json)
		json_close('}');
	tree_free(t);

	return status;
}

/* The status is that of the kernel which boots next. */
static enum status check_next_boot(const struct args *args)
{
	struct boot *boots = NULL;
	struct site site;
	enum status status = site_open(&site, args), one;
	bool installed;

	if (status)
		return site_close(&site, status, "");

	/* The wish knows the board's name, where the boot loader's files do not. */
	installed = wish_load(&site);
	record_load(&site);
	site_take_failure(&site);
	if (args->count)
		site.board = basename(args->words[0]);

	boots = site_ask(&site);
	if (boots && args->json) {
		json_open(NULL, '{');
		json_open("boots", '[');
	}
	for (struct boot *boot = boots; boot; boot = boot->next) {
		if (installed)
			boot_explain(&site, boot);
		one = check_boot(&site, boot, boot == boots, args);
		status = boot == boots ? one : status;
	}
	if (boots && args->json) {
		json_close(']');
		json_close('}');
	}

	return site_close(&site, status, "");
}

static enum status run(const struct args *args)
{
	const char *path = args->count ? args->words[0] : NULL;
	enum status status;
	size_t size;
	void *blob;

	if (args->count > 1)
		return misuse("check takes one device tree");
	if (args->next_boot && args->wishes.unforced_clock)
		return misuse("give --unforced-clock to install, which records it in the tree");
	if (args->next_boot)
		return check_next_boot(args);
	if (args->root)
		return misuse("--root goes with --next-boot");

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
	UNFORCED_HELP
	"  --next-boot            check what the boot loader will boot, for each kernel\n"
	"  --root DIR             with that, of the system that is mounted there\n"
	"\n"
	"An error keeps the screen dark or wrong. A warning lights it outside the datasheet,\n"
	"or only on some drivers.\n",
	run,
};
