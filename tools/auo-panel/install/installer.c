// SPDX-License-Identifier: GPL-2.0-only
/* Reading what a system has installed, and staging the panel for each of its kernels. */

#include "install/raspberry-pi.h"

/* flash-kernel and u-boot-menu copy our DTBs, and Ubuntu's A/B boot moves our overlays. */
static void adopt_copies(struct transaction *tx)
{
	struct string_list *names = NULL;

	for_each_string(file, manifest_files(tx))
		list_append_once(&names, base_name(file->name));

	for_each_string(name, names)
		for_each_string(copy, sysroot_find("/boot", name->name))
			if (is_overlay_file(copy->name) ? glob_match(copy->name, PI_SLOTS) :
			    !!source_of_copy(sysroot_resolve(copy->name)))
				manifest_adopt_copy(tx, copy->name);
}

/* Only a run that writes takes the lock. inst->config is the saved one, or is empty. */
bool installer_open(struct installer *inst, bool will_write)
{
	*inst = (struct installer){ };
	if ((will_write && !sysroot_lock()) || !sysroot_is_mounted())
		return false;

	if (will_write)
		transaction_remove_leftovers();
	inst->saved = saved_config_read();
	inst->config = inst->saved ? inst->saved : arena_alloc(sizeof(*inst->config));
	import_earlier_installation(inst, manifest_load(&inst->tx));
	adopt_copies(&inst->tx);

	return !sysroot_failed();
}

/* Whether an earlier entry loads the same DTB file. The earliest entry decides its content. */
static bool shares_dtb(const struct boot_entry *entries, const struct boot_entry *boot)
{
	for (; entries != boot; entries = entries->next)
		if (!entries->problem &&
		    !strcmp(sysroot_resolve(entries->dtb), sysroot_resolve(boot->dtb)))
			return true;

	return false;
}

/*
 * Stages the panel for one entry. Returns false if the whole install must fail. During a kernel
 * upgrade, an entry that cannot take the panel is left unchanged.
 */
static bool install_one(struct installer *inst, struct boot_entry *boot, bool first)
{
	struct installer trial = installer_copy(inst);
	bool essential = first && !inst->is_upgrade;
	const char *reason;

	if (boot->loader->install(&trial, boot)) {
		if (essential || !boot_lacks_driver(&trial, boot))
			*inst = trial;
		else
			boot->loader->disable(inst, boot);
		return !sysroot_failed();
	}
	if (essential)
		return false;

	reason = sysroot_take_error();
	if (!inst->is_upgrade)
		boot->loader->disable(inst, boot);
	print_error(boot_title(boot), "%s.", reason);

	return true;
}

/* Stages the panel for each entry whose kernel has the drivers. */
bool install_all(struct installer *inst, struct boot_entry *entries)
{
	struct installer start = installer_copy(inst);

	for_each_boot_entry(boot, entries) {
		if (boot->problem || shares_dtb(entries, boot))
			continue;
		if (!install_one(inst, boot, boot == entries))
			return false;

		/*
		 * The loader would copy the user's DTB, with the panel, to a kernel that lacks a
		 * driver. Start again, and this time change only the copies.
		 */
		if (boot->missing_driver && (boot == entries || boot->pending) &&
		    !inst->keep_user_dtbs && boot->loader->copies_user_dtb) {
			start.notes = inst->notes;
			*inst = start;
			inst->keep_user_dtbs = true;
			return install_all(inst, entries);
		}
	}

	for_each_string(file, manifest_files(&inst->tx))
		forget_if_kernel_removed(&inst->tx, file->name);

	return !sysroot_failed();
}

/* Sets boot->missing_driver if a missing driver is why install leaves the panel out of @boot. */
void find_missing_driver(const struct installer *inst, struct boot_entry *boot)
{
	struct boot_entry entry = *boot;
	struct installer trial;

	if (boot->problem || !boot_has_modules(boot))
		return;

	trial = installer_copy(inst);
	trial.is_upgrade = true;
	trial.keep_user_dtbs = false;
	if (entry.loader->install(&trial, &entry) && boot_lacks_driver(&trial, &entry))
		boot->missing_driver = entry.missing_driver;
	sysroot_take_error();
}

/* Says that nothing was changed only after it has read the files again. */
enum status installer_close(struct installer *inst, enum status status)
{
	const char *summary = " Nothing was changed.";

	if (sysroot_failed() && transaction_changed_disk(&inst->tx))
		summary = " Some files were changed. Remove the cause, and run this command again.";
	else if (inst->ran_flash_kernel)
		summary = " The files are as they were.";

	return sysroot_close(status, summary);
}
