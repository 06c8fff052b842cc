// SPDX-License-Identifier: GPL-2.0-only
/* The block that install writes in config.txt. The user may have moved it to an included file. */

#include "install/raspberry-pi.h"

#define BEGIN		"# Begin auo-panel install"
#define ADDED_NEWLINE	", which ended the line above"
#define CONTINUATION	"# The next line is auo-panel's too"
#define END		"# End auo-panel install"

bool block_has_line(struct block_parser *block, const char *text)
{
	static const char * const plain[] = {
		"[[]all]", "dtoverlay=vc4-kms-v3d",
		"dtoverlay=auo-lvds,*|dtoverlay=auo-lvds-dsi*-i2c,*|dtoverlay=auo-lvds-dpi,*",
	};
	bool marked = block->marked;

	if (starts_with(text, BEGIN) || !strcmp(text, END)) {
		*block = (struct block_parser){ .inside = skip_prefix(text, BEGIN) };
		return true;
	}

	block->marked = block->inside && !strcmp(text, CONTINUATION);
	if (block->marked || (marked && glob_match(text, "dtoverlay=*|dtparam=*|gpio=*")))
		return true;

	/* install writes these lines in this order, so a repeated or earlier one is the user's. */
	for (size_t i = block->seen; block->inside && i < ARRAY_SIZE(plain); i++) {
		if (glob_match(text, plain[i])) {
			block->seen = i + 1;
			return true;
		}
	}

	return false;
}

/* The content of a file with every include expanded, ignoring filters. Adds each file to @files. */
static struct bytes expand(struct transaction *tx, const char *dir, const char *name,
			   struct string_list **files, int depth)
{
	const char *path = arena_printf("%s/%s", dir, name);
	struct bytes file, whole, part;

	if (depth > INCLUDE_LIMIT || list_contains(*files, sysroot_resolve(path)))
		return (struct bytes){ "" };

	list_append(files, sysroot_resolve(path));
	file = staged_read(tx, path);
	whole = file.data ? file : (struct bytes){ "" };
	for_each_line(line, file) {
		char *included = (char *)skip_prefix(strim(line.text), "include ");
		size_t moved = whole.size - file.size;

		if (!included)
			continue;

		part = expand(tx, dir, strim(included), files, depth + 1);
		whole = bytes_splice(whole, line.start + moved, line.stop + moved, part.data);
	}

	return whole;
}

static struct bytes whole_config(struct transaction *tx, const char *dir)
{
	struct string_list *files = NULL;

	return expand(tx, dir, "config.txt", &files, 0);
}

/* Whether the block exists, even if the user has commented its lines out. */
bool block_exists(struct transaction *tx, const char *dir)
{
	return bytes_contain(whole_config(tx, dir), BEGIN);
}

/* The names of the overlays that the block loads */
struct string_list *block_overlays(struct transaction *tx, const char *dir)
{
	struct block_parser block = { };
	struct string_list *names = NULL;

	for_each_line(line, whole_config(tx, dir)) {
		char *text = strim(line.text), *name = (char *)skip_prefix(text, "dtoverlay=");

		if (block_has_line(&block, text) && name)
			list_append(&names, strsep(&name, ","));
	}

	return names;
}

static void print_lines(FILE *out, const char *lines, const char *ending)
{
	bool first = true;

	fprintf(out, "[all]%s", ending);
	for (int len; *lines; lines += len + 1) {
		len = strcspn(lines, "\n");
		if (!first)
			fprintf(out, CONTINUATION "%s", ending);
		fprintf(out, "%.*s%s", len, lines, ending);
		first &= !starts_with(lines, "dtoverlay=auo-lvds");
	}
}

/* Whether removing the block's [all] would put a later setting under an earlier filter */
static bool needs_all(struct bytes whole)
{
	bool filtered = false, passed = false;
	struct block_parser block = { };

	for_each_line(line, whole) {
		const char *text = strim(line.text);

		passed |= starts_with(text, BEGIN);
		if (block_has_line(&block, text) || !*text || *text == '#')
			continue;
		if (passed)
			return filtered && strcasecmp(text, "[all]");
		if (*text == '[')
			filtered = strcasecmp(text, "[all]");
	}

	return false;
}

/*
 * Replaces the lines that install wrote with @lines, or removes them if @lines is NULL. The user's
 * lines stay where they are, even inside the block.
 */
static void edit(struct transaction *tx, const char *path, const char *lines, bool keep_all)
{
	struct bytes file = staged_read(tx, path), new;
	const char *ending = bytes_contain(file, "\r\n") ? "\r\n" : "\n";
	bool found = false, open = file.size && file.data[file.size - 1] != '\n';
	FILE *out = bytes_open(&new);
	struct block_parser block = { };
	size_t made_len = 0;
	long made = -1;

	for_each_line(line, file) {
		const char *text = strim(line.text);
		bool mark = skip_prefix(text, BEGIN) || !strcmp(text, END);

		if (!block_has_line(&block, text) || (mark && lines))
			fwrite(file.data + line.start, 1, line.end - line.start, out);
		if (!starts_with(text, BEGIN))
			continue;

		if (lines && !found)
			print_lines(out, lines, ending);
		else if (!lines && keep_all)
			fprintf(out, "[all]%s", ending);
		else if (!lines && ends_with_nocase(text, ADDED_NEWLINE))
			made = ftell(out);
		made_len = line.end - line.stop;
		found = true;
	}

	if (lines && !found) {
		fprintf(out, "%s" BEGIN "%s%s", open ? ending : "", open ? ADDED_NEWLINE : "",
			ending);
		print_lines(out, lines, ending);
		fprintf(out, END "%s", ending);
	}
	bytes_close(out, &new);

	/* Remove the newline, like the block's own, that install added to the user's last line. */
	if (made == (long)new.size && ends_with_nocase(new.data, made_len == 2 ? "\r\n" : "\n"))
		new.size -= made_len;
	if (file.data)
		stage(tx, path, bytes_copy(new.data, new.size));

	if (block.inside && lines)
		error_set(&sysroot.error,
			  "%s lacks the line \"%s\"; add it again after the lines that install wrote",
			  path, END);
}

static bool has_block(struct transaction *tx, const char *path)
{
	for_each_line(line, staged_read(tx, path))
		if (starts_with(strim(line.text), BEGIN))
			return true;

	return false;
}

/* Writes @lines in the first file that has a block, or else at the end of config.txt. */
bool block_replace(struct transaction *tx, const char *dir, const char *lines)
{
	struct string_list *files = NULL;
	bool keep_all = needs_all(expand(tx, dir, "config.txt", &files, 0));

	for_each_string(file, files) {
		if (!has_block(tx, file->name))
			continue;

		edit(tx, file->name, lines, keep_all);
		lines = NULL;
	}
	if (lines)
		edit(tx, files->name, lines, false);

	return !sysroot_failed();
}
