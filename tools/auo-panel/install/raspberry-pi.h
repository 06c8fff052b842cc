/* SPDX-License-Identifier: GPL-2.0-only */
/* The loader for a Raspberry Pi's firmware */

#ifndef INSTALL_RASPBERRY_PI_H
#define INSTALL_RASPBERRY_PI_H

#include "install/install.h"

#define INCLUDE_LIMIT		8
#define CONFIG_LINE_LIMIT	256

#define KMS_OVERLAYS	"vc4-kms-v3d|vc4-kms-v3d-pi[45]"
#define PANEL_OVERLAYS	"auo-lvds|auo-lvds-dsi-i2c|auo-lvds-dsi0-i2c|auo-lvds-dpi|auo-panel"
/* Ubuntu's A/B boot tries a new kernel from new/, and then renames these directories. */
#define PI_SLOTS	"*/current/*|*/new/*|*/old/*"

/**
 * struct config_line - A line of config.txt that applies to the board, and concerns its devices
 * @is_ours: install wrote it
 * @is_overlay: It is a dtoverlay line
 * @overlay: For a dtoverlay or dtparam line, the overlay that gets its parameters. Otherwise NULL.
 * @file: The path of @overlay
 * @words: The parameters
 */
struct config_line {
	struct config_line *next;
	const char *text;
	bool is_ours, is_overlay;
	const char *overlay, *file;
	struct string_list *words;
};

#define for_each_config_line(l, config) \
	for (struct config_line *l = (config)->lines; l; l = l->next)

/**
 * struct pi_config - The settings of config.txt that apply to one board
 * @dir: The directory where the boot partition is mounted
 * @is_tryboot: The settings are those of a trial boot
 * @lines: The lines that concern devices
 * @unknown_filter: A line under a conditional filter that cannot be evaluated here, or NULL
 *
 * The other fields are the settings of those names. One that is absent has its default, or is NULL.
 */
struct pi_config {
	const char *dir;
	bool is_tryboot;
	struct config_line *lines;
	const char *os_prefix, *overlay_prefix, *device_tree, *kernel, *cmdline, *arm_64bit;
	const char *unknown_filter;
};

/**
 * struct pi_boot - The files that the firmware loads for one boot entry
 * @release: For files that flash-kernel has yet to copy to the boot partition, their kernel
 * @board: A DTB of this board
 * @dtb: The path of the board's DTB
 * @kernel: The path of the kernel
 * @cmdline: The path of the kernel's command line
 * @overlays: The prefix of an overlay's path
 */
struct pi_boot {
	struct pi_config config;
	const char *release;
	const struct tree *board;
	const char *dtb, *kernel, *cmdline, *overlays;
};

/* config-txt.c */
bool config_txt_read(struct transaction *tx, struct pi_config *config, const struct node *board);
struct string_list *config_overlays(const struct pi_config *config, int limit);
int count_overlays(const struct pi_config *config, const char *pattern);
const struct config_line *find_users_overlay(const struct pi_config *config, const char *pattern);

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
bool block_exists(struct transaction *tx, const char *dir);
struct string_list *block_overlays(struct transaction *tx, const char *dir);
bool block_replace(struct transaction *tx, const char *dir, const char *lines);

/* pi-files.c */
const char *pi_boot_dir(void);
const char *pi_config_path(const char *dir);
bool pi_refresh_entry(struct installer *inst, struct boot_entry *boot);
struct boot_entry *pi_list_entries(struct installer *inst);

/* pi-conflicts.c */
void pi_check(struct installer *inst, const struct boot_entry *boot, struct node *root);

/* dtmerge.c */
bool has_parameter(struct bytes blob, const char *word);
struct bytes merge_as_firmware(struct transaction *tx, struct boot_entry *boot);

#endif /* INSTALL_RASPBERRY_PI_H */
