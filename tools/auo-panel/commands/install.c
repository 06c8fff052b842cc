// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel install and uninstall: make a system boot with the panel, and undo that. */

#include <sys/stat.h>

#include "commands/commands.h"

static const char * const flash_kernel[] = { "flash-kernel", NULL };

enum status sysroot_open(struct sysroot *sys, const struct args *args)
{
	char *real = args->opts.root ? realpath(args->opts.root, NULL) : NULL;
	struct stat st;

	*sys = (struct sysroot){ .again = args->opts.again };
	sys->root = sysroot_printf(sys, "%s", real && strcmp(real, "/") ? real : "");
	free(real);
	if (args->opts.root && (stat(args->opts.root, &st) || !S_ISDIR(st.st_mode)))
		return usage_error("--root is \"%s\", must be the mount point of a system",
				   args->opts.root);

	return STATUS_OK;
}

enum status sysroot_close(struct sysroot *sys, enum status status, const char *summary)
{
	if (sysroot_failed(sys))
		status = print_error(*sys->root ? sys->root : "this system", "%s.%s",
				     sys->error.text, summary);
	arena_free(&sys->arena);

	return status;
}

/* A dry run changes nothing, so it does not take the lock. */
static bool begin(struct sysroot *sys, bool dry_run)
{
	if (!dry_run && !sysroot_lock(sys))
		return false;

	if (!dry_run && sysroot_is_mounted(sys))
		sysroot_remove_leftovers(sys);
	manifest_load(sys);

	return !sysroot_failed(sys);
}

static bool commit(struct sysroot *sys, bool dry_run)
{
	sysroot_stage_manifest(sys);

	return !sysroot_failed(sys) && (dry_run || sysroot_commit(sys));
}

/*
 * Returns why the panel would not work with @boot, or NULL. With @verbose, also prints what was not
 * checked, and the warnings and notes about the boot as a whole.
 */
static const char *find_boot_error(struct sysroot *sys, struct boot_entry *boot, bool verbose)
{
	const char *title = boot_title(sys, boot), *error = NULL;
	struct boot_result result;
	struct tree *t = &result.tree;

	boot_check(sys, boot, &result);
	if (tree_failed(t))
		error = sysroot_printf(sys, "%s", t->ctx->error.text);

	for (const struct finding *f = t->ctx->findings; f && !error; f = f->next)
		if (f->severity == SEVERITY_ERROR)
			error = sysroot_printf(sys, "%s%s%s. To fix it, %s",
					       checks[f->check].system_wide ? "" : f->node,
					       checks[f->check].system_wide ? "" : ": ",
					       f->problem, f->fix);

	for (int i = 0; i < result.count && !error && !sys->again; i++)
		if (!node_is_compatible(result.displays[i].panel, sys->model.compatible) &&
		    result.count == 1)
			error = sysroot_printf(sys,
					       "a later overlay changes the panel's compatible to %s",
					       node_string(result.displays[i].panel, "compatible"));

	for (const struct finding *f = t->ctx->findings; f && verbose && !error; f = f->next) {
		if (f->severity == SEVERITY_UNCHECKED && !sys->again)
			print_error(title, "Not checked: %s.", f->problem);
		else if (f->severity == SEVERITY_WARNING && checks[f->check].system_wide)
			print_error("warning", "%s. To fix it, %s.", f->problem, f->fix);
		else if (f->severity == SEVERITY_NOTE && !sys->again &&
			 checks[f->check].system_wide)
			print_error("note", "%s.", f->problem);
	}
	arena_free(&result.ctx.arena);

	return error;
}

/* Whether an earlier entry loads the same DTB file. The earliest entry decides its content. */
static bool shares_tree(struct sysroot *sys, const struct boot_entry *boots,
			const struct boot_entry *boot)
{
	for (; boots != boot; boots = boots->next)
		if (!boots->problem &&
		    !strcmp(sysroot_resolve(sys, boots->tree), sysroot_resolve(sys, boot->tree)))
			return true;

	return false;
}

/*
 * Stages the panel for one entry. Returns false if the whole install must fail. During a kernel
 * upgrade, an entry that cannot take the panel is left unchanged.
 */
static bool install_one(struct sysroot *sys, struct boot_entry *boot, bool first)
{
	struct staged_change *before = sysroot_copy_changes(sys);
	bool essential = first && !sys->again;
	const char *reason;

	if (boot->loader->install(sys, boot)) {
		if (!essential && boot_lacks_driver(sys, boot)) {
			sys->changes = before;
			boot->loader->disable(sys, boot);
		}
		return !sysroot_failed(sys);
	}
	if (essential)
		return false;

	reason = sysroot_take_error(sys);
	if (!sys->again)
		boot->loader->disable(sys, boot);
	print_error(boot_title(sys, boot), "%s.", reason);

	return true;
}

/* Stages the panel for each entry whose kernel has the drivers. */
static bool install_all(struct sysroot *sys, struct boot_entry *boots)
{
	for (struct boot_entry *boot = boots; boot; boot = boot->next) {
		if (boot->problem || shares_tree(sys, boots, boot))
			continue;
		if (!install_one(sys, boot, boot == boots))
			return false;

		/*
		 * The loader would copy the user's DTB, with the panel, to a kernel that lacks a
		 * driver. Start again, and this time change only the copies.
		 */
		if (boot->missing_driver && (boot == boots || boot->pending) &&
		    !sys->keep_user_dtbs && boot->loader->copies_user_dtb) {
			sys->keep_user_dtbs = true;
			sys->changes = NULL;
			return install_all(sys, boots);
		}
	}
	prune_removed_kernels(sys);

	return !sysroot_failed(sys);
}

/* Prints each entry with which the panel would not work, and returns their number. */
static int print_failing_boots(struct sysroot *sys, struct boot_entry *boots)
{
	int count = 0;

	for (struct boot_entry *boot = boots; boot; boot = boot->next) {
		const char *error;

		boot_find_missing_driver(sys, boot);
		error = find_boot_error(sys, boot, boot == boots);
		if (error)
			print_error(boot_title(sys, boot),
				    "this kernel will boot without the panel: %s.",
				    error);
		count += !!error;
	}

	return count;
}

static bool next_boot_is_valid(struct sysroot *sys)
{
	struct boot_entry *boots = list_boot_entries(sys);
	const char *error;

	if (!boots)
		return false;

	error = find_boot_error(sys, boots, false);
	if (error)
		return sysroot_error(sys, "the panel would not work with %s: %s",
				     boot_title(sys, boots), error);

	return true;
}

/* Checks the next boot again from the files on disk, and reverts the commit on an error. */
static bool verify(struct sysroot *sys, bool packed)
{
	struct staged_change *changes = sys->changes;

	sys->changes = NULL;
	if (next_boot_is_valid(sys) && packed && run_program(flash_kernel, false))
		sysroot_error(sys,
			      "flash-kernel failed; correct its error, and run this command again");
	sys->changes = changes;
	if (sysroot_failed(sys))
		sysroot_revert(sys);

	return !sysroot_failed(sys);
}

static bool can_run_flash_kernel(struct sysroot *sys, const struct boot_entry *boots)
{
	if (boots && boots->packed && *sys->root)
		return sysroot_error(sys,
				     "flash-kernel packs this board's DTB with the kernel, and cannot run with --root. Run this command on the board, or in a chroot");

	return true;
}

static const char *summary(struct sysroot *sys, const struct boot_entry *next)
{
	if (next->pending)
		return "Run flash-kernel.";
	if (next->guessed)
		return "The device tree has the panel. Which kernel boots next was not checked.";
	if (!boot_has_modules(sys, next))
		return "The device tree has the panel. Its driver in the kernel was not checked.";

	return "The next boot has the panel.";
}

static void install_new(struct sysroot *sys, bool dry_run)
{
	struct boot_entry *boots = begin(sys, dry_run) ? list_boot_entries(sys) : NULL;
	struct sysroot old = { .root = sys->root };

	if (boots && sysroot_exists(sys, SAVED_CONFIG) && saved_config_read(&old) &&
	    strcmp(old.board, sys->board))
		sysroot_error(sys,
			      "a panel is already installed in %s; run \"auo-panel uninstall\" first",
			      old.board);
	arena_free(&old.arena);
	if (sysroot_failed(sys) || !can_run_flash_kernel(sys, boots) || !install_all(sys, boots))
		return;

	saved_config_write(sys);
	if (!next_boot_is_valid(sys) || !commit(sys, dry_run) ||
	    (!dry_run && !verify(sys, boots->packed)))
		return;

	sysroot_print_changes(sys, !dry_run);
	fflush(stdout);
	print_failing_boots(sys, list_boot_entries(sys));
	if (dry_run)
		return;

	printf("%s To undo this, run: auo-panel uninstall%s%s\n", summary(sys, boots),
	       *sys->root ? " --root " : "", sys->root);
	if (!sysroot_exists(sys, "/etc/kernel/postinst.d/auo-panel"))
		print_error("note",
			    "the kernel hook of the auo-panel package is not installed, so after each kernel upgrade run: auo-panel install --again");
}

static void repack(struct sysroot *sys)
{
	if (*sys->root || run_program(flash_kernel, false))
		print_error("note", "run flash-kernel on the board to repack the DTB");
}

/* Does nothing if there is no saved configuration. */
static enum status install_again(struct sysroot *sys, bool dry_run)
{
	struct boot_entry *boots = NULL;
	struct bytes earlier;

	/* An uninstall may remove the saved configuration while begin() waits for the lock. */
	if (sysroot_exists(sys, SAVED_CONFIG) && begin(sys, dry_run) &&
	    sysroot_exists(sys, SAVED_CONFIG) && saved_config_read(sys))
		boots = list_boot_entries(sys);

	sys->warned = true;
	if (!boots)
		return STATUS_OK;

	earlier = sysroot_read(sys, boots->tree);
	if (!install_all(sys, boots) || !commit(sys, dry_run))
		return STATUS_OK;

	sysroot_print_changes(sys, !dry_run);
	fflush(stdout);
	if (boots->packed && !boots->pending && !dry_run &&
	    !bytes_equal(earlier, sysroot_read(sys, boots->tree)))
		repack(sys);

	return print_failing_boots(sys, list_boot_entries(sys)) ? STATUS_FAILURE : STATUS_OK;
}

static enum status run_install(const struct args *args)
{
	struct options opts = args->opts;
	enum status status;
	const char *tree;
	struct sysroot sys;

	for_each_option(option)
		if (opts.again && option->targets && *option_value(&opts, option))
			return usage_error("--again uses " SAVED_CONFIG ", and does not take --%s",
					   option->name);
	if (args->opts.again && (args->count || args->opts.edid || args->dump || args->opts.force ||
				 args->opts.generic || args->opts.modeline))
		return usage_error("--again uses " SAVED_CONFIG ", and does not take a panel");

	status = sysroot_open(&sys, args);
	if (!status && args->opts.again)
		status = install_again(&sys, args->opts.dry_run);
	else if (!status)
		status = model_and_dtb_from_args(args, &sys.model, &sys.dump, &tree);

	if (!status && !args->opts.again) {
		sys.board = tree ? basename(tree) : NULL;
		sys.opts = opts;
		sys.request = args->request;
		sys.has_dump = args->opts.edid;
		install_new(&sys, args->opts.dry_run);
	}

	return sysroot_close(&sys, status, " Nothing was changed.");
}

/* Works without the saved configuration, from the manifest and the backups. */
static void uninstall(struct sysroot *sys, bool dry_run)
{
	struct boot_entry *boots;

	if (!sysroot_is_mounted(sys) || !begin(sys, dry_run))
		return;

	saved_config_read(sys);
	sysroot_take_error(sys);
	boots = list_boot_entries(sys);
	sysroot_take_error(sys);

	remove_installation(sys, boots);
	sysroot_stage(sys, SAVED_CONFIG, (struct bytes){ });

	if (!commit(sys, dry_run))
		return;

	if (!sysroot_print_changes(sys, !dry_run))
		sysroot_error(sys, "no panel is installed");
	else if (boots && boots->packed && !dry_run)
		repack(sys);
}

static enum status run_uninstall(const struct args *args)
{
	enum status status;
	struct sysroot sys;

	if (args->count)
		return usage_error("uninstall takes no panel");

	status = sysroot_open(&sys, args);
	if (!status)
		uninstall(&sys, args->opts.dry_run);

	return sysroot_close(&sys, status, " Nothing was changed.");
}

const struct command install_command = {
	.name = "install",
	.id = CMD_INSTALL,
	.usage = "  install MODEL [BOARD.dtb]     make every kernel boot with the panel\n",
	.notes =
		PANEL_NOTES
		"BOARD.dtb is only the file name of the board's DTB. It is needed if neither the\n"
		"bootloader's configuration nor the running board's model identifies the DTB.\n"
		"\n"
		NODE_AND_GPIO_NOTES,
	.run = run_install,
};

const struct command uninstall_command = {
	.name = "uninstall",
	.id = CMD_UNINSTALL,
	.usage = "  uninstall                     undo install\n",
	.run = run_uninstall,
};
