// SPDX-License-Identifier: GPL-2.0-only
/* Armbian's boot script, which reads armbianEnv.txt, and on most boards applies overlays. */

#include "install/install.h"

#define ENV		"/boot/armbianEnv.txt"
#define TREES		"/boot/dtb"
#define SETTING		"user_overlays="
#define NAME		"auo-lvds"
#define OVERLAYS	"/boot/overlay-user/"
#define OVERLAY		OVERLAYS NAME ".dtbo"

/* In an upgrade, /boot/dtb is gone from when the new trees are unpacked until they are set up. */
const char *armbian_pending(struct site *site, const char *path)
{
	struct path *pending = site->again && after(path, TREES "/") && !site_has(site, TREES) ?
			       site_list(site, "/boot", "dtb-*") : NULL;

	return pending ? site_printf(site, "%s%s", pending->name, after(path, TREES)) : path;
}

/* U-Boot reads no further than a NUL. */
static struct bytes readable(struct bytes env)
{
	return (struct bytes){ env.data, strnlen(env.data ?: "", env.size) };
}

/* The line that counts for a setting, which is the last. Its text is NULL if there is none. */
static struct line find_setting(struct site *site, struct bytes env, const char *setting)
{
	struct line found = { };

	for_each_line(line, site, readable(env))
		if (after(line.text + strspn(line.text, " \t"), setting))
			found = line;

	return found;
}

static char *setting(struct site *site, const char *name)
{
	struct bytes env = site_read(site, ENV);
	struct line line = find_setting(site, env, name);

	if (line.text && env.data[line.stop] == '\r')
		site_fail(site,
			  "the line %s of armbianEnv.txt ends with a carriage return, which U-Boot takes for a part of the name. Save the file with Unix line endings",
			  name);

	return line.text ? trim(strchr(line.text, '=') + 1) : NULL;
}

/* What boots is the compiled script, which may be older than its source. */
static const char *find_script(struct site *site)
{
	static const char *const names[] = { "/boot/boot.scr", "/boot/boot.ini", "/boot/boot.cmd" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (site_has(site, names[i]))
			return names[i];

	return NULL;
}

static bool script_has(struct site *site, const char *words)
{
	struct bytes script = site_read(site, find_script(site));

	for_each_line(line, site, script)
		if (*trim(line.text) != '#' &&
		    memmem(script.data + line.start, line.stop - line.start, words, strlen(words)))
			return true;

	return false;
}

static bool applies_overlays(struct site *site)
{
	return script_has(site, "${user_overlays}") && script_has(site, "fdt apply");
}

static void read_overlays(struct site *site, struct boot *boot, const char *trees)
{
	const char *prefix = setting(site, "overlay_prefix=") ?: "", *name;
	char *names = setting(site, "overlays=");
	struct path *found;

	while ((name = strsep(&names, " \t"))) {
		found = site_search(site, trees, site_printf(site, "%s-%s.dtbo", prefix, name));
		if (!found && script_has(site, "/${overlay_file}.dtbo"))
			found = site_search(site, trees, site_printf(site, "%s.dtbo", name));
		if (found)
			path_append(site, &boot->overlays, found->name);
	}

	names = setting(site, SETTING);
	while ((name = strsep(&names, " \t")))
		if (*name)
			path_append(site, &boot->overlays,
				    site_printf(site, OVERLAYS "%s.dtbo", name));

	if (find_setting(site, site_read(site, ENV), "param_").text)
		path_append(site, &boot->unchecked,
			    "what the kernel's fixup script makes of the param_ settings");
}

/* In an upgrade, the hooks run before the image is linked, or on FAT renamed. */
static void name_kernel(struct site *site, struct boot *boot, const char *trees)
{
	const char *image = site_has(site, "/boot/Image") ? "/boot/Image" : "/boot/zImage";
	struct path *newest = site_list(site, "/boot", "vmlinuz-*");
	const char *guess = newest ? release_in(site, newest->name) : NULL;

	if (!guess || site_has(site, image))
		guess = release_in(site, trees);
	boot_name_kernel(site, boot, image, guess);
}

static struct boot *armbian_ask(struct site *site)
{
	const char *trees = armbian_pending(site, TREES "/"), *name, *folder, *path;
	struct boot *boot = NULL;

	if (!site_has(site, ENV))
		return NULL;

	folder = setting(site, "fdtdir=");
	if (!find_script(site))
		site_give_up(site, "there is no boot script to read " ENV);
	else if ((folder && !matches(folder, "*/dtb|*/dtb/*")) ||
		 (!applies_overlays(site) && !script_has(site, "dtb/${fdtfile}")))
		site_give_up(site, "cannot tell which tree %s loads", find_script(site));
	if (site_failed(site))
		return NULL;

	boot_add(site, &boot, &armbian_loader);
	name = setting(site, "fdtfile=");
	path = site_printf(site, "%s%s", trees, name ?: "");
	/* Allwinner's script also looks in its vendor's folder. */
	if (name && *name && !site_has(site, path) && site_find(site, trees, basename(name)))
		path = site_find(site, trees, basename(name))->name;
	boot->tree = name && *name ? named_tree(site, path, ENV) : board_tree(site, trees);

	name_kernel(site, boot, trees);
	boot->cmdline = find_setting(site, site_read(site, ENV), "extraargs=").text;
	boot_add_cmdline(site, boot, ENV, "extraboardargs=*");
	boot_add_cmdline(site, boot, find_script(site), "setenv bootargs *");
	if (applies_overlays(site))
		read_overlays(site, boot, trees);

	return boot;
}

/* Where our name is in a line, as a word; or NULL. */
static const char *find_name(const char *text)
{
	for (const char *at = text; (at = strstr(at, NAME)); at++)
		if (at > text && strchr("= \t", at[-1]) && strchr(" \t", at[strlen(NAME)]))
			return at;

	return NULL;
}

/* A line that we add has our name first, and in another's it follows a space. */
static void list_overlay(struct site *site)
{
	struct bytes env = site_read(site, ENV);
	struct line line = find_setting(site, env, SETTING);
	size_t end = readable(env).size;

	if (line.text && find_name(line.text))
		return;

	/* An upgrade does not bring back what the user has commented out, or taken off the list. */
	if (site->again && (bytes_have(env, NAME) || site_has(site, OVERLAY)))
		return;

	/* Before the first install, an overruled line that has our name is the user's own. */
	for_each_line(other, site, readable(env))
		if (!site_has(site, WISH_FILE) && find_name(other.text))
			record_add(site, ENV, (struct bytes){ other.text, strlen(other.text) });

	/* A last line without an ending stays the last. */
	while (end && env.data[end - 1] != '\n')
		end--;
	site_stage(site, ENV, line.text ? bytes_splice(site, env, line.stop, line.stop, " " NAME) :
					  bytes_splice(site, env, end, end, SETTING NAME "\n"));
}

/* Take our name off the last line that has it, unless that is an overruled line of the user's. */
static void unlist_overlay(struct site *site)
{
	struct bytes env = site_read(site, ENV);
	struct line ours = { }, last = find_setting(site, env, SETTING);
	int lists = 0, earlier = 0;
	size_t from, to;

	for_each_line(line, site, readable(env)) {
		if (!after(line.text + strspn(line.text, " \t"), SETTING))
			continue;

		if (find_name(line.text) &&
		    (line.start == last.start ||
		     !record_has(site, ENV, (struct bytes){ line.text, strlen(line.text) }))) {
			ours = line;
			earlier = lists;
		}
		lists++;
	}
	if (!ours.text)
		return;

	from = ours.start + (find_name(ours.text) - ours.text);
	to = from + strlen(NAME);
	if (env.data[from - 1] != '=') {
		from--;
	} else if (to < ours.stop) {
		to++;
	} else if (!earlier) {
		/* An empty list that follows another must stay, to overrule it. */
		from = ours.start;
		to = ours.end;
	}
	site_stage(site, ENV, bytes_splice(site, env, from, to, ""));
}

static enum owner overlay_owner(struct site *site)
{
	return owner_of(site, OVERLAY, site_has(site, WISH_FILE));
}

static bool armbian_put(struct site *site, const struct boot *boot)
{
	struct line list = find_setting(site, site_read(site, ENV), SETTING);
	enum owner owner = overlay_owner(site);
	struct bytes tree, overlay = { };

	if (!applies_overlays(site))
		return trees_put(site, boot);
	if (list.text && find_name(list.text) && owner == THEIRS && !site_has(site, WISH_FILE))
		return site_fail(site,
				 "armbianEnv.txt already lists an overlay called auo-lvds, which install did not write. Take it off the list first");

	tree = merge_overlays(site, boot, OVERLAY);
	if (tree.data)
		overlay = site_render(site, boot->tree, tree, ".dtbo");
	if (overlay.data &&
	    take_over(site, OVERLAY, owner, original_of(site, OVERLAY, owner), overlay)) {
		list_overlay(site);
		return true;
	}

	/* The last tree's overlay could mis-wire this one. The script skips a missing file. */
	if (site->again && owner == OURS && tree.data) {
		const char *why = site_take_failure(site);
		struct boot copy = *boot;
		struct verdict verdict;

		copy.kernel = NULL;
		boot_judge(site, &copy, &verdict);
		if (verdict.tree.refusal[0] || count_findings(&verdict.tree, SEVERITY_ERROR))
			give_back(site, OVERLAY, owner, original_of(site, OVERLAY, owner));
		tree_free(&verdict.tree);
		site_fail(site, "%s", why);
	}

	return false;
}

/* The list stays as it is, for the script passes over an overlay that is missing. */
static void armbian_withdraw(struct site *site, const struct boot *boot)
{
	if (!applies_overlays(site))
		trees_withdraw(site, boot);
	else if (overlay_owner(site) == OURS)
		give_back(site, OVERLAY, OURS, original_of(site, OVERLAY, OURS));
}

void armbian_remove(struct site *site)
{
	enum owner owner = overlay_owner(site);

	/* Without its wish, one that release 1.2.0 may have written is only taken off the list. */
	if (site_has(site, WISH_FILE) || owner_of(site, OVERLAY, true) != THEIRS)
		unlist_overlay(site);
	give_back(site, OVERLAY, owner, original_of(site, OVERLAY, owner));
}

const struct loader armbian_loader = {
	.ask = armbian_ask,
	.merge = merge_all,
	.put = armbian_put,
	.withdraw = armbian_withdraw,
};
