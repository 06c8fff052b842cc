// SPDX-License-Identifier: GPL-2.0-only
/* What install, uninstall and check --next-boot share: opening the target, and ending a run. */

#include "commands/commands.h"

/* Says that nothing was changed only after it has read the files again. */
enum status installer_close(struct installer *inst, enum status status)
{
	const char *summary = " Nothing was changed.";

	if (sysroot_failed() && transaction_changed_disk(&inst->tx))
		summary = " Some files were changed. Remove the cause, and run this command again.";
	else if (inst->ran_flash_kernel)
		summary = " The files are as they were.";

	return sysroot_close(status, summary);
}

bool run_flash_kernel(struct installer *inst)
{
	static const char * const words[] = { "flash-kernel", NULL };

	inst->ran_flash_kernel = true;

	return !*sysroot.root && !run_program(words, false);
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
const char *command_for(const char *command)
{
	return *sysroot.root ?
		       arena_printf("auo-panel %s --root %s", command, shell_quote(sysroot.root)) :
		       arena_printf("auo-panel %s", command);
}
