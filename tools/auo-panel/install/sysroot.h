/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The file system of the target: finding and reading its files. All paths are relative to its root.
 * A command has only one target, and functions report their errors in sysroot.error.
 */

#ifndef SYSROOT_H
#define SYSROOT_H

#include "tree/tree.h"

#define KERNEL_DTB_PREFIX	"/usr/lib/linux-image-"
#define USER_DTB_DIR		"/etc/flash-kernel/dtbs"

/* The content of a file, followed by a NUL. @data is NULL if the file does not exist. */
struct bytes {
	char *data;
	size_t size;
};

/* A list of paths or other strings. A Raspberry Pi overlay has comma-separated @parameters. */
struct string_list {
	struct string_list *next;
	const char *name;
	char *parameters;
};

#define for_each_string(p, list) for (struct string_list *p = (list); p; p = p->next)

/**
 * struct sysroot - The file system of the target
 * @error: The first error
 * @root: The directory where the system is mounted, or "" for the running system
 * @cache: The files that were read since the last write
 */
struct sysroot {
	struct error error;
	const char *root;
	struct cached *cache;
};

extern struct sysroot sysroot;

#define sysroot_failed()	error_is_set(&sysroot.error)

/* sysroot.c. No symbolic link leads out of the sysroot. Lists have the newest version first. */
enum status sysroot_open(const char *root);
enum status sysroot_close(enum status status, const char *summary);
const char *sysroot_resolve(const char *path);
const char *sysroot_real_path(const char *path);
bool sysroot_exists(const char *path);
const char *with_suffix(const char *path, const char *suffix);
bool exists_with_suffix(const char *path, const char *suffix);
struct bytes sysroot_read(const char *path);
struct string_list *sysroot_list(const char *dir, const char *pattern);
struct string_list *sysroot_search(const char *dir, const char *pattern);
struct string_list *sysroot_find(const char *dir, const char *name);
struct string_list *list_append(struct string_list **list, const char *name);
void list_append_once(struct string_list **list, const char *name);
bool list_contains(const struct string_list *list, const char *name);
char *dir_of(const char *path);
bool sysroot_lock(void);
bool sysroot_is_partition(const char *dir);
bool sysroot_is_mounted(void);
bool sysroot_file_error(const char *path);
const char *sysroot_take_error(void);
int run_program(const char * const *words, struct bytes *output);

/* text.c */

/* A line of @file: the offsets of its start, its newline and the next line, and a copy as @text */
struct file_line {
	struct bytes file;
	size_t start, stop, end;
	char *text;
};

#define for_each_line(l, bytes) for (struct file_line l = { .file = (bytes) }; next_line(&l);)

bool next_line(struct file_line *line);
struct bytes bytes_copy(const void *data, size_t size);
struct bytes bytes_splice(struct bytes file, size_t from, size_t to, const char *text);
struct bytes bytes_until_nul(struct bytes file);
bool bytes_equal(struct bytes one, struct bytes other);
bool bytes_contain(struct bytes file, const char *text);
bool is_dtb(struct bytes file);
char *shell_quote(const char *word);
bool is_one_line(const char *text);

/* kernels.c */
const char *release_in(const char *path);
const char *image_release(const char *path);
bool kernel_is_gone(const char *path);
const char *kernel_dtb_dir(const char *release);
struct string_list *packaged_kernels(void);
const char *packaged_dtb(const char *release, const char *name);
const char *source_of_copy(const char *path);
const char *flash_kernel_source(const char *release, const char *name);

#endif /* SYSROOT_H */
