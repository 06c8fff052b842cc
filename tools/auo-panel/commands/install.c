// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel install and uninstall: the panel on this system, across reboots and upgrades. */

#include <sys/stat.h>

#include "commands/commands.h"

/* The findings that are about no one node */
#define OF_THE_BOOT "module|no-panel|override|video"

static const char * const flash_kernel[] = { "flash-kernel", NULL };

enum status site_open(struct site *site, const struct args *args)
{
	char *real = args->root ? realpath(args->root, NULL) : NULL;
	struct stat st;

	*site = (struct site){ .again = args->again };
	site->root = site_printf(site, "%s", real && strcmp(real, "/") ? real : "");
	free(real);
	if (args->root && (stat(args->root, &st) || !S_ISDIR(st.st_mode)))
		return misuse("--root is \"%s\", must be the folder where a system is mounted",
			      args->root);

	return STATUS_OK;
}

enum status site_close(struct site *site, enum status status, const char *outcome)
{
	if (site_failed(site))
		status = complain(*site->root ? site->root : "this system", "%s.%s",
				  site->arena.refusal, outcome);
	tree_free(&site->arena);

	return status;
}

/* A dry run changes nothing, so it need not wait for another run. */
static bool begin(struct site *site, bool dry_run)
{
	if (!dry_run && !site_lock(site))
		return false;

	if (!dry_run && site_is_mounted(site))
		site_remove_leftovers(site);
	record_load(site);

	return !site_failed(site);
}

static bool commit(struct site *site, bool dry_run)
{
	site_stage_record(site);

	return !site_failed(site) && (dry_run || site_commit(site));
}

/* Why a boot would not light the wished panel, or NULL. With @tell, say what else was found. */
static const char *find_fault(struct site *site, struct boot *boot, bool tell)
{
	const char *title = boot_title(site, boot), *fault = NULL;
	struct verdict verdict;
	struct tree *t = &verdict.tree;

	boot_judge(site, boot, &verdict);
	if (t->refusal[0])
		fault = site_printf(site, "%s", t->refusal);

	for (const struct finding *f = t->findings; f && !fault; f = f->next)
		if (f->severity == SEVERITY_ERROR)
			fault = site_printf(site, "%s%s%s. To fix it, %s",
					    matches(f->id, OF_THE_BOOT) ? "" : f->node,
					    matches(f->id, OF_THE_BOOT) ? "" : ": ",
					    f->problem, f->fix);

	for (int i = 0; i < verdict.count && !fault && !site->again; i++)
		if (!node_is(verdict.displays[i].panel, site->model.compatible) &&
		    verdict.count == 1)
			fault = site_printf(site, "a later overlay makes the panel %s",
					    node_string(verdict.displays[i].panel, "compatible"));

	for (const struct finding *f = t->findings; f && tell && !fault; f = f->next) {
		if (f->severity == SEVERITY_UNCHECKED && !site->again)
			complain(title, "Not checked: %s.", f->problem);
		else if (f->severity == SEVERITY_WARNING && matches(f->id, OF_THE_BOOT))
			complain("warning", "%s. To fix it, %s.", f->problem, f->fix);
		else if (f->severity == SEVERITY_NOTE && !site->again &&
			 matches(f->id, OF_THE_BOOT))
			complain("note", "%s.", f->problem);
	}
	tree_free(t);

	return fault;
}

/* Of the boots that load one file, the first decides what is in it. */
static bool shares_tree(struct site *site, const struct boot *boots, const struct boot *boot)
{
	for (; boots != boot; boots = boots->next)
		if (!boots->problem &&
		    !strcmp(site_resolve(site, boots->tree), site_resolve(site, boot->tree)))
			return true;

	return false;
}

/* False if that fails the whole install. In an upgrade, what cannot be changed is left as it is. */
static bool put_one(struct site *site, struct boot *boot, bool first)
{
	struct staged *before = site_copy_changes(site);
	bool essential = first && !site->again;
	const char *why;

	if (boot->loader->put(site, boot)) {
		if (!essential && boot_lacks_driver(site, boot)) {
			site->changes = before;
			boot->loader->withdraw(site, boot);
		}
		return !site_failed(site);
	}
	if (essential)
		return false;

	why = site_take_failure(site);
	if (!site->again)
		boot->loader->withdraw(site, boot);
	complain(boot_title(site, boot), "%s.", why);

	return true;
}

/* Stage the panel for each boot whose kernel has the drivers. */
static bool put_all(struct site *site, struct boot *boots)
{
	for (struct boot *boot = boots; boot; boot = boot->next) {
		if (boot->problem || shares_tree(site, boots, boot))
			continue;
		if (!put_one(site, boot, boot == boots))
			return false;

		/* flash-kernel would give this kernel the user's own tree, with the panel in it. */
		if (boot->lacks && (boot == boots || boot->pending) && !site->own_trees_spared &&
		    boot->loader == &flash_kernel_loader) {
			site->own_trees_spared = true;
			site->changes = NULL;
			return put_all(site, boots);
		}
	}
	trees_sweep(site);

	return !site_failed(site);
}

/* Ask the boot loader again. Returns how many of its boots would not light the panel. */
static int tell_faults(struct site *site, struct boot *boots)
{
	int count = 0;

	for (struct boot *boot = boots; boot; boot = boot->next) {
		const char *fault;

		boot_explain(site, boot);
		fault = find_fault(site, boot, boot == boots);
		if (fault)
			complain(boot_title(site, boot), "it will boot without the panel: %s.",
				 fault);
		count += !!fault;
	}

	return count;
}

static bool next_boot_is_sound(struct site *site)
{
	struct boot *boots = site_ask(site);
	const char *fault = boots ? find_fault(site, boots, false) : NULL;

	return boots && (!fault || site_fail(site, "%s would not light the panel: %s",
					     boot_title(site, boots), fault));
}

/* From here on the files are read again as they are on the disk. */
static bool verify(struct site *site, bool packed)
{
	struct staged *changes = site->changes;

	site->changes = NULL;
	if (next_boot_is_sound(site) && packed && run_program(flash_kernel, false))
		site_fail(site, "flash-kernel failed; run it again once you have seen to that");
	site->changes = changes;
	if (site_failed(site))
		site_revert(site);

	return !site_failed(site);
}

static bool may_pack(struct site *site, const struct boot *boots)
{
	return !boots || !boots->packed || !*site->root ||
	       site_fail(site,
			 "flash-kernel packs this board's tree with its kernel, and must run on that system. Run this there, or in a chroot");
}

static const char *outcome(struct site *site, const struct boot *next)
{
	if (next->pending)
		return "Run flash-kernel.";
	if (next->guessed)
		return "The device tree has the panel. Which kernel boots next was not checked.";
	if (!boot_has_modules(site, next))
		return "The device tree has the panel. Its driver in the kernel was not checked.";

	return "The next boot has the panel.";
}

static void install_anew(struct site *site, bool dry_run)
{
	struct boot *boots = begin(site, dry_run) ? site_ask(site) : NULL;
	struct site old = { .root = site->root };

	if (boots && site_has(site, WISH_FILE) && wish_load(&old) && strcmp(old.board, site->board))
		site_fail(site, "the panel is installed in %s; uninstall it first", old.board);
	tree_free(&old.arena);
	if (site_failed(site) || !may_pack(site, boots) || !put_all(site, boots))
		return;

	wish_save(site);
	if (!next_boot_is_sound(site) || !commit(site, dry_run) ||
	    (!dry_run && !verify(site, boots->packed)))
		return;

	site_tell_changes(site, !dry_run);
	fflush(stdout);
	tell_faults(site, site_ask(site));
	if (dry_run)
		return;

	printf("%s To undo this, run: auo-panel uninstall%s%s\n", outcome(site, boots),
	       *site->root ? " --root " : "", site->root);
	if (!site_has(site, "/etc/kernel/postinst.d/auo-panel"))
		complain("note",
			 "the package's hook is not on that system, so after a kernel upgrade run: auo-panel install --again");
}

static void repack(struct site *site)
{
	if (*site->root || run_program(flash_kernel, false))
		complain("note", "run flash-kernel on that system, to repack the device tree");
}

/* With no wish, there is nothing to write again. */
static enum status install_again(struct site *site, bool dry_run)
{
	struct boot *boots = NULL;
	struct bytes earlier;

	/* An uninstall may remove the saved configuration while begin() waits for the lock. */
	if (site_has(site, WISH_FILE) && begin(site, dry_run) && site_has(site, WISH_FILE) &&
	    wish_load(site))
		boots = site_ask(site);

	site->told = true;
	if (!boots)
		return STATUS_OK;

	earlier = site_read(site, boots->tree);
	if (!put_all(site, boots) || !commit(site, dry_run))
		return STATUS_OK;

	site_tell_changes(site, !dry_run);
	fflush(stdout);
	if (boots->packed && !boots->pending && !dry_run &&
	    !bytes_equal(earlier, site_read(site, boots->tree)))
		repack(site);

	return tell_faults(site, site_ask(site)) ? STATUS_FINDING : STATUS_OK;
}

static enum status run_install(const struct args *args)
{
	struct wishes wishes = args->wishes;
	enum status status;
	const char *tree;
	struct site site;

	for (const struct wish_option *option = wish_options; args->again && option->name; option++)
		if (*wish_of(&wishes, option))
			return misuse("--again follows " WISH_FILE ", and takes no --%s",
				      option->name);
	if (args->again &&
	    (args->count || args->edid || args->dump || args->force || args->generic))
		return misuse("--again follows " WISH_FILE ", and takes no panel");

	status = site_open(&site, args);
	if (!status && args->again)
		status = install_again(&site, args->dry_run);
	else if (!status)
		status = panel_and_tree(args, &site.model, &site.dump, &tree);

	if (!status && !args->again) {
		site.board = tree ? basename(tree) : NULL;
		site.wishes = wishes;
		site.has_dump = args->edid;
		install_anew(&site, args->dry_run);
	}

	return site_close(&site, status, " Nothing was changed.");
}

/* This needs no wish: it takes back whatever it finds of ours. */
static void uninstall(struct site *site, bool dry_run)
{
	struct boot *boots;

	if (!site_is_mounted(site) || !begin(site, dry_run))
		return;

	wish_load(site);
	site_take_failure(site);
	boots = site_ask(site);
	site_take_failure(site);

	trees_remove(site, boots);
	armbian_remove(site);
	pi_remove(site);
	site_stage(site, WISH_FILE, (struct bytes){ });

	if (!commit(site, dry_run))
		return;

	if (!site_tell_changes(site, !dry_run))
		site_fail(site, "no panel is installed");
	else if (boots && boots->packed && !dry_run)
		repack(site);
}

static enum status run_uninstall(const struct args *args)
{
	enum status status;
	struct site site;

	if (args->count)
		return misuse("uninstall takes no panel");

	status = site_open(&site, args);
	if (!status)
		uninstall(&site, args->dry_run);

	return site_close(&site, status, " Nothing was changed.");
}

#define SITE_HELP \
	"  --root DIR             change the system that is mounted there\n" \
	"  --dry-run              only say what would change\n"

const struct command install_command = {
	"install",
	"  install MODEL [BOARD.dtb]       boot with the panel from now on, with every kernel\n",
	SITE_HELP
	"  --again                write what was installed for each kernel, as an upgrade does\n"
	EDID_HELP DATASHEET_HELP WISHES_HELP
	"\n"
	"BOARD.dtb is only the name of the board's tree. It is needed where neither the boot\n"
	"loader's files nor the running board's model tell that.\n",
	run_install,
};

const struct command uninstall_command = {
	"uninstall",
	"  uninstall                       undo install\n",
	SITE_HELP,
	run_uninstall,
};
