// SPDX-License-Identifier: GPL-2.0-only
/* Our block in a Raspberry Pi's config.txt, which the user may have moved to an included file. */

#include "install/install.h"

#define BEGIN		"# Begin auo-panel install"
#define MADE_ENDING	", which ended the line above"
#define ALSO		"# The next line is auo-panel's too"
#define END		"# End auo-panel install"

bool block_has_line(struct block *block, const char *text)
{
	static const char * const plain[] = {
		"[[]all]", "dtoverlay=vc4-kms-v3d",
		"dtoverlay=auo-lvds,*|dtoverlay=auo-lvds-dsi-i2c,*",
	};
	bool marked = block->marked;

	if (after(text, BEGIN) || !strcmp(text, END)) {
		*block = (struct block){ .inside = after(text, BEGIN) };
		return true;
	}

	block->marked = block->inside && !strcmp(text, ALSO);
	if (block->marked || (marked && matches(text, "dtoverlay=*|dtparam=*")))
		return true;

	/* They come in this order, so one that is met later is the user's. */
	for (size_t i = block->seen; block->inside && i < ARRAY_SIZE(plain); i++) {
		if (matches(text, plain[i])) {
			block->seen = i + 1;
			return true;
		}
	}

	return false;
}

/* A file with its includes in place of those lines, under any filter. Adds each to @files. */
static struct bytes expand(struct site *site, const char *folder, const char *name,
			   struct path **files, int depth)
{
	const char *path = site_printf(site, "%s/%s", folder, name);
	struct bytes file, whole = { "" }, part;

	if (depth > INCLUDE_LIMIT || path_listed(*files, site_resolve(site, path)))
		return whole;

	path_append(site, files, site_resolve(site, path));
	file = site_read(site, path);
	whole.data = file.data ?: "";
	whole.size = file.size;
	for_each_line(line, site, file) {
		char *included = (char *)after(trim(line.text), "include ");
		size_t moved = whole.size - file.size;

		if (!included)
			continue;

		part = expand(site, folder, trim(included), files, depth + 1);
		whole = bytes_splice(site, whole, line.start + moved, line.stop + moved, part.data);
	}

	return whole;
}

static struct bytes whole_config(struct site *site, const char *folder)
{
	struct path *files = NULL;

	return expand(site, folder, "config.txt", &files, 0);
}

/* Even if the user has commented it out */
bool block_exists(struct site *site, const char *folder)
{
	return bytes_have(whole_config(site, folder), BEGIN);
}

/* The names of the overlays that our lines load */
struct path *block_overlays(struct site *site, const char *folder)
{
	struct bytes file = whole_config(site, folder);
	struct block block = { };
	struct path *names = NULL;

	for_each_line(line, site, file) {
		char *text = trim(line.text), *name = (char *)after(text, "dtoverlay=");

		if (block_has_line(&block, text) && name)
			path_append(site, &names, strsep(&name, ","));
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
			fprintf(out, ALSO "%s", ending);
		fprintf(out, "%.*s%s", len, lines, ending);
		first &= !after(lines, "dtoverlay=auo-lvds");
	}
}

/* Whether a setting after our block would come under an earlier filter without our [all] */
static bool needs_all(struct site *site, struct bytes whole)
{
	bool filtered = false, passed = false;
	struct block block = { };

	for_each_line(line, site, whole) {
		const char *text = trim(line.text);

		passed |= !!after(text, BEGIN);
		if (block_has_line(&block, text) || !*text || *text == '#')
			continue;
		if (passed)
			return filtered && strcasecmp(text, "[all]");
		if (*text == '[')
			filtered = strcasecmp(text, "[all]");
	}

	return false;
}

/* Put @lines, or nothing, in place of ours. All else stays where it is, in our block too. */
static bool edit(struct site *site, const char *path, const char *lines, bool keep_all)
{
	struct bytes file = site_read(site, path), new;
	const char *ending = bytes_have(file, "\r\n") ? "\r\n" : "\n";
	bool found = false, open = file.size && file.data[file.size - 1] != '\n';
	FILE *out = must(open_memstream(&new.data, &new.size));
	struct block block = { };
	size_t made_len = 0;
	long made = -1;

	for_each_line(line, site, file) {
		const char *text = trim(line.text);
		bool mark = after(text, BEGIN) || !strcmp(text, END);

		if (!block_has_line(&block, text) || (mark && lines))
			fwrite(file.data + line.start, 1, line.end - line.start, out);
		if (!after(text, BEGIN))
			continue;

		if (lines && !found)
			print_lines(out, lines, ending);
		else if (!lines && keep_all)
			fprintf(out, "[all]%s", ending);
		else if (!lines && ends_with(text, MADE_ENDING))
			made = ftell(out);
		made_len = line.end - line.stop;
		found = true;
	}

	if (lines && !found) {
		fprintf(out, "%s" BEGIN "%s%s", open ? ending : "", open ? MADE_ENDING : "",
			ending);
		print_lines(out, lines, ending);
		fprintf(out, END "%s", ending);
	}
	fclose(out);

	/* The ending that we added is like our own line's. A carriage return before it stays. */
	if (made == (long)new.size && ends_with(new.data, made_len == 2 ? "\r\n" : "\n"))
		new.size -= made_len;
	if (file.data)
		site_stage(site, path, bytes_copy(site, new.data, new.size));
	free(new.data);

	return !block.inside || !lines ||
	       site_fail(site, "%s has lost the line \"" END "\"; put it back after our lines",
			 path);
}

static bool has_block(struct site *site, const char *path)
{
	struct bytes file = site_read(site, path);

	for_each_line(line, site, file)
		if (after(trim(line.text), BEGIN))
			return true;

	return false;
}

/* @lines go in the first file that has a block, or else at the end of config.txt. */
bool block_replace(struct site *site, const char *folder, const char *lines)
{
	struct path *files = NULL;
	bool keep_all = needs_all(site, expand(site, folder, "config.txt", &files, 0));

	for_each_path(file, files) {
		if (!has_block(site, file->name))
			continue;

		edit(site, file->name, lines, keep_all);
		lines = NULL;
	}

	return (!lines || edit(site, files->name, lines, false)) && !site_failed(site);
}
