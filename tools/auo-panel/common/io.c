// SPDX-License-Identifier: GPL-2.0-only
/* Reading and writing what the user names, and saying what is wrong with it. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/common.h"

void *must(void *allocation)
{
	if (!allocation)
		errx(STATUS_FINDING, "out of memory");

	return allocation;
}

/* Text from a file must not reach the terminal as a control sequence. */
void make_printable(char *text)
{
	for (; *text; text++)
		if (!isprint((u8)*text))
			*text = '?';
}

/* What does not fit is cut off. */
void append(char *text, size_t size, const char *format, ...)
{
	size_t len = strlen(text);
	va_list args;

	va_start(args, format);
	vsnprintf(text + len, size - len, format, args);
	va_end(args);
}

bool ends_with(const char *text, const char *end)
{
	return strlen(text) >= strlen(end) && !strcasecmp(text + strlen(text) - strlen(end), end);
}

enum status complain(const char *subject, const char *format, ...)
{
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	make_printable(text);
	fprintf(stderr, "auo-panel: %s: %s\n", subject, text);

	return STATUS_FINDING;
}

enum status misuse(const char *format, ...)
{
	va_list args;

	fputs("auo-panel: ", stderr);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputs("\nTry \"auo-panel --help\".\n", stderr);

	return STATUS_USAGE;
}

const char *input_name(const char *path)
{
	return strcmp(path, "-") ? path : "standard input";
}

/* Reads no more than it takes to see that @limit is passed. Complains on failure. */
u8 *read_start(const char *path, size_t limit, size_t *size)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	u8 *data = NULL;

	if (!file) {
		complain(path, "%s%s", strerror(errno),
			 errno == EACCES ? ": this user may not read it; try sudo" : "");
		return NULL;
	}

	/* A running tree is thousands of files of a few bytes. */
	*size = 0;
	for (size_t room = 0; *size == room && room <= limit;) {
		room = MIN(16 * room + BUFSIZ, limit + 1);
		data = must(realloc(data, room));
		*size += fread(data + *size, 1, room - *size, file);
	}
	if (ferror(file)) {
		complain(input_name(path), "%s", strerror(errno));
		free(data);
		data = NULL;
	}
	fclose(file);

	return data;
}

u8 *read_input(const char *path, size_t limit, size_t *size)
{
	u8 *data = read_start(path, limit, size);

	if (!data || *size <= limit)
		return data;

	complain(input_name(path), "too large: over the limit of %zu bytes", limit);
	free(data);

	return NULL;
}

/* The new content of the file at @real, with its owner and mode. errno says why not. */
bool write_beside(const char *real, const void *data, size_t size)
{
	char beside[PATH_MAX + sizeof(BESIDE)];
	struct stat old;
	FILE *file;
	int fd;

	snprintf(beside, sizeof(beside), "%s" BESIDE, real);
	unlink(beside);
	fd = open(beside, O_WRONLY | O_CREAT | O_EXCL, 0666);

	/* FAT has neither, and only root can give a file away. */
	if (fd >= 0 && !stat(real, &old) && (!fchown(fd, old.st_uid, old.st_gid) || errno == EPERM))
		fchmod(fd, old.st_mode & 0777);

	file = fd < 0 ? NULL : fdopen(fd, "wb");

	return file && !((fwrite(data, 1, size, file) != size || fflush(file) || fsync(fd)) |
			 fclose(file));
}

/* Write beside and rename, so that a full disk or an interruption leaves the old file whole. */
enum status replace_file(const char *path, const void *data, size_t size)
{
	char real[PATH_MAX], beside[PATH_MAX + sizeof(BESIDE)];

	if (!realpath(path, real))
		strscpy(real, path, sizeof(real));
	snprintf(beside, sizeof(beside), "%s" BESIDE, real);
	if (write_beside(real, data, size) && !rename(beside, real))
		return STATUS_OK;

	complain(path, "%s%s", strerror(errno), errno == EACCES ? "; try sudo" : "");
	unlink(beside);

	return STATUS_FINDING;
}

/* A @path of - is standard output, whose errors main() reports. */
enum status write_output(const char *path, const void *data, size_t size)
{
	struct stat st;
	FILE *file;

	if (strcmp(path, "-") && (lstat(path, &st) || S_ISREG(st.st_mode)))
		return replace_file(path, data, size);

	file = strcmp(path, "-") ? fopen(path, "wb") : stdout;
	if (!file)
		return complain(path, "%s", strerror(errno));

	fwrite(data, 1, size, file);
	if (file != stdout && (ferror(file) | fclose(file)))
		return complain(path, "%s", strerror(errno));

	return STATUS_OK;
}
