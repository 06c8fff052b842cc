// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel install: make a system boot with the panel. */

#include "commands/commands.h"

static const char *describe(const struct finding *f)
{
	const char *where = checks[f->check].system_wide ? "" : arena_printf("%s: ", f->node);

	return arena_printf("%s%s. To fix it, %s", where, f->problem, f->fix);
}

/* All conflicts, or else the first error. A new installation accepts no conflict at all. */
static const char *find_error(struct installer *inst, const struct tree *t)
{
	const char *error = NULL;

	for_each_finding(f, t) {
		bool counts = f->severity == SEVERITY_ERROR || !inst->is_upgrade;

		if (f->check == CHECK_CONFLICT && counts)
			error = arena_printf("%s%s%s", text_or(error, ""), error ? ". Also, " : "",
					     describe(f));
	}

	for_each_finding(f, t)
		if (!error && f->severity == SEVERITY_ERROR)
			error = describe(f);

	return error;
}

static void print_remarks(struct installer *inst, const char *title, const struct tree *t)
{
	for_each_finding(f, t) {
		if (f->severity == SEVERITY_UNCHECKED && !inst->is_upgrade)
			print_message(title, "Not checked: %s.", f->problem);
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
	struct tree *t = boot_check(inst, boot);
	const char *error;

	if (tree_failed(t))
		return t->error.text;

	error = find_error(inst, t);
	if (!error && !inst->is_upgrade && t->displays && !t->displays->next &&
	    !node_is_compatible(t->displays->panel, inst->config->model.compatible))
		error = arena_printf("a later overlay changes the panel's compatible to %s",
				     node_string(t->displays->panel, "compatible"));
	if (verbose && !error)
		print_remarks(inst, boot_title(boot), t);

	return error;
}

/* Prints each entry with which the panel would not work, and returns their number. */
static int print_failing_entries(struct installer *inst)
{
	struct boot_entry *entries = list_boot_entries(inst);
	int count = 0;

	for_each_boot_entry(boot, entries) {
		const char *error;

		find_missing_driver(inst, boot);
		error = find_boot_error(inst, boot, boot == entries);
		if (error)
			print_error(boot_title(boot),
				    "this kernel will boot without the panel: %s.", error);
		count += !!error;
	}

	return count;
}

static bool next_boot_is_valid(struct installer *inst)
{
	struct boot_entry *entries = list_boot_entries(inst);
	const char *error = entries ? find_boot_error(inst, entries, false) : NULL;

	if (error)
		error_set(&sysroot.error, "the panel would not work with %s: %s",
			  boot_title(entries), error);

	return !sysroot_failed();
}

/* Checks the next boot again from the files on disk, and reverts the commit on an error. */
static bool verify(struct installer *inst, bool packed)
{
	struct installer on_disk = *inst;

	on_disk.tx.changes = NULL;
	if (next_boot_is_valid(&on_disk) && packed && !run_flash_kernel(inst))
		error_set(&sysroot.error,
			  "flash-kernel failed; correct its error, and run this command again");
	if (sysroot_failed())
		transaction_revert(&inst->tx);

	return !sysroot_failed();
}

static const char *summary(const struct boot_entry *next)
{
	if (next->pending)
		return "Run flash-kernel.";
	if (next->guessed)
		return "The device tree has the panel. Which kernel boots next was not checked.";
	if (!boot_has_modules(next))
		return "The device tree has the panel. Its driver in the kernel was not checked.";

	return "The next boot has the panel.";
}

/* The start of a command line for the same target */
static const char *command_for(const char *command)
{
	if (*sysroot.root)
		return arena_printf("auo-panel %s --root %s", command, shell_quote(sysroot.root));

	return arena_printf("auo-panel %s", command);
}

/* Appends the options in @opts, as they are typed in a shell. */
static const char *add_options(const char *text, const struct options *opts)
{
	for_each_option(option) {
		const char *value = *option_value(opts, option);

		if (!value || !strcmp(option->name, "root"))
			continue;

		text = arena_printf("%s --%s", text, option->name);
		if (option->kind != OPTION_FLAG)
			text = arena_printf("%s %s", text, shell_quote(value));
	}

	return text;
}

static bool keeps_saved_options(struct installer *inst, const struct args *args)
{
	struct options dropped = dropped_options(inst->saved, inst->config);
	const char *missing = add_options("", &dropped);
	const char *command = command_for("install");

	if (!*missing)
		return true;

	for (int i = 0; i < args->count; i++)
		command = arena_printf("%s %s", command, shell_quote(args->words[i]));
	fprintf(stderr, "To keep the saved options, run:\n  %s%s\nTo drop them, first run:\n  %s\n",
		add_options(command, &args->opts), missing, command_for("uninstall"));

	return error_set(&sysroot.error, "this would drop the saved%s", missing);
}

static bool suits_system(struct installer *inst, const struct boot_entry *next)
{
	const struct saved_config *saved = inst->saved;

	if (saved && !saved->problem && strcmp(saved->board, inst->config->board))
		return error_set(&sysroot.error,
				 "a panel is already installed in %s; run \"auo-panel uninstall\" first",
				 saved->board);
	if (next->packed && *sysroot.root)
		return error_set(&sysroot.error,
				 "flash-kernel packs this board's DTB with the kernel, and cannot run with --root. Run this command on the board, or in a chroot");

	return true;
}

static void install_new(struct installer *inst, const struct args *args)
{
	struct boot_entry *entries = list_boot_entries(inst);
	bool dry_run = args->opts.dry_run;

	if (!entries || !suits_system(inst, entries) ||
	    (inst->saved && !args->opts.again && !keeps_saved_options(inst, args)) ||
	    !install_all(inst, entries))
		return;

	saved_config_stage(&inst->tx, inst->config);
	if (!next_boot_is_valid(inst) || !transaction_commit(&inst->tx, dry_run) ||
	    (!dry_run && !verify(inst, entries->packed)))
		return;

	fputs(text_or(inst->notes, ""), stderr);
	transaction_print(&inst->tx, !dry_run);
	print_failing_entries(inst);
	if (dry_run)
		return;

	printf("%s To undo this, run: %s\n", summary(entries), command_for("uninstall"));
	if (!sysroot_exists("/etc/kernel/postinst.d/auo-panel"))
		print_message("note",
			      "the kernel hook of the auo-panel package is not installed, so after each kernel upgrade run: auo-panel install --again");
}

static enum status install_panel(struct installer *inst, const struct args *args)
{
	struct saved_config *config = arena_alloc(sizeof(*config));
	const char *tree;
	enum status status = model_and_dtb_from_args(args, &config->model, &config->dump, &tree);

	if (status || !installer_open(inst, !args->opts.dry_run))
		return status;

	if (tree)
		config->board = base_name(tree);
	else if (!inst->config->problem)
		config->board = inst->config->board;
	config->has_dump = args->opts.edid;
	config->opts = args->opts;
	request_parse(&sysroot.error, &config->request, &config->opts);
	inst->config = config;
	install_new(inst, args);

	return STATUS_OK;
}

static enum status change_options(struct installer *inst, const struct args *args)
{
	struct saved_config *config;
	struct error error = { };

	if (!inst->saved)
		error_set(&sysroot.error,
			  "no panel is installed, so --again has no options to change");
	if (sysroot_failed())
		return STATUS_FAILURE;

	config = arena_copy(inst->saved, sizeof(*config));
	config->was_for_panel_lvds = false;
	merge_options(&config->opts, &args->opts);
	if (!saved_config_parse(&error, config))
		return usage_error("%s", error.text);

	inst->config = config;
	install_new(inst, args);

	return STATUS_OK;
}

/* An overlay has the phandles of one DTB, and in another they may be other devices. */
static void remove_stale_overlay(struct installer *inst, bool dry_run)
{
	struct installer cleanup = *inst;
	struct error error = sysroot.error;

	sysroot_take_error();
	cleanup.tx = (struct transaction){ };
	if (manifest_load(&cleanup.tx) && armbian_overlay_is_stale(&cleanup)) {
		restore_if_installed(&cleanup.tx, ARMBIAN_OVERLAY);
		if (transaction_commit(&cleanup.tx, dry_run))
			transaction_print(&cleanup.tx, !dry_run);
		inst->tx = cleanup.tx;
	}
	if (error_is_set(&error))
		sysroot.error = error;
}

static enum status upgrade(struct installer *inst, bool dry_run)
{
	struct boot_entry *entries;
	enum status status = STATUS_OK;
	struct bytes earlier;

	inst->is_upgrade = true;
	entries = sysroot_failed() ? NULL : list_boot_entries(inst);
	if (!entries)
		return STATUS_FAILURE;

	earlier = sysroot_read(entries->dtb);
	if (!install_all(inst, entries) || !transaction_commit(&inst->tx, dry_run))
		return STATUS_FAILURE;

	transaction_print(&inst->tx, !dry_run);
	if (entries->packed && !entries->pending && !dry_run &&
	    !bytes_equal(earlier, sysroot_read(entries->dtb)) && !repack(inst))
		status = STATUS_FAILURE;

	return print_failing_entries(inst) ? STATUS_FAILURE : status;
}

static bool has_wiring_options(const struct options *opts)
{
	for_each_option(option)
		if (option->targets && *option_value(opts, option))
			return true;

	return false;
}

/* Without options and without a saved configuration, this does nothing. */
static enum status install_again(struct installer *inst, const struct args *args)
{
	const struct options *opts = &args->opts;
	enum status status;

	if (args->count || opts->edid || args->dump || opts->force || opts->generic ||
	    opts->modeline)
		return usage_error("--again uses " SAVED_CONFIG ", and does not take a panel");

	/* An uninstall may remove the saved configuration while this run waits for the lock. */
	if (sysroot_exists(SAVED_CONFIG) && !installer_open(inst, !opts->dry_run))
		return STATUS_FAILURE;

	if (inst->saved && inst->saved->problem)
		error_set(&sysroot.error, "%s", inst->saved->problem);

	if (has_wiring_options(opts))
		return change_options(inst, args);

	status = inst->saved ? upgrade(inst, opts->dry_run) : STATUS_OK;
	if (status)
		remove_stale_overlay(inst, opts->dry_run);

	return status;
}

static enum status run(const struct args *args)
{
	struct installer inst = { };
	enum status status = sysroot_open(args->opts.root);

	if (!status)
		status = args->opts.again ? install_again(&inst, args) : install_panel(&inst, args);

	return installer_close(&inst, status);
}

const struct command install_command = {
	.name = "install",
	.id = CMD_INSTALL,
	.usage =
		"  install MODEL [BOARD.dtb]     make every kernel boot with the panel\n"
		"  install --again [OPTION]...   install the saved panel, with these options changed\n",
	.notes =
		PANEL_NOTES
		"BOARD.dtb is only the file name of the board's DTB. It is needed if neither the\n"
		"bootloader's configuration nor the running board's model identifies the DTB.\n"
		"\n"
		NODE_AND_GPIO_NOTES,
	.run = run,
};
