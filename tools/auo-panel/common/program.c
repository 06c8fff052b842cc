// SPDX-License-Identifier: GPL-2.0-only
/* Running another program. */

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/common.h"

#define OUTPUT_LIMIT (16 * 1024 * 1024)

/*
 * Returns the program's exit status, or -1 if it cannot be started. With @output, the program
 * prints nothing, and its standard output is stored there.
 */
int run_program(const char *const *words, struct bytes *output)
{
	posix_spawn_file_actions_t actions;
	int ends[2], status, ret;
	pid_t child;

	if (output && pipe2(ends, O_CLOEXEC))
		return -1;

	fflush(stdout);
	posix_spawn_file_actions_init(&actions);
	if (output) {
		posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
		posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
	}
	ret = posix_spawnp(&child, words[0], &actions, NULL, (char * const *)words, environ);
	posix_spawn_file_actions_destroy(&actions);
	if (output) {
		close(ends[1]);
		*output = read_stream(check_alloc(fdopen(ends[0], "r")), OUTPUT_LIMIT);
	}
	if (ret || waitpid(child, &status, 0) < 0)
		return -1;

	return WIFEXITED(status) ? WEXITSTATUS(status) : 128;
}
