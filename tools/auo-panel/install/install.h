/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Installing a panel on a system. Each loader reads its bootloader's files to find out what will
 * boot. Changes are staged in memory, the loader is queried again, and only then are the changes
 * written.
 */

#ifndef INSTALL_H
#define INSTALL_H

#include "edid/edid.h"
#include "install/transaction.h"
#include "overlay/overlay.h"

/* Follows the reason why a system is not supported */
#define INSTALL_BY_HAND \
	". To install by hand, write the complete device tree with \"auo-panel overlay MODEL BOARD.dtb --output FILE.dtb\", make the bootloader load that file, and repeat this after each kernel upgrade"

/* The name that stands for the board's DTB where an overlay's name is expected */
#define BASE_DTB	"-"

#define ARMBIAN_ENV	"/boot/armbianEnv.txt"
#define ARMBIAN_OVERLAY	"/boot/overlay-user/auo-lvds.dtbo"

/**
 * struct saved_config - The panel to install and its wiring, as SAVED_CONFIG has them
 * @board: The file name of the board's DTB, once it is known
 * @model: The panel. It points into itself.
 * @model_name: The saved name of a supported model, or NULL
 * @modeline: The saved timing of an unlisted panel, or NULL
 * @has_dump: The panel was given by @dump
 * @opts: The options that describe the panel and its wiring
 * @request: The wiring in @opts, to which it points
 * @has_version: The file has a version line, which releases up to 1.5.0 did not write
 * @was_for_panel_lvds: Such a release gave this panel to the stock panel-lvds driver
 * @problem: Why the file cannot be used, or NULL
 */
struct saved_config {
	const char *board;
	struct model model;
	const char *model_name, *modeline;
	struct edid_dump dump;
	bool has_dump;
	struct options opts;
	struct request request;
	bool has_version, was_for_panel_lvds;
	const char *problem;
};

/**
 * struct installer - One run of install, uninstall or check --next-boot
 * @saved: The configuration that the system has, or NULL
 * @config: The configuration to install, which may be @saved
 * @is_upgrade: @saved is applied as it is, perhaps during a kernel upgrade
 * @keep_user_dtbs: Leave the DTBs in USER_DTB_DIR unchanged, and change only their copies
 * @ran_flash_kernel: flash-kernel has been run, and may have changed files of its own
 * @notes: The summary and the hazards, once a loader has added the panel to an entry
 */
struct installer {
	struct transaction tx;
	struct saved_config *saved, *config;
	bool is_upgrade;
	bool keep_user_dtbs;
	bool ran_flash_kernel;
	const char *notes;
};

/* For trying something out. What is staged in the copy does not reach @inst. */
static inline struct installer installer_copy(const struct installer *inst)
{
	struct installer copy = *inst;

	copy.tx = transaction_copy(&inst->tx);

	return copy;
}

/**
 * struct boot_entry - A kernel with its DTB. The first entry of a list is the default.
 * @kernel: The kernel release, or NULL if it is unknown
 * @guessed: The kernel image does not give its release, so @kernel is a guess
 * @cmdline: The kernel command line, as far as the bootloader's files give it, or NULL
 * @dtb: The path of the DTB
 * @overlays: The overlays that are applied to the DTB, in order
 * @problem: Why the DTB is unknown, or NULL
 * @unchecked: Other settings that affect the entry and cannot be evaluated
 * @other_loader: The name of another bootloader that may boot the system instead, or NULL
 * @pi: For a Raspberry Pi, what config.txt says of this entry
 * @missing_driver: The finding about the driver whose lack keeps the panel out, or NULL
 * @pending: flash-kernel has not yet run for this kernel
 * @packed: flash-kernel must run to put the DTB where the board loads it from
 */
struct boot_entry {
	struct boot_entry *next;
	const struct loader *loader;
	const char *kernel;
	bool guessed;
	const char *cmdline;
	const char *dtb;
	struct string_list *overlays;
	const char *problem;
	struct string_list *unchecked;
	const char *other_loader;
	struct pi_boot *pi;
	const struct finding *missing_driver;
	bool pending;
	bool packed;
};

#define for_each_boot_entry(b, list) for (struct boot_entry *b = (list); b; b = b->next)

/**
 * struct loader - A bootloader, or a tool that prepares a bootloader's files
 * @list_entries: Returns the boot entries, with the default entry first. Returns NULL without
 *	an error if the system does not use this loader.
 * @merge: Returns the DTB that the kernel receives, or no data and no error if it cannot be
 *	computed on this machine. If this is NULL, the overlays are applied as U-Boot does.
 * @check: Reports the settings that conflict with the panel, after all other findings about @root.
 *	This is optional.
 * @install: Stages the changes that add the panel to an entry
 * @disable: Stages the changes that make an entry boot without the panel until the next @install
 * @remove: Stages the removal of what @install added to the loader's own settings. It is called
 *	for every loader, even one that the system does not use now. A loader that only replaces
 *	files leaves it NULL, because uninstall restores each file in the manifest.
 * @copies_user_dtb: The loader gives every new kernel the same DTB from USER_DTB_DIR
 */
struct loader {
	struct boot_entry *(*list_entries)(struct installer *inst);
	struct bytes (*merge)(struct installer *inst, struct boot_entry *boot);
	void (*check)(struct installer *inst, const struct boot_entry *boot, struct node *root);
	bool (*install)(struct installer *inst, struct boot_entry *boot);
	void (*disable)(struct installer *inst, const struct boot_entry *boot);
	void (*remove)(struct transaction *tx);
	bool copies_user_dtb;
};

extern const struct loader armbian_loader, extlinux_loader, flash_kernel_loader, pi_loader;

/* loaders.c */
struct boot_entry *list_boot_entries(struct installer *inst);
void remove_settings(struct transaction *tx);

/* installer.c */
bool installer_open(struct installer *inst, bool will_write);
enum status installer_close(struct installer *inst, enum status status);
bool install_all(struct installer *inst, struct boot_entry *entries);
void find_missing_driver(const struct installer *inst, struct boot_entry *boot);

/* import.c */
void import_earlier_installation(struct installer *inst, bool has_manifest);

/* boot-entry.c */
struct boot_entry *boot_add(struct boot_entry **list);
void boot_name_kernel(struct boot_entry *boot, const char *image, const char *guess);
void boot_add_cmdline(struct boot_entry *boot, const char *path, const char *pattern);
const char *use_named_dtb(struct installer *inst, const char *path, const char *by);
const char *find_running_board(const char *dir, char *names, size_t size);
const char *find_board_dtb(struct installer *inst, const char *dir);
struct bytes merge_overlays(struct transaction *tx, const struct boot_entry *boot,
			    const char *until);

/* dtb.c */
void installer_keep_notes(struct installer *inst, struct tree *t, const struct plan *plan);
struct bytes render_panel(struct installer *inst, const struct boot_entry *boot, const char *name,
			  struct bytes blob, const char *form);
bool dtb_install(struct installer *inst, struct boot_entry *boot);
void dtb_disable(struct installer *inst, const struct boot_entry *boot);

/* armbian.c */
const char *armbian_pending(struct installer *inst, const char *path);
bool armbian_overlay_is_stale(struct installer *inst);

/* flash-kernel.c */
bool run_flash_kernel(struct installer *inst);
bool repack(struct installer *inst);

/* boot-check.c */
struct tree *boot_check(struct installer *inst, struct boot_entry *boot);
const struct finding *find_tree_error(const struct tree *t);
bool boot_lacks_driver(struct installer *inst, struct boot_entry *boot);
bool boot_has_modules(const struct boot_entry *boot);
bool boot_has_module(const struct boot_entry *boot, const char *module);
const char *boot_title(const struct boot_entry *boot);

/* saved-config.c */
struct saved_config *saved_config_read(void);
void saved_config_resolve_nodes(struct saved_config *config, struct tree *t);
void saved_config_stage(struct transaction *tx, struct saved_config *config);
bool saved_config_parse(struct error *error, struct saved_config *config);
struct options dropped_options(const struct saved_config *saved, const struct saved_config *new);
void merge_options(struct options *saved, const struct options *more);

#endif /* INSTALL_H */
