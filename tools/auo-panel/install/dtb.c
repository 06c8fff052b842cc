// SPDX-License-Identifier: GPL-2.0-only
/*
 * Installing the panel by replacing the DTB itself, which works with a bootloader that cannot apply
 * overlays. flash-kernel and u-boot-menu copy a DTB to /boot each time they run, so the source of
 * that copy is replaced too.
 */

#include "install/install.h"

/* @plan is NULL for the lines of config.txt. */
void installer_keep_notes(struct installer *inst, struct tree *t, const struct plan *plan)
{
	struct bytes text;
	FILE *out = bytes_open(&text);

	if (plan)
		plan_print(out, plan, t->name, true);
	else
		config_txt_print_notes(out, t);
	inst->notes = bytes_close(out, &text).data;
}

static struct bytes render(struct installer *inst, struct plan *plan, struct tree *t,
			   const char *form)
{
	struct saved_config *config = inst->config;

	if (!overlay_plan(plan, t, &config->model, &config->request))
		return NO_BYTES;
	if (plan->unused_wiring && !inst->is_upgrade) {
		tree_error(t, "%s", plan->unused_wiring);
		return NO_BYTES;
	}

	if (!is_overlay_file(form))
		set_flag(node_find_or_add(t->root, METADATA_NODE), INSTALLED_MARK);

	return plan_render(plan, form);
}

/* Returns the DTB with the panel if @form is ".dtb", or the overlay if @form is ".dtbo". */
struct bytes render_panel(struct installer *inst, const struct boot_entry *boot, const char *name,
			  struct bytes blob, const char *form)
{
	struct saved_config *config = inst->config;
	struct bytes result = { };
	struct tree *t = tree_load(name, blob);
	struct plan plan;

	/* Such a panel has had its picture without our module, and must not lose it. */
	config->model.has_fallback = config->was_for_panel_lvds &&
				     !boot_has_module(boot, "panel-auo-lvds");

	t->kernel = boot->guessed ? NULL : boot->kernel;
	if (!tree_failed(t) && model_from_tree(&config->model, t, &config->opts))
		result = render(inst, &plan, t, form);

	if (!result.data)
		error_set(&sysroot.error, "%s: %s", name, t->error.text);
	if (result.data && !inst->notes) {
		installer_keep_notes(inst, t, &plan);
		saved_config_resolve_nodes(config, t);
	}

	return result;
}

/* Whether the installed @copy was made from @source, which a package may since have replaced */
static bool is_copy_of(struct transaction *tx, const struct managed_file *copy,
		       const struct managed_file *source)
{
	if (copy->state != FILE_INSTALLED || !source->original.data)
		return false;

	for_each_entry(entry, tx)
		if (entry->original == copy->original_hash && !strcmp(entry->path, source->path))
			return true;

	return false;
}

static bool install_file(struct installer *inst, const struct boot_entry *boot, const char *path)
{
	const char *source = source_of_copy(path), *origin = source ? source : path;
	struct transaction *tx = &inst->tx;
	struct managed_file file = inspect_file(tx, path), from = { };
	struct bytes merged;

	if (inst->keep_user_dtbs && starts_with(origin, USER_DTB_DIR)) {
		restore_if_installed(tx, origin);
		if (!source)
			return !sysroot_failed();
		source = NULL;
	}

	if (source)
		from = inspect_file(tx, source);
	if (is_copy_of(tx, &file, &from))
		file = (struct managed_file){ path, FILE_INSTALLED, from.original };
	if (!can_replace(tx, &file))
		return false;

	merged = render_panel(inst, boot, path, file.original, ".dtb");
	if (!merged.data || (source && !install_file(inst, boot, from.path)))
		return false;

	/* A backup in a directory of flash-kernel's would keep it from removing the directory. */
	if (bytes_equal(file.original, from.original))
		replace_without_backup(tx, &file, merged);
	else
		replace_with_backup(tx, &file, merged);

	return !sysroot_failed();
}

bool dtb_install(struct installer *inst, struct boot_entry *boot)
{
	const char *path = sysroot_resolve(boot->dtb);
	struct transaction *tx = &inst->tx;
	struct managed_file from = inspect_file(tx, path);

	if (!install_file(inst, boot, path))
		return false;
	if (starts_with(path, "/boot/") || starts_with(path, USER_DTB_DIR))
		return true;

	/* Also update the copies that nothing boots now, so that none keeps an earlier panel. */
	for_each_string(found, sysroot_find("/boot/dtbs", base_name(path))) {
		struct managed_file copy = inspect_file(tx, found->name);
		const char *source = source_of_copy(copy.path);

		if (is_copy_of(tx, &copy, &from))
			copy.original = from.original;
		if (source && !strcmp(sysroot_resolve(source), path) && copy.state != FILE_EDITED &&
		    bytes_equal(copy.original, from.original))
			replace_without_backup(tx, &copy, staged_read(tx, path));
	}

	return true;
}

/* A DTB in USER_DTB_DIR also serves the other kernels, so it is not restored. */
void dtb_disable(struct installer *inst, const struct boot_entry *boot)
{
	const char *path = sysroot_resolve(boot->dtb);
	const char *source = source_of_copy(path);

	if (!starts_with(path, USER_DTB_DIR))
		restore_if_installed(&inst->tx, path);
	if (source && !starts_with(source, USER_DTB_DIR) &&
	    inspect_file(&inst->tx, path).state != FILE_EDITED)
		restore_if_installed(&inst->tx, source);
}
