// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel install and uninstall: the panel on this system, across reboots and upgrades. */

#include <unistd.h>

#include "commands/commands.h"
#include "install/install.h"

static const struct loader *find_loader(struct site *site)
{
	static const struct loader * const loaders[] = {
		&raspberry_pi_loader, &armbian_loader, &debian_loader,
	};

	for (size_t i = 0; i < ARRAY_SIZE(loaders); i++)
		for (const char * const *mark = loaders[i]->marks; *mark; mark++)
			if (!access(site_path(site, "%s", *mark), F_OK))
				return loaders[i];

	complain(site_path(site, "/"),
		 "it has none of flash-kernel, u-boot-menu, Armbian's armbianEnv.txt and a Raspberry Pi's firmware, so nothing was changed. By hand: write the whole tree with \"auo-panel overlay MODEL BOARD.dtb --output FILE.dtb\", have the boot loader load that, and do so again after each kernel upgrade");

	return NULL;
}

/* The firmware of a Raspberry Pi adds the revision to the model. */
static bool is_of_model(const char *path, const char *model)
{
	size_t size;
	void *blob = tree_read(path, &size);
	const char *own = blob && size >= sizeof(struct fdt_header) && !fdt_check_full(blob, size) ?
			  fdt_getprop(blob, 0, "model", NULL) : NULL;
	bool same = own && !strncmp(own, model, strlen(own)) &&
		    (!model[strlen(own)] || matches(model + strlen(own), " Rev *"));

	free(blob);

	return same;
}

/* The newest kernel's tree of this @name, or else of the running board's model. */
static const char *find_tree(struct site *site, const struct loader *loader, const char *name)
{
	const char *found = NULL, *model = NULL;
	glob_t trees;

	if (!name && !*site->root && !access(RUNNING_TREE "/model", R_OK))
		model = site_read_text(site, RUNNING_TREE "/model");

	for (const char * const *folder = loader->trees; *folder && (name || model); folder++) {
		site_glob(site, tree_printf(&site->arena, "%s%s", *folder, name ?: "*.dtb"),
			  &trees);
		for (size_t i = 0; i < trees.gl_pathc && !found; i++) {
			const char *path = trees.gl_pathv[i];

			if (name || is_of_model(path, model))
				found = tree_printf(&site->arena, "%s", path);
			/* Two boards of one name: only the user knows which this is. */
			for (size_t j = i + 1; found && !name && j < trees.gl_pathc; j++)
				if (strcmp(basename(trees.gl_pathv[j]), basename(path)) &&
				    is_of_model(trees.gl_pathv[j], model))
					model = "";
		}
		globfree(&trees);
	}

	if (name && !found)
		complain(name, "%s has no tree of this name", loader->name);
	else if (!name && (!found || !*model))
		complain("install",
			 "cannot tell which tree this board boots; name it, as in BOARD.dtb");

	return name || (found && *model) ? found : NULL;
}

static enum status pin_down(struct site *site, const char *path)
{
	const char *kept = tree_printf(&site->arena, "%s" KEPT, path);
	enum status status = STATUS_FINDING;
	struct tree t = { };
	size_t size;
	void *blob = tree_read(access(kept, F_OK) ? path : kept, &size);

	if (blob && tree_load(&t, blob, size))
		wish_pin_down(site, &t);
	if (blob)
		status = t.refusal[0] ? complain(path, "%s", t.refusal) : STATUS_OK;
	for (const struct finding *f = t.findings; f; f = f->next)
		if (f->severity == SEVERITY_DANGER)
			complain("CHECK", "at %s, %s.", f->node, f->problem);

	tree_free(&t);
	free(blob);

	return status;
}

static enum status new_wish(struct site *site, const struct args *args)
{
	const struct loader *loader;
	struct site old = { .root = site->root };
	enum status status;
	const char *path;

	status = panel_and_tree(args, &site->model, &site->dump, &path);
	if (status != STATUS_OK)
		return status;

	site->wishes = args->wishes;
	site->has_dump = args->edid;
	loader = find_loader(site);
	path = loader ? find_tree(site, loader, path ? basename(path) : NULL) : NULL;
	if (!path)
		return STATUS_FINDING;

	site->board = basename(path);
	if (!access(site_path(site, WISH_FILE), F_OK) && !wish_load(&old) &&
	    strcmp(old.board, site->board))
		status = complain(old.board,
				  "the panel is installed in this tree; uninstall it first");
	tree_free(&old.arena);

	/* A trial comes first and the wish next, so that uninstall can undo whatever follows. */
	status = status ?: pin_down(site, path);
	site->dry_run = true;
	site->quiet = !args->dry_run;
	status = status ?: loader->write(site, true);
	site->dry_run = args->dry_run;
	site->quiet = false;
	status = status ?: wish_save(site);
	if (status || args->dry_run)
		return status;

	status = loader->write(site, true);
	if (!status)
		printf("%s To undo this, run: auo-panel uninstall%s%s\n", loader->afterwards,
		       *site->root ? " --root " : "", site->root);
	if (!status && access(site_path(site, "/etc/kernel/postinst.d/auo-panel"), F_OK))
		complain("note",
			 "the package's hook is not on that system, so after a kernel upgrade run: auo-panel install --again");

	return status;
}

/* With no wish, there is nothing to write again and nothing to undo. */
static enum status follow_wish(struct site *site, bool undo)
{
	const char *path = site_path(site, WISH_FILE);
	const struct loader *loader;

	if (access(path, F_OK))
		return undo ? complain(path, "no panel is installed") : STATUS_OK;

	loader = wish_load(site) ? NULL : find_loader(site);
	if (!loader)
		return STATUS_FINDING;

	site->told = true;

	return undo ? loader->remove(site) ?: site_remove(site, path) : loader->write(site, false);
}

static enum status run(const struct args *args, bool undo)
{
	struct site site = { .root = args->root ?: "", .dry_run = args->dry_run };
	enum status status;

	if ((undo || args->again) && (args->count || args->edid))
		return misuse("%s takes no panel", undo ? "uninstall" : "--again");
	if (!strcmp(site.root, "/"))
		site.root = "";

	status = undo || args->again ? follow_wish(&site, undo) : new_wish(&site, args);
	tree_free(&site.arena);

	return status;
}

static enum status run_install(const struct args *args)
{
	return run(args, false);
}

static enum status run_uninstall(const struct args *args)
{
	return run(args, true);
}

#define SITE_HELP \
	"  --root DIR             change the system that is mounted there\n" \
	"  --dry-run              only say what would change\n"

const struct command install_command = {
	"install",
	"  install MODEL [BOARD.dtb]       boot with the panel from now on, with every kernel\n",
	EDID_HELP WISHES_HELP SITE_HELP
	"  --again                write what was installed for each kernel, as an upgrade does\n"
	"\n"
	"BOARD.dtb is only the name of the board's tree. Without it, that is the running board's.\n",
	run_install,
};

const struct command uninstall_command = {
	"uninstall",
	"  uninstall                       undo install\n",
	SITE_HELP,
	run_uninstall,
};
