/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The file system of the target: finding and reading its files. All paths are relative to its root.
 * Functions report errors with sysroot_error().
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
	const char *parameters;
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

#define sysroot_error(sys, ...)		error_set(&(sys)->error, __VA_ARGS__)
#define sysroot_failed(sys)		error_is_set(&(sys)->error)

/*
 * sysroot.c. Symbolic links never lead out of the sysroot. Lists are sorted by descending version.
 */
const char *sysroot_resolve(struct sysroot *sys, const char *path);
const char *sysroot_real_path(struct sysroot *sys, const char *path);
bool sysroot_exists(struct sysroot *sys, const char *path);
const char *with_suffix(struct sysroot *sys, const char *path, const char *suffix);
bool exists_with_suffix(struct sysroot *sys, const char *path, const char *suffix);
struct bytes sysroot_read(struct sysroot *sys, const char *path);
struct string_list *sysroot_list(struct sysroot *sys, const char *dir, const char *pattern);
struct string_list *sysroot_search(struct sysroot *sys, const char *dir, const char *pattern);
struct string_list *sysroot_find(struct sysroot *sys, const char *dir, const char *name);
struct string_list *list_append(struct string_list **list, const char *name);
bool list_contains(const struct string_list *list, const char *name);
char *dir_of(const char *path);
bool sysroot_lock(struct sysroot *sys);
bool sysroot_is_partition(struct sysroot *sys, const char *dir);
bool sysroot_is_mounted(struct sysroot *sys);
const char *sysroot_take_error(struct sysroot *sys);
int run_program(const char * const *words, bool quietly);

/* text.c */

/*
 * A line of a file: the offsets of its start, its newline and the next line, and a copy of its text
 */
struct line {
	size_t start, stop, end;
	char *text;
};

#define for_each_line(l, file) for (struct line l = {}; next_line(file, &l);)

bool next_line(struct bytes file, struct line *line);
struct bytes bytes_copy(const void *data, size_t size);
struct bytes bytes_splice(struct bytes file, size_t from, size_t to, const char *text);
bool bytes_equal(struct bytes one, struct bytes other);
bool bytes_contain(struct bytes file, const char *text);
bool is_dtb(struct bytes file);
char *shell_quote(const char *word);
bool is_one_line(const char *text);

/* kernels.c */
const char *release_in(struct sysroot *sys, const char *path);
bool kernel_is_gone(struct sysroot *sys, const char *path);
const char *kernel_dtb_dir(struct sysroot *sys, const char *release);
struct string_list *packaged_kernels(struct sysroot *sys);
const char *packaged_dtb(struct sysroot *sys, const char *path);
const char *source_of_copy(struct sysroot *sys, const char *path);
const char *flash_kernel_source(struct sysroot *sys, const char *release, const char *name);

/* kernel-image.c */
const char *image_release(struct sysroot *sys, const char *path);

#endif /* SYSROOT_H */
