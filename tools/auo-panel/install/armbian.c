// SPDX-License-Identifier: GPL-2.0-only
/* Armbian's boot script, which reads armbianEnv.txt, and on most boards applies overlays. */

#include "install/install.h"

#define ENV		ARMBIAN_ENV
#define DTB_DIR		"/boot/dtb"
#define SETTING		"user_overlays="
#define NAME		"auo-lvds"
#define OVERLAYS	"/boot/overlay-user/"
#define OVERLAY		ARMBIAN_OVERLAY

/*
 * During an upgrade, /boot/dtb is missing between unpacking and configuring the DTB package.
 * Redirects a path below /boot/dtb to the unpacked directory in that case.
 */
const char *armbian_pending(struct installer *inst, const char *path)
{
	struct string_list *pending = NULL;

	if (inst->is_upgrade && starts_with(path, DTB_DIR "/") && !sysroot_exists(DTB_DIR))
		pending = sysroot_list("/boot", "dtb-*");

	return pending ? arena_printf("%s%s", pending->name, skip_prefix(path, DTB_DIR)) : path;
}

/* The last line with a setting, which overrides earlier ones. Its text is NULL if there is none. */
static struct file_line find_setting(struct transaction *tx, const char *setting)
{
	struct file_line found = { };

	for_each_line(line, bytes_until_nul(staged_read(tx, ENV)))
		if (starts_with(line.text + strspn(line.text, " \t"), setting))
			found = line;

	return found;
}

static char *setting(struct transaction *tx, const char *name)
{
	struct file_line line = find_setting(tx, name);

	if (line.text && line.file.data[line.stop] == '\r')
		error_set(&sysroot.error,
			  "the %s line of armbianEnv.txt ends with a carriage return, which U-Boot treats as part of the value. Save the file with Unix line endings",
			  name);

	return line.text ? strim(strchr(line.text, '=') + 1) : NULL;
}

/* Prefer the compiled script, which is what U-Boot runs and may differ from its source. */
static const char *find_script(void)
{
	static const char *const names[] = { "/boot/boot.scr", "/boot/boot.ini", "/boot/boot.cmd" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (sysroot_exists(names[i]))
			return names[i];

	return NULL;
}

static bool script_has(const char *words)
{
	for_each_line(line, sysroot_read(find_script()))
		if (*strim(line.text) != '#' &&
		    memmem(line.file.data + line.start, line.stop - line.start, words,
			   strlen(words)))
			return true;

	return false;
}

static bool applies_overlays(void)
{
	return script_has("${user_overlays}") && script_has("fdt apply");
}

static void read_overlays(struct transaction *tx, struct boot_entry *boot, const char *dtbs)
{
	const char *prefix = text_or(setting(tx, "overlay_prefix="), ""), *name;
	char *names = setting(tx, "overlays=");
	struct string_list *found;

	while ((name = strsep(&names, " \t"))) {
		found = sysroot_search(dtbs, arena_printf("%s-%s.dtbo", prefix, name));
		if (!found && script_has("/${overlay_file}.dtbo"))
			found = sysroot_search(dtbs, arena_printf("%s.dtbo", name));
		if (found)
			list_append(&boot->overlays, found->name);
	}

	names = setting(tx, SETTING);
	while ((name = strsep(&names, " \t")))
		if (*name)
			list_append(&boot->overlays, arena_printf(OVERLAYS "%s.dtbo", name));

	if (find_setting(tx, "param_").text)
		list_append(&boot->unchecked,
			    "the effect of the param_ settings, which the kernel's fixup script applies");
}

/* During an upgrade, the kernel hooks run before /boot/Image is linked or, on FAT, renamed. */
static void name_kernel(struct boot_entry *boot, const char *dtbs)
{
	const char *image = sysroot_exists("/boot/Image") ? "/boot/Image" : "/boot/zImage";
	struct string_list *newest = sysroot_list("/boot", "vmlinuz-*");
	const char *guess = newest ? release_in(newest->name) : NULL;

	if (!guess || sysroot_exists(image))
		guess = release_in(dtbs);
	boot_name_kernel(boot, image, guess);
}

static struct boot_entry *armbian_list_entries(struct installer *inst)
{
	const char *dtbs = armbian_pending(inst, DTB_DIR "/"), *name, *dir, *path;
	struct transaction *tx = &inst->tx;
	struct boot_entry *boot = NULL;

	if (!sysroot_exists(ENV))
		return NULL;

	dir = setting(tx, "fdtdir=");
	if (!find_script())
		error_set(&sysroot.error, "there is no boot script to read " ENV INSTALL_BY_HAND);
	else if ((dir && !glob_match(dir, "*/dtb|*/dtb/*")) ||
		 (!applies_overlays() && !script_has("dtb/${fdtfile}")))
		error_set(&sysroot.error, "cannot tell which DTB %s loads" INSTALL_BY_HAND,
			  find_script());
	if (sysroot_failed())
		return NULL;

	boot_add(&boot);
	name = setting(tx, "fdtfile=");
	path = arena_printf("%s%s", dtbs, text_or(name, ""));
	/* The script for Allwinner boards also searches the vendor's subdirectory. */
	if (name && *name && !sysroot_exists(path) && sysroot_find(dtbs, base_name(name)))
		path = sysroot_find(dtbs, base_name(name))->name;
	boot->dtb = name && *name ? use_named_dtb(inst, path, ENV) : find_board_dtb(inst, dtbs);

	name_kernel(boot, dtbs);
	boot->cmdline = find_setting(tx, "extraargs=").text;
	boot_add_cmdline(boot, ENV, "extraboardargs=*");
	boot_add_cmdline(boot, find_script(), "setenv bootargs *");
	if (applies_overlays())
		read_overlays(tx, boot, dtbs);

	return boot;
}

/* The position of NAME as a whole word in @text, or NULL. */
static const char *find_name(const char *text)
{
	for (const char *at = text; at && (at = strstr(at, NAME)); at++)
		if (at > text && strchr("= \t", at[-1]) && strchr(" \t", at[strlen(NAME)]))
			return at;

	return NULL;
}

static u64 line_hash(struct file_line line)
{
	return hash_of((struct bytes){ line.text, strlen(line.text) });
}

static bool is_users_line(struct transaction *tx, struct file_line line)
{
	for_each_entry(entry, tx)
		if (entry->kind == ENTRY_USERS_LINE && entry->written == line_hash(line))
			return true;

	return false;
}

/* Adds NAME to user_overlays: right after the = in a new line, or after a space in the user's. */
static void list_overlay(struct transaction *tx, bool is_upgrade)
{
	struct bytes env = staged_read(tx, ENV);
	struct file_line line = find_setting(tx, SETTING);
	size_t end = bytes_until_nul(env).size;

	if (find_name(line.text))
		return;

	/* An upgrade must not restore an entry that the user has commented out or removed. */
	if (is_upgrade && (bytes_contain(env, NAME) || sysroot_exists(OVERLAY)))
		return;

	/* Before the first install, an overridden line that lists NAME is the user's own. */
	for_each_line(other, bytes_until_nul(env))
		if (!manifest_find(tx, ENTRY_EDITED, ENV) && find_name(other.text))
			manifest_add(tx, ENTRY_USERS_LINE, ENV, line_hash(other), 0);
	manifest_add(tx, ENTRY_EDITED, ENV, 0, 0);

	/* Insert before a last line that has no newline, so that the file's end is unchanged. */
	while (end && env.data[end - 1] != '\n')
		end--;
	stage(tx, ENV,
	      line.text ? bytes_splice(env, line.stop, line.stop, " " NAME) :
			  bytes_splice(env, end, end, SETTING NAME "\n"));
}

/* Removes NAME from the last line that lists it, unless that is the user's overridden line. */
static void unlist_overlay(struct transaction *tx)
{
	struct bytes env = staged_read(tx, ENV);
	struct file_line ours = { }, last = find_setting(tx, SETTING);
	int lists = 0, earlier = 0;
	size_t from, to;

	for_each_line(line, bytes_until_nul(env)) {
		if (!starts_with(line.text + strspn(line.text, " \t"), SETTING))
			continue;

		if (find_name(line.text) &&
		    (line.start == last.start || !is_users_line(tx, line))) {
			ours = line;
			earlier = lists;
		}
		lists++;
	}
	if (!ours.text)
		return;

	from = ours.start + (find_name(ours.text) - ours.text);
	to = from + strlen(NAME);
	if (env.data[from - 1] != '=') {
		from--;
	} else if (to < ours.stop) {
		to++;
	} else if (!earlier) {
		/* Remove the whole line. After another list it stays, to override that list. */
		from = ours.start;
		to = ours.end;
	}
	stage(tx, ENV, bytes_splice(env, from, to, ""));
}

static bool armbian_install(struct installer *inst, struct boot_entry *boot)
{
	struct transaction *tx = &inst->tx;
	struct managed_file file = inspect_file(tx, OVERLAY);
	struct bytes tree, overlay = { };

	if (!applies_overlays())
		return dtb_install(inst, boot);
	if (find_name(find_setting(tx, SETTING).text) && !manifest_find(tx, ENTRY_EDITED, ENV))
		return error_set(&sysroot.error,
				 "armbianEnv.txt already lists an overlay named auo-lvds, which install did not write. Remove it from user_overlays first");

	tree = merge_overlays(tx, boot, OVERLAY);
	if (tree.data)
		overlay = render_panel(inst, boot, boot->dtb, tree, ".dtbo");
	if (!overlay.data || !replace_with_backup(tx, &file, overlay))
		return false;

	list_overlay(tx, inst->is_upgrade);

	return true;
}

/*
 * Whether our overlay fails the check on the DTB that boots now, whichever board that is for. The
 * overlay for an earlier DTB could miswire the new one.
 */
bool armbian_overlay_is_stale(struct installer *inst)
{
	struct saved_config config = { .board = inst->config->board };
	struct installer trial = installer_copy(inst);
	struct boot_entry *boot;
	struct tree *t;

	if (!sysroot_exists(OVERLAY) || inspect_file(&trial.tx, OVERLAY).state != FILE_INSTALLED)
		return false;

	trial.config = &config;
	if (setting(&trial.tx, "fdtfile="))
		config.board = NULL;
	boot = armbian_list_entries(&trial);
	if (sysroot_take_error() || !boot || !list_contains(boot->overlays, OVERLAY))
		return false;

	boot->loader = &armbian_loader;
	t = boot_check(&trial, boot);

	return tree_failed(t) || find_tree_error(t);
}

/* user_overlays stays unchanged, because the boot script skips a missing overlay. */
static void armbian_disable(struct installer *inst, const struct boot_entry *boot)
{
	if (applies_overlays())
		restore_if_installed(&inst->tx, OVERLAY);
	else
		dtb_disable(inst, boot);
}

static void armbian_remove(struct transaction *tx)
{
	if (manifest_find(tx, ENTRY_EDITED, ENV))
		unlist_overlay(tx);
	manifest_forget(tx, ENV);
}

const struct loader armbian_loader = {
	.list_entries = armbian_list_entries,
	.install = armbian_install,
	.disable = armbian_disable,
	.remove = armbian_remove,
};
