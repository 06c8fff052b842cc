// SPDX-License-Identifier: GPL-2.0-only
/* Helpers for all loaders: finding the board's DTB and the kernel, and applying overlays. */

#include "install/install.h"

struct boot_entry *boot_add(struct boot_entry **list)
{
	while (*list)
		list = &(*list)->next;
	*list = arena_alloc(sizeof(**list));

	return *list;
}

void boot_name_kernel(struct boot_entry *boot, const char *image, const char *guess)
{
	const char *release = image ? image_release(image) : NULL;

	boot->kernel = release ? release : guess;
	boot->guessed = !release;
}

/* Add the lines of a file that start with a match of @pattern. */
void boot_add_cmdline(struct boot_entry *boot, const char *path, const char *pattern)
{
	for_each_line(line, sysroot_read(path)) {
		const char *text = strim(line.text);

		if (glob_match(arena_printf("%.32s", text), pattern))
			boot->cmdline = arena_printf("%s %s", text_or(boot->cmdline, ""), text);
	}
}

/* Uses the DTB at @path, which the file @by names, and takes the board's name from it. */
const char *use_named_dtb(struct installer *inst, const char *path, const char *by)
{
	const char *name = base_name(sysroot_resolve(path)), *board = inst->config->board;

	if (!sysroot_exists(path))
		error_set(&sysroot.error, "%s loads %s, which does not exist", by, path);
	else if (board && strcmp(board, name) && strcmp(board, base_name(path)))
		error_set(&sysroot.error, "%s loads %s, and not %s", by, name, board);
	else
		inst->config->board = board ? board : name;

	return sysroot_failed() ? NULL : path;
}

/* The carriers of a Raspberry Pi CM5 share a model string, and differ in this label. */
static bool has_running_buses(const void *fdt)
{
	struct bytes running = sysroot_read(RUNNING_TREE "/__symbols__/i2c_csi_dsi");
	int len;
	char *own = (char *)fdt_getprop(fdt, fdt_path_offset(fdt, "/__symbols__"), "i2c_csi_dsi",
					&len);

	return !running.data || !own || bytes_equal(running, (struct bytes){ own, len });
}

/*
 * How well a DTB's model matches the running board's: the length of the match, or 0. A Raspberry
 * Pi's firmware appends the board revision to the model.
 */
static size_t model_score(const char *path, const char *model)
{
	struct bytes dtb = { };
	const char *own, *rest;
	int len;

	if (sysroot_exists(path))
		dtb = read_start(sysroot_real_path(path), TREE_SIZE_LIMIT);

	own = is_dtb(dtb) ? fdt_getprop(dtb.data, 0, "model", &len) : NULL;
	rest = own && len > 1 && !own[len - 1] ? skip_prefix(model, own) : NULL;
	if (!rest || (*rest && (*rest != ' ' || !starts_with(model, "Raspberry Pi"))))
		return 0;

	return has_running_buses(dtb.data) ? len : 0;
}

/*
 * Writes to @names each DTB in @dir that has the running board's model, after a space. Returns that
 * DTB if there is only one, or else NULL.
 */
const char *find_running_board(const char *dir, char *names, size_t size)
{
	const char *model = *sysroot.root ? NULL : sysroot_read(RUNNING_TREE "/model").data;
	const char *board = NULL;
	size_t best = 1;

	*names = '\0';
	for_each_string(tree, model ? sysroot_search(dir, "*.dtb") : NULL) {
		const char *name = base_name(tree->name);
		size_t score = model_score(tree->name, model);

		if (score > best) {
			best = score;
			*names = '\0';
		}
		if (score == best && !strstr(names, arena_printf(" %s", name))) {
			append(names, size, "%s %s", *names ? "," : "", name);
			board = name;
		}
	}

	return board && !strcmp(board, names + 1) ? board : NULL;
}

/* The board's DTB in a directory from which the bootloader selects one itself, or NULL. */
const char *find_board_dtb(struct installer *inst, const char *dir)
{
	struct saved_config *config = inst->config;
	struct string_list *dtbs;
	char names[512];

	if (!config->board)
		config->board = find_running_board(dir, names, sizeof(names));
	if (!config->board && *names)
		error_set(&sysroot.error,
			  "the bootloader selects the DTB by a name that is stored in U-Boot, and several DTBs have this board's model:%s. Give the name that U-Boot's \"printenv fdtfile\" shows",
			  names);
	else if (!config->board)
		error_set(&sysroot.error,
			  "the bootloader selects a DTB from %s by a name that is stored in U-Boot. Give that name as the BOARD.dtb argument",
			  dir);
	if (!config->board)
		return NULL;

	dtbs = sysroot_find(dir, config->board);
	if (!dtbs)
		error_set(&sysroot.error, "%s has no DTB named %s", dir, config->board);
	for_each_string(other, dtbs)
		if (strcmp(sysroot_resolve(other->name), sysroot_resolve(dtbs->name)))
			error_set(&sysroot.error, "cannot tell whether %s or %s is loaded",
				  dtbs->name, other->name);

	return sysroot_failed() ? NULL : dtbs->name;
}

/* Replaces *@dtb with the merged DTB. Returns a libfdt error. */
static int apply_overlay(struct bytes *dtb, struct bytes overlay)
{
	size_t room = dtb->size + 4 * overlay.size + 4096;
	void *blob = arena_alloc(room);
	int ret = is_dtb(overlay) ? fdt_open_into(dtb->data, blob, room) : -FDT_ERR_BADSTRUCTURE;

	/* fdt_overlay_apply() destroys the overlay, which is the cached file. */
	if (!ret)
		ret = fdt_overlay_apply(blob, arena_copy(overlay.data, overlay.size));
	if (!ret)
		ret = fdt_pack(blob);
	*dtb = (struct bytes){ blob, fdt_totalsize(blob) };

	return ret;
}

/* Applies the entry's overlays with libfdt, as U-Boot does. Stops before the overlay @until. */
struct bytes merge_overlays(struct transaction *tx, const struct boot_entry *boot,
			    const char *until)
{
	struct bytes dtb = staged_read(tx, boot->dtb), overlay;
	int ret;

	for_each_string(file, is_dtb(dtb) ? boot->overlays : NULL) {
		if (until && !strcmp(file->name, until))
			break;

		/* The bootloader skips a missing overlay. */
		overlay = staged_read(tx, file->name);
		ret = overlay.data ? apply_overlay(&dtb, overlay) : 0;
		if (ret) {
			error_set(&sysroot.error, "the bootloader cannot apply %s to %s: %s",
				  file->name, boot->dtb, fdt_strerror(ret));
			return NO_BYTES;
		}
	}

	return dtb;
}
