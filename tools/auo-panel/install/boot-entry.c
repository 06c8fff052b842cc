// SPDX-License-Identifier: GPL-2.0-only
/* Helpers for all loaders: finding the board's DTB and the kernel, and applying overlays. */

#include "install/install.h"

struct boot_entry *boot_add(struct boot_entry **list, const struct loader *loader)
{
	while (*list)
		list = &(*list)->next;
	*list = arena_alloc(sizeof(**list));
	(*list)->loader = loader;

	return *list;
}

void boot_name_kernel(struct boot_entry *boot, const char *image, const char *guess)
{
	boot->kernel = image ? image_release(image) : NULL;
	boot->guessed = !boot->kernel;
	boot->kernel = boot->kernel ?: guess;
}

/* Add the lines of a file that start with a match of @pattern. */
void boot_add_cmdline(struct boot_entry *boot, const char *path, const char *pattern)
{
	for_each_line(line, sysroot_read(path)) {
		const char *text = trim(line.text);

		if (glob_match(arena_printf("%.32s", text), pattern))
			boot->cmdline = arena_printf("%s %s", boot->cmdline ?: "", text);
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
		inst->config->board = board ?: name;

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
	size_t size, score = 0;
	void *blob = sysroot_exists(path) ? tree_read(sysroot_real_path(path), &size) : NULL;
	int len = 0;
	const char *own = blob && size >= sizeof(struct fdt_header) && !fdt_check_full(blob, size) ?
			  fdt_getprop(blob, 0, "model", &len) : NULL;
	const char *rest = own && len > 1 && !own[len - 1] ? skip_prefix(model, own) : NULL;

	if (rest && (!*rest || (*rest == ' ' && skip_prefix(model, "Raspberry Pi"))) &&
	    has_running_buses(blob))
		score = len;

	return score;
}

/*
 * Writes to @names each DTB in @dir that has the running board's model, after a space. Returns the
 * last of them, or NULL.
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

	return board;
}

static const char *find_board(const char *dir)
{
	char names[512];
	const char *board = find_running_board(dir, names, sizeof(names));

	if (board && !strcmp(board, names + 1))
		return board;

	if (board)
		error_set(&sysroot.error,
			  "the bootloader selects the DTB by a name that is stored in U-Boot, and several DTBs have this board's model:%s. Give the name that U-Boot's \"printenv fdtfile\" shows",
			  names);
	else
		error_set(&sysroot.error,
			  "the bootloader selects a DTB from %s by a name that is stored in U-Boot. Give that name as the BOARD.dtb argument",
			  dir);

	return NULL;
}

/* The board's DTB in a directory from which the bootloader selects one itself, or NULL. */
const char *find_board_dtb(struct installer *inst, const char *dir)
{
	struct saved_config *config = inst->config;
	struct string_list *dtbs;

	if (!config->board)
		config->board = find_board(dir);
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

/* Writes the merged DTB to @blob, which has @room bytes. Returns a libfdt error. */
static int apply_overlay(void *blob, size_t room, struct bytes tree, struct bytes overlay)
{
	int ret;

	if (!is_dtb(overlay))
		return -FDT_ERR_BADSTRUCTURE;

	ret = fdt_open_into(tree.data, blob, room);
	if (ret)
		return ret;

	/* fdt_overlay_apply() destroys the overlay, which is the cached file. */
	ret = fdt_overlay_apply(blob, bytes_copy(overlay.data, overlay.size).data);
	if (ret)
		return ret;

	return fdt_pack(blob);
}

/* Applies the entry's overlays with libfdt, as U-Boot does. Stops before the overlay @until. */
struct bytes merge_overlays(struct transaction *tx, const struct boot_entry *boot,
			    const char *until)
{
	struct bytes tree = staged_read(tx, boot->dtb), overlay;
	size_t room;
	void *blob;
	int ret;

	for_each_string(file, is_dtb(tree) ? boot->overlays : NULL) {
		if (until && !strcmp(file->name, until))
			break;

		/* The bootloader skips a missing overlay. */
		overlay = staged_read(tx, file->name);
		if (!overlay.data)
			continue;

		room = tree.size + 4 * overlay.size + 4096;
		blob = arena_alloc(room);
		ret = apply_overlay(blob, room, tree, overlay);
		if (ret) {
			error_set(&sysroot.error, "the bootloader cannot apply %s to %s: %s",
				  file->name, boot->dtb, fdt_strerror(ret));
			return (struct bytes){ };
		}
		tree = (struct bytes){ blob, fdt_totalsize(blob) };
	}

	return tree;
}

struct bytes merge_all(struct installer *inst, struct boot_entry *boot)
{
	return merge_overlays(&inst->tx, boot, NULL);
}
