/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Keeping a panel on a system. Each boot loader says from its own files what it will boot.
 * Changes are staged in memory, where it is asked again, and only then written.
 *
 * A path is one of that system, whatever its root. Whatever fails does so by site_fail().
 */

#ifndef INSTALL_H
#define INSTALL_H

#include "edid/edid.h"
#include "overlay/overlay.h"

#define WISH_FILE	"/etc/auo-panel.conf"
#define RECORD_FILE	"/etc/auo-panel.files"
#define KERNEL_TREES	"/usr/lib/linux-image-"
#define OWN_TREES	"/etc/flash-kernel/dtbs"
/* What is added to a file's name for a copy of it as it was, and as we wrote it */
#define KEPT		".auo-orig"
#define WRITTEN_AS	".auo-ours"
/* For a file of ours that the user edited, and for the original of one that the user replaced */
#define EDITED_AS	".auo-edited"
#define REPLACED_AS	".auo-replaced"
/* Marks a directory that install created */
#define MADE		".auo-made"

#define BY_HAND \
	"By hand: write the whole tree with \"auo-panel overlay MODEL BOARD.dtb --output FILE.dtb\", have the boot loader load that, and do so again after each kernel upgrade"

/* A file's content, with a NUL after it. @data is NULL if there is no such file. */
struct bytes {
	char *data;
	size_t size;
};

/* A list of files. On a Raspberry Pi, an overlay has @parameters with commas between. */
struct path {
	struct path *next;
	const char *name;
	const char *parameters;
};

#define for_each_path(p, list) for (struct path *p = (list); p; p = p->next)

/**
 * struct site - One system, and the panel that it is to have
 * @arena: Holds all that is allocated, and the first failure
 * @root: Where its root is mounted, or an empty string
 * @cache: The files that were read since the last write
 * @changes: What is staged, in order
 * @record: What RECORD_FILE lists, and what this run adds to it
 * @again: This follows the recorded wish, perhaps in the middle of an upgrade
 * @board: The name of the board's tree, without its folder, once that is known
 * @model: The panel
 * @dump: Its EDID, if that is what names it
 * @has_dump: It is
 * @wishes: The options of overlay
 * @told: The user has seen what to check
 * @own_trees_spared: The user's trees for flash-kernel stay as they were, and only copies change
 */
struct site {
	struct tree arena;
	const char *root;
	struct cached *cache;
	struct staged *changes;
	struct recorded *record;
	bool again;
	const char *board;
	struct model model;
	struct edid_dump dump;
	bool has_dump;
	struct wishes wishes;
	bool told;
	bool own_trees_spared;
};

#define site_printf(site, ...)	tree_printf(&(site)->arena, __VA_ARGS__)
#define site_fail(site, ...)	refuse(&(site)->arena, __VA_ARGS__)
#define site_give_up(site, why, ...) site_fail(site, why ". " BY_HAND, ##__VA_ARGS__)
#define site_failed(site)	(!!(site)->arena.refusal[0])

/**
 * struct boot - One thing that a system can boot. The first of a list is what it will.
 * @next: Another
 * @loader: What boots it
 * @kernel: Its kernel's release, or NULL if that is not known
 * @guessed: The kernel's image did not tell its release, so @kernel is only the likeliest
 * @cmdline: The kernel's command line, as far as the boot loader's files give it, or NULL
 * @tree: The file that is loaded as its tree
 * @overlays: The files that are applied to that, in order
 * @problem: Why its tree is not known, or NULL
 * @unchecked: What else bears on it and cannot be read
 * @user_parameters: What the user's own dtparam lines pass to an overlay of ours
 * @lacks: Which driver its kernel lacks, if that is why it is not given the panel
 * @remedy: What to do about that
 * @pending: flash-kernel has yet to run for its kernel
 * @packed: flash-kernel must run, to put the tree where the board loads it from
 */
struct boot {
	struct boot *next;
	const struct loader *loader;
	const char *kernel;
	bool guessed;
	const char *cmdline;
	const char *tree;
	struct path *overlays;
	const char *problem;
	struct path *unchecked, *user_parameters;
	const char *lacks, *remedy;
	bool pending;
	bool packed;
};

/**
 * struct loader - One way in which a system boots
 * @ask: What it can boot. NULL without a failure if the system does not boot this way.
 * @merge: The tree that the kernel gets. Empty without a failure if that cannot be made here.
 * @put: Stage what gives the panel to one of those
 * @withdraw: Stage what makes one of those boot without the panel, until the next @put
 */
struct loader {
	struct boot *(*ask)(struct site *site);
	struct bytes (*merge)(struct site *site, struct boot *boot);
	bool (*put)(struct site *site, const struct boot *boot);
	void (*withdraw)(struct site *site, const struct boot *boot);
};

extern const struct loader armbian_loader, extlinux_loader, flash_kernel_loader, pi_loader;

/* files.c; a link never leads out of the root. A list has the highest version first. */
const char *site_resolve(struct site *site, const char *path);
const char *site_real(struct site *site, const char *path);
bool site_has(struct site *site, const char *path);
struct bytes site_read_disk(struct site *site, const char *path);
struct path *site_list(struct site *site, const char *folder, const char *pattern);
struct path *site_search(struct site *site, const char *folder, const char *pattern);
struct path *site_find(struct site *site, const char *folder, const char *name);
struct path *path_append(struct site *site, struct path **list, const char *name);
bool path_listed(const struct path *list, const char *name);
char *folder_of(struct site *site, const char *path);
bool site_lock(struct site *site);
bool site_is_partition(struct site *site, const char *folder);
bool site_is_mounted(struct site *site);
const char *site_take_failure(struct site *site);
int run_program(const char * const *words, bool quietly);

/* stage.c; site_read() sees what is staged. Empty @content removes a file. */
struct bytes site_read(struct site *site, const char *path);
void site_stage(struct site *site, const char *path, struct bytes content);
void site_stage_pruning(struct site *site, const char *path);
struct staged *site_copy_changes(struct site *site);
void site_stage_record(struct site *site);
bool site_commit(struct site *site);
void site_revert(struct site *site);
void site_remove_leftovers(struct site *site);
int site_tell_changes(struct site *site, bool done);

/* record.c */
void record_load(struct site *site);
void record_add(struct site *site, const char *path, struct bytes content);
bool record_has(struct site *site, const char *path, struct bytes content);
bool record_lists(struct site *site, const char *path);
struct path *record_paths(struct site *site);
struct bytes record_text(struct site *site, bool only_current);

/* text.c */

/* A line of a file: where it starts, where its text and its ending end, and that text. */
struct line {
	size_t start, stop, end;
	char *text;
};

#define for_each_line(l, site, file) \
	for (struct line l = { }; next_line(site, file, &l);)

bool next_line(struct site *site, struct bytes file, struct line *line);
struct bytes bytes_copy(struct site *site, const void *data, size_t size);
struct bytes bytes_splice(struct site *site, struct bytes file, size_t from, size_t to,
			  const char *text);
bool bytes_equal(struct bytes one, struct bytes other);
bool bytes_have(struct bytes file, const char *text);
bool is_blob(struct bytes file);
bool is_one_line(const char *text);
const char *after(const char *text, const char *start);
char *trim(char *text);

/* owner.c */
enum owner { THEIRS, OURS, EDITED };

const char *beside(struct site *site, const char *path, const char *suffix);
bool has_beside(struct site *site, const char *path, const char *suffix);
bool is_altered_copy(struct site *site, struct bytes now, const char *path);
bool package_replaced(struct site *site, const char *path);
enum owner owner_of(struct site *site, const char *path, bool recorded);
struct bytes original_of(struct site *site, const char *path, enum owner owner);

/* originals.c */
bool take_over(struct site *site, const char *path, enum owner owner, struct bytes original,
	       struct bytes content);
void take_over_copy(struct site *site, const char *path, enum owner owner, struct bytes original,
		    struct bytes content);
void give_back(struct site *site, const char *path, enum owner owner, struct bytes original);

/* kernels.c */
const char *release_in(struct site *site, const char *path);
bool kernel_is_gone(struct site *site, const char *path);
const char *kernel_trees(struct site *site, const char *release);
struct path *packaged_kernels(struct site *site);

/* image.c */
const char *image_release(struct site *site, const char *path);

/* boots.c */
struct boot *site_ask(struct site *site);
struct boot *boot_add(struct site *site, struct boot **list, const struct loader *loader);
void boot_name_kernel(struct site *site, struct boot *boot, const char *image, const char *guess);
void boot_add_cmdline(struct site *site, struct boot *boot, const char *path, const char *pattern);
const char *named_tree(struct site *site, const char *path, const char *by);
const char *board_tree(struct site *site, const char *folder);
struct bytes merge_overlays(struct site *site, const struct boot *boot, const char *until);
struct bytes merge_all(struct site *site, struct boot *boot);

/* trees.c */
struct bytes site_render(struct site *site, const char *name, struct bytes blob, const char *form);
bool trees_put(struct site *site, const struct boot *boot);
void trees_withdraw(struct site *site, const struct boot *boot);
void trees_sweep(struct site *site);
void trees_remove(struct site *site, const struct boot *boots);

/* flash-kernel.c */
const char *flash_kernel_source(struct site *site, const char *release, const char *name);

/* armbian.c */
const char *armbian_pending(struct site *site, const char *path);
void armbian_remove(struct site *site);

/* config-txt.c */

#define INCLUDE_LIMIT 8

/**
 * struct pi_config - What config.txt says to one board
 * @folder: Where the boot partition is mounted
 * @overlays: Each dtoverlay by its name, with its parameters. A dtparam without one is "-".
 * @os_prefix: As the setting of that name, and so are those that follow
 * @overlay_prefix: See above
 * @device_tree: See above
 * @kernel: See above
 * @cmdline: See above
 * @arm_64bit: See above
 * @user_parameters: What the user's own dtparam lines pass to an overlay of ours
 * @unsure: A line under a filter that cannot be judged here, or NULL
 */
struct pi_config {
	const char *folder;
	struct path *overlays, *user_parameters;
	const char *os_prefix, *overlay_prefix, *device_tree, *kernel, *cmdline, *arm_64bit;
	const char *unsure;
};

bool config_txt_read(struct site *site, struct pi_config *config, const struct node *board);

/* config-block.c */

/**
 * struct block - A walk through config.txt that tells our lines from the user's
 * @inside: It is between our marks
 * @marked: The line before said that this one is ours
 * @seen: Which of the lines that need no mark have been met
 */
struct block {
	bool inside, marked;
	unsigned int seen;
};

bool block_has_line(struct block *block, const char *text);
bool block_exists(struct site *site, const char *folder);
struct path *block_overlays(struct site *site, const char *folder);
bool block_replace(struct site *site, const char *folder, const char *lines);

/* dtmerge.c */
bool has_parameter(struct bytes blob, const char *word);
struct bytes merge_as_firmware(struct site *site, struct boot *boot);

/* raspberry-pi.c */
void pi_remove(struct site *site);

/* verdict.c */

/* What check finds in one boot. The caller frees @tree. */
struct verdict {
	struct tree tree;
	struct display displays[TREE_COUNT_LIMIT];
	int count;
};

void boot_judge(struct site *site, struct boot *boot, struct verdict *verdict);
bool boot_lacks_driver(struct site *site, struct boot *boot);
void boot_explain(struct site *site, struct boot *boot);
bool boot_has_modules(struct site *site, const struct boot *boot);
const char *boot_title(struct site *site, const struct boot *boot);

/* cmdline.c */
void check_video_options(struct site *site, const struct boot *boot, struct node *panel);
void check_blacklists(struct site *site, const struct boot *boot, struct node *node,
		      const char *module);

/* wish.c */
void wish_pin_down(struct site *site, struct tree *t);
void wish_save(struct site *site);
bool wish_load(struct site *site);

#endif /* INSTALL_H */
