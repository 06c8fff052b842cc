// SPDX-License-Identifier: GPL-2.0-only
/* A Raspberry Pi's config.txt: what it says to one board, and our block in it. */

#include "install/install.h"

#define INCLUDE_LIMIT	8

#define BEGIN		"# Begin auo-panel install"
#define MADE_ENDING	", which ended the line above"
#define ALSO		"# The next line is auo-panel's too"
#define END		"# End auo-panel install"

/* The settings on which the files that we write depend */
#define DECISIVE \
	"os_prefix|overlay_prefix|upstream_kernel|device_tree|kernel|boot_ramdisk|include *"

/**
 * struct reader - The state of a reading, which runs on through included files
 * @config: What was read
 * @board: The root of the board's tree, or NULL to take no filtered line
 * @other_model: The last filter for a model is not this board's
 * @never: A filter is in force that an ordinary boot does not pass
 * @unsure: The last filter that cannot be judged here, while it is in force
 * @last: The overlay that a dtparam is for
 * @includes: How many files were included
 */
struct reader {
	struct pi_config *config;
	const struct node *board;
	bool other_model, never;
	const char *unsure;
	struct path *last;
	int includes;
};

static void read_filter(struct reader *r, const char *filter)
{
	static const char * const models[][2] = {
		{ "[pi4]", "brcm,bcm2711" },
		{ "[pi400]", "raspberrypi,400" },
		{ "[cm4]", "raspberrypi,4-compute-module" },
		{ "[cm4s]", "raspberrypi,4-compute-module-s" },
		{ "[pi5]", "brcm,bcm2712" },
		{ "[pi500]", "raspberrypi,500" },
		{ "[cm5]", "raspberrypi,5-compute-module" },
	};

	if (!strcasecmp(filter, "[all]")) {
		r->other_model = false;
		r->never = false;
		r->unsure = NULL;
	} else if (!strcasecmp(filter, "[none]") || !strcasecmp(filter, "[tryboot]")) {
		r->never = true;
	} else if (matches(filter, "?[PpCc][IiMm][0-9]*")) {
		r->other_model = true;
		for (size_t i = 0; i < ARRAY_SIZE(models); i++)
			if (!strcasecmp(filter, models[i][0]) && node_is(r->board, models[i][1]))
				r->other_model = false;
	} else {
		r->unsure = filter;
	}
}

static void read_overlay(struct site *site, struct reader *r, const char *key, char *value)
{
	if (matches(key, "dtoverlay|device_tree_overlay")) {
		const char *name = strsep(&value, ",:");

		r->last = *name ? path_append(site, &r->config->overlays, name) : NULL;
	} else if (!r->last) {
		r->last = path_append(site, &r->config->overlays, "-");
	}

	if (r->last && value)
		r->last->parameters = site_printf(site, "%s,%s", r->last->parameters ?: "", value);
}

static void read_setting(struct site *site, struct reader *r, const char *key, char *value)
{
	struct pi_config *config = r->config;

	if (matches(key, "dtoverlay|device_tree_overlay|dtparam|device_tree_param"))
		read_overlay(site, r, key, value);
	else if (!strcmp(key, "os_prefix"))
		config->os_prefix = value;
	else if (!strcmp(key, "overlay_prefix"))
		config->overlay_prefix = value;
	else if (!strcmp(key, "device_tree"))
		config->device_tree = value;
	else if (!strcmp(key, "kernel"))
		config->kernel = value;
	else if (!strcmp(key, "arm_64bit"))
		config->arm_64bit = value;
	else if (matches(key, "upstream_kernel|boot_ramdisk") && atoi(value))
		site_fail(site, "config.txt has %s=%s, which is not followed here", key, value);
}

static void read_file(struct site *site, struct reader *r, const char *name)
{
	const char *path = site_printf(site, "%s/%s", r->config->folder, name);
	struct bytes file = site_read(site, path);

	if (file.data && strlen(file.data) < file.size)
		site_fail(site,
			  "%s has a NUL byte at offset %zu; how the firmware reads on is unknown",
			  path, strlen(file.data));
	if (r->includes++ > INCLUDE_LIMIT)
		site_fail(site, "config.txt includes over %d files, or itself", INCLUDE_LIMIT);

	for_each_line(line, site, file) {
		char *text = trim(site_printf(site, "%.*s", PI_LINE_LIMIT, line.text));
		char *value = site_printf(site, "%s", text);
		const char *key = trim(strsep(&value, "="));

		if (*text == '[')
			read_filter(r,
				    site_printf(site, "%.*s", (int)strcspn(text, "]") + 1, text));
		else if (site_failed(site) || r->other_model || r->never || *text == '#')
			continue;
		else if (r->unsure && (matches(key, DECISIVE) ||
				       matches(text, "dtoverlay=vc4-*kms-v3d*|dtoverlay=auo-*")))
			site_fail(site,
				  "cannot tell whether \"%s\" of %s counts, under %s. Move it below [all] or a model's filter",
				  text, path, r->unsure);
		else if (r->unsure && matches(key, "dtoverlay|dtparam"))
			r->config->unsure = site_printf(site, "\"%s\" under %s", text, r->unsure);
		else if (after(text, "include "))
			read_file(site, r, trim(text + strlen("include ")));
		else if (value && !r->unsure)
			read_setting(site, r, key, trim(value));
	}
}

bool config_txt_read(struct site *site, struct pi_config *config, const struct node *board)
{
	*config = (struct pi_config){ config->folder, .os_prefix = "",
				      .overlay_prefix = "overlays/" };
	read_file(site, &(struct reader){ config, board }, "config.txt");

	return !site_failed(site);
}

/**
 * struct block - A walk through config.txt that tells our lines from the user's
 * @inside: It is between our marks
 * @marked: The line before said that this one is ours
 * @seen: Which of the lines that need no mark have been met
 */
struct block {
	bool inside, marked;
	unsigned int seen;
};

static bool is_ours(struct block *block, const char *text)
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

/* The names of the overlays that our lines load */
struct path *config_txt_ours(struct site *site, const char *path)
{
	struct bytes file = site_read(site, path);
	struct block block = { };
	struct path *names = NULL;

	for_each_line(line, site, file) {
		char *text = trim(line.text), *name = (char *)after(text, "dtoverlay=");

		if (is_ours(&block, text) && name)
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

/* Whether a setting from @from on would come under an earlier filter without our [all] */
static bool needs_all(struct site *site, struct bytes file, size_t from)
{
	struct block block = { };
	bool filtered = false;

	for_each_line(line, site, file) {
		const char *text = trim(line.text);

		if (is_ours(&block, text) || !*text || *text == '#')
			continue;
		if (line.start > from)
			return filtered && strcasecmp(text, "[all]");
		if (*text == '[' || after(text, "include "))
			filtered = strcasecmp(text, "[all]");
	}

	return false;
}

/* Put @lines, or nothing, in place of ours. All else stays where it is, in our block too. */
bool config_txt_edit(struct site *site, const char *path, const char *lines)
{
	struct bytes file = site_read(site, path), new;
	const char *ending = bytes_have(file, "\r\n") ? "\r\n" : "\n";
	bool found = false, open = file.size && file.data[file.size - 1] != '\n';
	FILE *out = must(open_memstream(&new.data, &new.size));
	struct block block = { };
	long made = -1;

	for_each_line(line, site, file) {
		const char *text = trim(line.text);
		bool mark = after(text, BEGIN) || !strcmp(text, END);

		if (!is_ours(&block, text) || (mark && lines))
			fwrite(file.data + line.start, 1, line.end - line.start, out);
		if (!after(text, BEGIN))
			continue;

		if (lines && !found)
			print_lines(out, lines, ending);
		else if (!lines && needs_all(site, file, line.start))
			fprintf(out, "[all]%s", ending);
		else if (!lines && ends_with(text, MADE_ENDING))
			made = ftell(out);
		found = true;
	}

	if (lines && !found) {
		fprintf(out, "%s" BEGIN "%s%s", open ? ending : "", open ? MADE_ENDING : "",
			ending);
		print_lines(out, lines, ending);
		fprintf(out, END "%s", ending);
	}
	fclose(out);

	if (made == (long)new.size && ends_with(new.data, ending))
		new.size -= strlen(ending);
	if (file.data)
		site_stage(site, path, bytes_copy(site, new.data, new.size));
	free(new.data);

	return !block.inside || !lines ||
	       site_fail(site, "%s has lost the line \"" END "\"; put it back after our lines",
			 path);
}
