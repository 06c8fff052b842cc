// SPDX-License-Identifier: GPL-2.0-only
/* Deciding from a boot entry's findings whether install has succeeded, and printing why not. */

#include "install/install.h"

static const char *describe(const struct finding *f)
{
	bool has_node = !checks[f->check].system_wide;

	return arena_printf("%s%s%s. To fix it, %s", has_node ? f->node : "", has_node ? ": " : "",
			    f->problem, f->fix);
}

/* All conflicts, or else the first error. A new installation accepts no conflict at all. */
static const char *find_error(struct installer *inst, const struct context *ctx)
{
	const char *error = NULL;

	for_each_finding(f, ctx) {
		bool counts = f->severity == SEVERITY_ERROR || !inst->is_upgrade;

		if (f->check == CHECK_CONFLICT && counts)
			error = arena_printf("%s%s%s", error ?: "", error ? ". Also, " : "",
					     describe(f));
	}

	for_each_finding(f, ctx)
		if (!error && f->severity == SEVERITY_ERROR)
			error = describe(f);

	return error;
}

static void print_remarks(struct installer *inst, const char *title, const struct context *ctx)
{
	for_each_finding(f, ctx) {
		if (f->severity == SEVERITY_UNCHECKED && !inst->is_upgrade)
			print_error(title, "Not checked: %s.", f->problem);
		else if (f->severity == SEVERITY_WARNING && checks[f->check].system_wide)
			print_message("warning", "%s.", describe(f));
		else if (f->severity == SEVERITY_NOTE && !inst->is_upgrade &&
			 checks[f->check].system_wide)
			print_message("note", "%s.", f->problem);
	}
}

/*
 * Returns why the panel would not work with @boot, or NULL. With @verbose, also prints what was not
 * checked, and the warnings and notes about the boot as a whole.
 */
static const char *find_boot_error(struct installer *inst, struct boot_entry *boot, bool verbose)
{
	struct boot_result result;
	const char *error;

	boot_check(inst, boot, &result);
	error = tree_failed(&result.tree) ? arena_printf("%s", result.ctx.error.text) :
					    find_error(inst, &result.ctx);

	if (!error && !inst->is_upgrade && result.count == 1 &&
	    !node_is_compatible(result.displays->panel, inst->config->model.compatible))
		error = arena_printf("a later overlay changes the panel's compatible to %s",
				     node_string(result.displays->panel, "compatible"));
	if (verbose && !error)
		print_remarks(inst, boot_title(boot), &result.ctx);

	return error;
}

/* Prints each entry with which the panel would not work, and returns their number. */
int print_failing_boots(struct installer *inst)
{
	struct boot_entry *boots = list_boot_entries(inst);
	int count = 0;

	for (struct boot_entry *boot = boots; boot; boot = boot->next) {
		const char *error;

		find_missing_driver(inst, boot);
		error = find_boot_error(inst, boot, boot == boots);
		if (error)
			print_error(boot_title(boot),
				    "this kernel will boot without the panel: %s.", error);
		count += !!error;
	}

	return count;
}

bool next_boot_is_valid(struct installer *inst)
{
	struct boot_entry *boots = list_boot_entries(inst);
	const char *error = boots ? find_boot_error(inst, boots, false) : NULL;

	if (error)
		error_set(&sysroot.error, "the panel would not work with %s: %s", boot_title(boots),
			  error);

	return !sysroot_failed();
}
