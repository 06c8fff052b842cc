/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Installing a panel on a system. Each loader reads its bootloader's files to find out what will
 * boot. Changes are staged in memory, the loader is queried again, and only then are the changes
 * written.
 *
 * All paths are relative to the sysroot. Functions report errors with sysroot_error().
 */

#ifndef INSTALL_H
#define INSTALL_H

#include "edid/edid.h"
#include "overlay/overlay.h"

#define SAVED_CONFIG	"/etc/auo-panel.conf"
#define MANIFEST	"/etc/auo-panel.files"
#define KERNEL_DTB_PREFIX	"/usr/lib/linux-image-"
#define USER_DTB_DIR	"/etc/flash-kernel/dtbs"
/* The suffixes of the backup of a replaced file, and of a copy of what install wrote */
#define ORIG_SUFFIX		".auo-orig"
#define OURS_SUFFIX	".auo-ours"
/*
 * The suffixes of an installed file that the user edited, and of the backup of a file that the user
 * replaced
 */
#define EDITED_SUFFIX	".auo-edited"
#define REPLACED_SUFFIX	".auo-replaced"
/* Marks a directory that install created */
#define CREATED_MARKER		".auo-made"

#define MANUAL_INSTALL_HINT \
	"To install by hand, write the complete device tree with \"auo-panel overlay MODEL BOARD.dtb --output FILE.dtb\", make the bootloader load that file, and repeat this after each kernel upgrade"

/* The content of a file, followed by a NUL. @data is NULL if the file does not exist. */
struct bytes {
	char *data;
	size_t size;
};

/* A list of paths or other strings. A Raspberry Pi overlay has comma-separated @parameters. */
struct path {
	struct path *next;
	const char *name;
	const char *parameters;
};

#define for_each_path(p, list) for (struct path *p = (list); p; p = p->next)

/**
 * struct sysroot - The target system, and the panel to install on it
 * @arena: Holds all allocations
 * @error: The first error
 * @root: The directory where the system is mounted, or "" for the running system
 * @cache: The files that were read since the last write
 * @changes: The staged changes, in order
 * @manifest: The entries of MANIFEST, and those that this run adds
 * @again: This run applies the saved configuration, perhaps during a kernel upgrade
 * @board: The file name of the board's DTB, once it is known
 * @model: The panel
 * @dump: The panel's EDID
 * @has_dump: The panel was given by @dump and not by its model
 * @opts: The options that describe the panel and its wiring
 * @request: The wiring that @opts describe
 * @warned: The manual checks have been printed
 * @keep_user_dtbs: Leave the DTBs in USER_DTB_DIR unchanged, and change only their copies
 */
struct sysroot {
	struct arena arena;
	struct error error;
	const char *root;
	struct cached *cache;
	struct staged_change *changes;
	struct manifest_entry *manifest;
	bool again;
	const char *board;
	struct model model;
	struct edid_dump dump;
	bool has_dump;
	struct options opts;
	struct request request;
	bool warned;
	bool keep_user_dtbs;
};

#define sysroot_printf(sys, ...)	arena_printf(&(sys)->arena, __VA_ARGS__)
#define sysroot_error(sys, ...)	error_set(&(sys)->error, __VA_ARGS__)
#define sysroot_unsupported(sys, reason, ...) \
	sysroot_error(sys, reason ". " MANUAL_INSTALL_HINT, ##__VA_ARGS__)
#define sysroot_failed(sys)	error_is_set(&(sys)->error)

/**
 * struct boot_entry - A kernel with its DTB. The first entry of a list is the default.
 * @next: The next entry
 * @loader: The loader that boots the entry
 * @kernel: The kernel release, or NULL if it is unknown
 * @guessed: The kernel image does not give its release, so @kernel is a guess
 * @cmdline: The kernel command line, as far as the bootloader's files give it, or NULL
 * @tree: The path of the DTB
 * @overlays: The overlays that are applied to the DTB, in order
 * @problem: Why the DTB is unknown, or NULL
 * @unchecked: Other settings that affect the entry and cannot be evaluated
 * @user_parameters: The parameters that the user's own dtparam lines pass to our overlay
 * @missing_driver: If a missing driver keeps the panel from being installed, says which
 * @missing_driver_fix: What to do about @missing_driver
 * @pending: flash-kernel has not yet run for this kernel
 * @packed: flash-kernel must run to put the DTB where the board loads it from
 */
struct boot_entry {
	struct boot_entry *next;
	const struct loader *loader;
	const char *kernel;
	bool guessed;
	const char *cmdline;
	const char *tree;
	struct path *overlays;
	const char *problem;
	struct path *unchecked, *user_parameters;
	const char *missing_driver, *missing_driver_fix;
	bool pending;
	bool packed;
};

/**
 * struct loader - A bootloader, or a tool that prepares a bootloader's files
 * @list_entries: Returns the boot entries, with the default entry first. Returns NULL without
 *	an error if the system does not use this loader.
 * @merge: Returns the DTB that the kernel receives. Returns no data, without an error, if the
 *	DTB cannot be computed on this machine.
 * @install: Stages the changes that add the panel to an entry
 * @disable: Stages the changes that make an entry boot without the panel until the next @install
 * @remove: Stages the removal of what @install added to the loader's own configuration. It is
 *	called for every loader, even one that the system does not use now. A loader that only
 *	replaces files leaves it NULL, because uninstall restores each file in the manifest.
 * @copies_user_dtb: The loader gives every new kernel the same DTB from USER_DTB_DIR
 */
struct loader {
	struct boot_entry *(*list_entries)(struct sysroot *sys);
	struct bytes (*merge)(struct sysroot *sys, struct boot_entry *boot);
	bool (*install)(struct sysroot *sys, const struct boot_entry *boot);
	void (*disable)(struct sysroot *sys, const struct boot_entry *boot);
	void (*remove)(struct sysroot *sys);
	bool copies_user_dtb;
};

extern const struct loader armbian_loader, extlinux_loader, flash_kernel_loader, pi_loader;

/* loaders.c */
struct boot_entry *list_boot_entries(struct sysroot *sys);
void remove_installation(struct sysroot *sys, const struct boot_entry *boots);

/*
 * sysroot.c. Symbolic links never lead out of the sysroot. Lists are sorted by descending version.
 */
const char *sysroot_resolve(struct sysroot *sys, const char *path);
const char *sysroot_host_path(struct sysroot *sys, const char *path);
bool sysroot_exists(struct sysroot *sys, const char *path);
const char *with_suffix(struct sysroot *sys, const char *path, const char *suffix);
bool exists_with_suffix(struct sysroot *sys, const char *path, const char *suffix);
struct bytes sysroot_read_disk(struct sysroot *sys, const char *path);
struct path *sysroot_list(struct sysroot *sys, const char *dir, const char *pattern);
struct path *sysroot_search(struct sysroot *sys, const char *dir, const char *pattern);
struct path *sysroot_find(struct sysroot *sys, const char *dir, const char *name);
struct path *path_append(struct sysroot *sys, struct path **list, const char *name);
bool path_listed(const struct path *list, const char *name);
char *dir_of(struct sysroot *sys, const char *path);
bool sysroot_lock(struct sysroot *sys);
bool sysroot_is_partition(struct sysroot *sys, const char *dir);
bool sysroot_is_mounted(struct sysroot *sys);
const char *sysroot_take_error(struct sysroot *sys);
int run_program(const char * const *words, bool quietly);

/* stage.c */

/* With @prune, removing the file also removes the directories that become empty. */
struct staged_change {
	struct staged_change *next;
	const char *path, *real;
	struct bytes before, after;
	bool prune, done;
};

#define for_each_change(c, sys) \
	for (struct staged_change *c = next_change((sys)->changes); c; c = next_change(c->next))

struct staged_change *next_change(struct staged_change *change);
struct staged_change **sysroot_find_change(struct sysroot *sys, const char *path);
struct bytes sysroot_read(struct sysroot *sys, const char *path);
void sysroot_stage(struct sysroot *sys, const char *path, struct bytes content);
void sysroot_stage_pruning(struct sysroot *sys, const char *path);
struct staged_change *sysroot_copy_changes(struct sysroot *sys);

/* commit.c */
void sysroot_stage_manifest(struct sysroot *sys);
bool sysroot_commit(struct sysroot *sys);
void sysroot_revert(struct sysroot *sys);
void sysroot_remove_leftovers(struct sysroot *sys);
int sysroot_print_changes(struct sysroot *sys, bool done);

/* manifest.c */
void manifest_load(struct sysroot *sys);
void manifest_add(struct sysroot *sys, const char *path, struct bytes content);
bool manifest_has(struct sysroot *sys, const char *path, struct bytes content);
bool manifest_lists(struct sysroot *sys, const char *path);
struct path *manifest_paths(struct sysroot *sys);
struct bytes manifest_text(struct sysroot *sys, bool only_current);

/* text.c */

/*
 * A line of a file: the offsets of its start, its newline and the next line, and a copy of its text
 */
struct line {
	size_t start, stop, end;
	char *text;
};

#define for_each_line(l, sys, file) \
	for (struct line l = { }; next_line(sys, file, &l);)

bool next_line(struct sysroot *sys, struct bytes file, struct line *line);
struct bytes bytes_copy(struct sysroot *sys, const void *data, size_t size);
struct bytes bytes_splice(struct sysroot *sys, struct bytes file, size_t from, size_t to,
			  const char *text);
bool bytes_equal(struct bytes one, struct bytes other);
bool bytes_contain(struct bytes file, const char *text);
bool is_dtb(struct bytes file);
bool is_one_line(const char *text);
const char *skip_prefix(const char *text, const char *start);
char *trim(char *text);

/* file-state.c */
enum file_state { FILE_UNMANAGED, FILE_INSTALLED, FILE_EDITED };

bool is_altered_copy(struct sysroot *sys, struct bytes now, const char *path);
bool package_replaced(struct sysroot *sys, const char *path);
enum file_state file_state_of(struct sysroot *sys, const char *path, bool recorded);
struct bytes original_of(struct sysroot *sys, const char *path, enum file_state state);

/* backup.c */
bool replace_with_backup(struct sysroot *sys, const char *path, enum file_state state,
			 struct bytes original, struct bytes content);
void replace_without_backup(struct sysroot *sys, const char *path, enum file_state state,
			    struct bytes original, struct bytes content);
void restore_original(struct sysroot *sys, const char *path, enum file_state state,
		      struct bytes original);

/* kernels.c */
const char *release_in(struct sysroot *sys, const char *path);
bool kernel_is_gone(struct sysroot *sys, const char *path);
const char *kernel_dtb_dir(struct sysroot *sys, const char *release);
struct path *packaged_kernels(struct sysroot *sys);
const char *flash_kernel_source(struct sysroot *sys, const char *release, const char *name);

/* kernel-image.c */
const char *image_release(struct sysroot *sys, const char *path);

/* boot-entry.c */
struct boot_entry *boot_add(struct sysroot *sys, struct boot_entry **list,
			    const struct loader *loader);
void boot_name_kernel(struct sysroot *sys, struct boot_entry *boot, const char *image,
		      const char *guess);
void boot_add_cmdline(struct sysroot *sys, struct boot_entry *boot, const char *path,
		      const char *pattern);
const char *use_named_dtb(struct sysroot *sys, const char *path, const char *by);
const char *find_board_dtb(struct sysroot *sys, const char *dir);
struct bytes merge_overlays(struct sysroot *sys, const struct boot_entry *boot, const char *until);
struct bytes merge_all(struct sysroot *sys, struct boot_entry *boot);

/* dtb.c */
struct bytes render_panel(struct sysroot *sys, const char *name, struct bytes blob,
			  const char *form);
bool dtb_install(struct sysroot *sys, const struct boot_entry *boot);
void dtb_disable(struct sysroot *sys, const struct boot_entry *boot);
void prune_removed_kernels(struct sysroot *sys);
void restore_all_files(struct sysroot *sys, const struct boot_entry *boots);

/* armbian.c */
const char *armbian_pending(struct sysroot *sys, const char *path);

/* config-txt.c */

#define INCLUDE_LIMIT 8

/**
 * struct pi_config - The settings of config.txt that apply to one board
 * @dir: The directory where the boot partition is mounted
 * @overlays: Each dtoverlay with its parameters. The parameters of the base DTB have the name "-".
 * @user_parameters: The parameters that the user's own dtparam lines pass to our overlay
 * @os_prefix: The os_prefix setting
 * @overlay_prefix: The overlay_prefix setting
 * @device_tree: The device_tree setting, or NULL
 * @kernel: The kernel setting, or NULL
 * @cmdline: The cmdline setting
 * @arm_64bit: The arm_64bit setting, or NULL
 * @unknown_filter: A line under a conditional filter that cannot be evaluated here, or NULL
 */
struct pi_config {
	const char *dir;
	struct path *overlays, *user_parameters;
	const char *os_prefix, *overlay_prefix, *device_tree, *kernel, *cmdline, *arm_64bit;
	const char *unknown_filter;
};

bool config_txt_read(struct sysroot *sys, struct pi_config *config, const struct node *board);

/* config-block.c */

/**
 * struct block_parser - Tells the lines that install wrote in config.txt from the user's
 * @inside: The parser is between the begin and end comments
 * @marked: The previous line marked this line as written by install
 * @seen: How many of the lines that need no such mark have been passed
 */
struct block_parser {
	bool inside, marked;
	unsigned int seen;
};

bool block_has_line(struct block_parser *block, const char *text);
bool block_exists(struct sysroot *sys, const char *dir);
struct path *block_overlays(struct sysroot *sys, const char *dir);
bool block_replace(struct sysroot *sys, const char *dir, const char *lines);

/* dtmerge.c */
bool has_parameter(struct bytes blob, const char *word);
struct bytes merge_as_firmware(struct sysroot *sys, struct boot_entry *boot);

/* boot-check.c */

/* The findings for one boot entry. The caller frees the arena of @ctx. */
struct boot_result {
	struct context ctx;
	struct tree tree;
	struct display displays[TREE_COUNT_LIMIT];
	int count;
};

void boot_check(struct sysroot *sys, struct boot_entry *boot, struct boot_result *result);
bool boot_lacks_driver(struct sysroot *sys, struct boot_entry *boot);
void boot_find_missing_driver(struct sysroot *sys, struct boot_entry *boot);
bool boot_has_modules(struct sysroot *sys, const struct boot_entry *boot);
const char *boot_title(struct sysroot *sys, const struct boot_entry *boot);

/* cmdline.c */
void check_video_options(struct sysroot *sys, const struct boot_entry *boot, struct node *panel);
void check_blacklists(struct sysroot *sys, const struct boot_entry *boot, struct node *node,
		      const char *module);

/* saved-config.c */
void saved_config_resolve_nodes(struct sysroot *sys, struct tree *t);
void saved_config_write(struct sysroot *sys);
bool saved_config_read(struct sysroot *sys);

#endif /* INSTALL_H */
