// SPDX-License-Identifier: GPL-2.0-only
/* File input and output. */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/common.h"

const char *input_name(const char *path)
{
	return strcmp(path, "-") ? path : "standard input";
}

/*
 * Reads and closes @file, which may be the result of a failed fopen(). At most @limit + 1 bytes are
 * read, so the size shows whether the file is over the limit. On failure, errno has the reason.
 */
struct bytes read_stream(FILE *file, size_t limit)
{
	struct bytes content = { };
	char *data = NULL;
	size_t size = 0;

	if (!file)
		return content;

	/* Start with a small buffer, because a running device tree is thousands of tiny files. */
	for (size_t room = 0; size == room && room <= limit;) {
		room = MIN(16 * room + BUFSIZ, limit + 1);
		data = check_alloc(realloc(data, room));
		size += fread(data + size, 1, room - size, file);
	}
	if (!ferror(file))
		content = bytes_copy(data, size);
	fclose(file);
	free(data);

	return content;
}

/* Like read_stream(), for a file that the user names. Prints any error. */
struct bytes read_start(const char *path, size_t limit)
{
	struct bytes content = read_stream(strcmp(path, "-") ? fopen(path, "rb") : stdin, limit);

	if (!content.data)
		print_error(input_name(path), "%s%s", strerror(errno),
			    errno == EACCES ? ": permission is needed to read this file; try sudo" :
					      "");

	return content;
}

struct bytes read_input(const char *path, size_t limit)
{
	struct bytes content = read_start(path, limit);

	if (content.size <= limit)
		return content;

	print_error(input_name(path), "the file is too large: over the limit of %zu bytes", limit);

	return NO_BYTES;
}

/* Writes the temporary file for @real, with the owner and mode of @real. Sets errno on failure. */
bool write_temp_file(const char *real, struct bytes content)
{
	char temp[PATH_MAX + sizeof(TEMP_SUFFIX)];
	struct stat old;
	bool written;
	FILE *file;
	int fd;

	snprintf(temp, sizeof(temp), "%s" TEMP_SUFFIX, real);
	unlink(temp);
	fd = open(temp, O_WRONLY | O_CREAT | O_EXCL, 0666);
	if (fd < 0)
		return false;

	/* Errors are ignored: FAT has no owners or modes, and only root may change an owner. */
	if (!stat(real, &old) && (!fchown(fd, old.st_uid, old.st_gid) || errno == EPERM))
		fchmod(fd, old.st_mode & 0777);

	file = check_alloc(fdopen(fd, "wb"));
	written = fwrite(content.data, 1, content.size, file) == content.size && !fflush(file) &&
		  !fsync(fd);

	return !fclose(file) && written;
}

/* Replaces a file atomically, so that a full disk or an interruption leaves the old file intact. */
enum status replace_file(const char *path, struct bytes content)
{
	char real[PATH_MAX], temp[PATH_MAX + sizeof(TEMP_SUFFIX)];

	if (!realpath(path, real))
		strscpy(real, path, sizeof(real));
	snprintf(temp, sizeof(temp), "%s" TEMP_SUFFIX, real);
	if (write_temp_file(real, content) && !rename(temp, real))
		return STATUS_OK;

	print_error(path, "%s", errno_text());
	unlink(temp);

	return STATUS_FAILURE;
}

/* A @path of - is standard output, whose errors main() reports. */
enum status write_output(const char *path, struct bytes content)
{
	struct stat st;
	FILE *file;

	if (strcmp(path, "-") && (lstat(path, &st) || S_ISREG(st.st_mode)))
		return replace_file(path, content);

	file = strcmp(path, "-") ? fopen(path, "wb") : stdout;
	if (!file)
		return print_error(path, "%s", strerror(errno));

	fwrite(content.data, 1, content.size, file);
	if (file != stdout && (ferror(file) | fclose(file)))
		return print_error(path, "%s", strerror(errno));

	return STATUS_OK;
}
