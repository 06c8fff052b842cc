// SPDX-License-Identifier: GPL-2.0-only
/* What install, uninstall and check --next-boot share: opening the target, and ending a run. */

#include <sys/stat.h>

#include "commands/commands.h"

enum status sysroot_open(struct sysroot *sys, const struct args *args)
{
	char *real = args->opts.root ? realpath(args->opts.root, NULL) : NULL;
	struct stat st;

	*sys = (struct sysroot){ };
	sys->root = arena_printf("%s", real && strcmp(real, "/") ? real : "");
	free(real);
	if (args->opts.root && (stat(args->opts.root, &st) || !S_ISDIR(st.st_mode)))
		return usage_error("--root is \"%s\", must be the mount point of a system",
				   args->opts.root);

	return STATUS_OK;
}

enum status sysroot_close(struct sysroot *sys, enum status status, const char *summary)
{
	if (sysroot_failed(sys))
		status = print_error(*sys->root ? sys->root : "this system", "%s.%s",
				     sys->error.text, summary);

	return status;
}

/* Says that nothing was changed only after it has read the files again. */
enum status installer_close(struct installer *inst, enum status status)
{
	const char *summary = " Nothing was changed.";

	if (sysroot_failed(inst->sys) && transaction_changed_disk(&inst->tx))
		summary = " Some files were changed. Remove the cause, and run this command again.";
	else if (inst->ran_flash_kernel)
		summary = " The files are as they were.";

	return sysroot_close(inst->sys, status, summary);
}

bool run_flash_kernel(struct installer *inst)
{
	static const char * const words[] = { "flash-kernel", NULL };

	inst->ran_flash_kernel = true;

	return !*inst->sys->root && !run_program(words, false);
}

/* Returns whether the board will load the DTB that is now on disk. */
bool repack(struct installer *inst)
{
	if (run_flash_kernel(inst))
		return true;

	print_error("error",
		    "the board still boots the earlier DTB. Run flash-kernel on the board");

	return false;
}

/* The start of a command line for the same target */
const char *command_for(struct sysroot *sys, const char *command)
{
	return *sys->root ?
		       arena_printf("auo-panel %s --root %s", command, shell_quote(sys->root)) :
		       arena_printf("auo-panel %s", command);
}
