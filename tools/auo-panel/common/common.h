/* SPDX-License-Identifier: GPL-2.0-only */
/* Declarations that all parts of auo-panel share. */

#ifndef COMMON_H
#define COMMON_H

#include <stdarg.h>
#include <stdlib.h>

#include "shared.h"

/* The suffix of the temporary file that is renamed over a file being replaced */
#define TEMP_SUFFIX		".auo-new"

enum status { STATUS_OK, STATUS_FAILURE, STATUS_USAGE };

/* arena.c */
void *check_alloc(void *allocation);
void *arena_alloc(size_t size);
void *arena_copy(const void *data, size_t size);
char *arena_printf(const char *format, ...) __printf(1, 2);
void arena_free(void);

/* ascii.c */
struct ascii_filter {
	u32 code, last;
	int missing;
	bool in_escape;
};

char code_to_ascii(u32 code);
char ascii_filter(struct ascii_filter *filter, u8 byte);
void copy_filtered(char *to, const char *text);

/* bytes.c */

/* The content of a file, followed by a NUL. @data is NULL if there is no such file. */
struct bytes {
	char *data;
	size_t size;
};

/* A line of @file: the offsets of its start, its newline and the next line, and a copy as @text */
struct file_line {
	struct bytes file;
	size_t start, stop, end;
	char *text;
};

#define NO_BYTES ((struct bytes){ })
#define for_each_line(l, bytes) for (struct file_line l = { .file = (bytes) }; next_line(&l);)

bool next_line(struct file_line *line);
struct bytes bytes_copy(const void *data, size_t size);
struct bytes bytes_splice(struct bytes file, size_t from, size_t to, const char *text);
struct bytes bytes_until_nul(struct bytes file);
bool bytes_equal(struct bytes one, struct bytes other);
bool bytes_contain(struct bytes file, const char *text);
FILE *bytes_open(struct bytes *text);
struct bytes bytes_close(FILE *out, struct bytes *text);

/* error.c */
struct error {
	char text[1024];
};

bool error_set(struct error *error, const char *format, ...) __printf(2, 3);
void print_messages_to(FILE *out);
void print_message(const char *subject, const char *format, ...) __printf(2, 3);
const char *errno_text(void);
enum status usage_error(const char *format, ...) __printf(1, 2);
#define print_error(...) ({ print_message(__VA_ARGS__); STATUS_FAILURE; })

static inline bool error_is_set(const struct error *error)
{
	return error->text[0];
}

/* glob.c */
bool glob_match(const char *text, const char *pattern);

/* io.c */
const char *input_name(const char *path);
struct bytes read_stream(FILE *file, size_t limit);
struct bytes read_start(const char *path, size_t limit);
struct bytes read_input(const char *path, size_t limit);
bool write_temp_file(const char *real, struct bytes content);
enum status replace_file(const char *path, struct bytes content);
enum status write_output(const char *path, struct bytes content);

/* i2c.c */
int i2c_open(const char *path, u8 address, bool force);
int i2c_read_byte(int fd, u8 reg);

/* json.c. The key is NULL for an array element and for the top-level value. */
void json_open(const char *key, char bracket);
void json_close(void);
void json_string(const char *key, const char *value);
void json_value(const char *key, const char *format, ...) __printf(2, 3);
void json_flag(const char *key, bool value);

/* list.c */

/* A list of paths or other strings. A Raspberry Pi overlay has comma-separated @parameters. */
struct string_list {
	struct string_list *next;
	const char *name;
	char *parameters;
};

#define for_each_string(p, list) for (struct string_list *p = (list); p; p = p->next)

struct string_list *list_append(struct string_list **list, const char *name);
void list_append_once(struct string_list **list, const char *name);
bool list_contains(const struct string_list *list, const char *name);

/* program.c */
int run_program(const char * const *words, struct bytes *output);

/* redact.c */
struct bytes redact(const char *text, const char * const *secrets, size_t count);

/* string.c */
char *copy_string(const char *text);
char *copy_until(const char *text, const char *stops);
void make_printable(char *text);
const char *printable_copy(const char *text);
void append(char *text, size_t size, const char *format, ...) __printf(3, 4);
const char *base_name(const char *path);
char *dir_of(const char *path);
bool ends_with_nocase(const char *text, const char *end);
const char *skip_prefix(const char *text, const char *start);
char *shell_quote(const char *word);
bool is_one_line(const char *text);

static inline const char *text_or(const char *text, const char *otherwise)
{
	return text ? text : otherwise;
}

static inline bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

/* sysfs.c */
struct string_list *glob_paths(const char *pattern);
bool driver_refused(const char *device);
const char *find_line(const char *path, const char *start, const char *within);

#endif /* COMMON_H */
