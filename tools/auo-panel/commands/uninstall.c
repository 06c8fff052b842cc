// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel uninstall: undo what the manifest says that install did. */

#include "commands/commands.h"

#define RESTORE_HINT "Reinstall the package that has this file, or put its original back"

/* Returns the files that keep the panel, because their originals are lost. */
static struct string_list *restore_files(struct transaction *tx)
{
	struct string_list *left = NULL;

	for_each_string(path, manifest_files(tx)) {
		struct managed_file file = inspect_file(tx, path->name);

		if (!forget_if_kernel_removed(tx, path->name) && !restore_original(tx, &file))
			list_append(&left, path->name);
	}

	return left;
}

/* Returns whether the panel is gone. The user's copy of our DTB is not in the manifest. */
static bool report_leftovers(struct installer *inst, struct boot_entry *entries,
			     struct string_list *left)
{
	for_each_string(file, left)
		print_error(file->name,
			    "this DTB keeps the panel, because its backup is missing or damaged. "
			    RESTORE_HINT ".");

	for_each_boot_entry(boot, entries) {
		const char *path = boot->problem ? NULL : sysroot_resolve(boot->dtb);

		if (!path || list_contains(left, path) ||
		    !bytes_contain(staged_read(&inst->tx, path), INSTALLED_MARK))
			continue;

		print_error(path,
			    "this DTB keeps the panel, because it is a copy that install did not make. "
			    RESTORE_HINT ".");
		list_append(&left, path);
	}

	return !left;
}

static enum status uninstall(struct installer *inst, bool dry_run)
{
	struct boot_entry *entries = list_boot_entries(inst);
	struct transaction *tx = &inst->tx;
	struct string_list *left;
	bool is_gone;
	int count;

	/* The manifest is enough, whatever has become of the bootloader's files. */
	sysroot_take_error();
	remove_settings(tx);
	left = restore_files(tx);
	stage(tx, SAVED_CONFIG, NO_BYTES);
	if (!transaction_commit(tx, dry_run))
		return STATUS_FAILURE;

	count = transaction_print(tx, !dry_run);
	is_gone = report_leftovers(inst, entries, left);
	if (!count && is_gone)
		error_set(&sysroot.error, "no panel is installed");
	else if (count && entries && entries->packed && !dry_run)
		is_gone &= repack(inst);

	return is_gone ? STATUS_OK : STATUS_FAILURE;
}

static enum status run(const struct args *args)
{
	struct installer inst = { };
	enum status status;

	if (args->count)
		return usage_error("uninstall takes no panel");

	status = sysroot_open(args->opts.root);
	if (!status && installer_open(&inst, !args->opts.dry_run))
		status = uninstall(&inst, args->opts.dry_run);

	return installer_close(&inst, status);
}

const struct command uninstall_command = {
	.name = "uninstall",
	.id = CMD_UNINSTALL,
	.usage = "  uninstall                     undo install\n",
	.run = run,
};
