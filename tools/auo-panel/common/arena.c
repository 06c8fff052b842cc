// SPDX-License-Identifier: GPL-2.0-only
/* The arena, which holds the allocations of a command until the command has ended. */

#include <err.h>

#include "common/common.h"

struct arena_block {
	struct arena_block *next;
	u64 data[];
};

static struct arena_block *blocks;

void *check_alloc(void *allocation)
{
	if (!allocation)
		errx(STATUS_FAILURE, "out of memory");

	return allocation;
}

/* Returns zeroed memory. */
void *arena_alloc(size_t size)
{
	struct arena_block *block = check_alloc(calloc(1, sizeof(*block) + size));

	block->next = blocks;
	blocks = block;

	return block->data;
}

/* A NUL follows the copy. */
void *arena_copy(const void *data, size_t size)
{
	return memcpy(arena_alloc(size + 1), data, size);
}

char *arena_printf(const char *format, ...)
{
	/* Long enough for any kernel command line. */
	char text[4096];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	return arena_copy(text, strlen(text));
}

void arena_free(void)
{
	while (blocks) {
		struct arena_block *block = blocks;

		blocks = block->next;
		free(block);
	}
}
