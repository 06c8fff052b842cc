// SPDX-License-Identifier: GPL-2.0-only
/* Matching a text against shell globs. */

#include <fnmatch.h>

#include "common/common.h"

#define GLOB_MAX_LEN 128

/* A pattern is one or more shell globs, separated by |. If either is NULL, there is no match. */
bool glob_match(const char *text, const char *pattern)
{
	char one[GLOB_MAX_LEN];

	if (!text || !pattern)
		return false;

	for (size_t len; *pattern; pattern += len + !!pattern[len]) {
		len = strcspn(pattern, "|");

		/* fnmatch() is slow, so first compare the pattern's literal prefix. */
		if (strncmp(text, pattern, strcspn(pattern, "|*?[")))
			continue;

		snprintf(one, sizeof(one), "%.*s", (int)len, pattern);
		if (!fnmatch(one, text, 0))
			return true;
	}

	return false;
}
