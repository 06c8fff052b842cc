// SPDX-License-Identifier: GPL-2.0-only
/* Lists of strings. */

#include "common/common.h"

struct string_list *list_append(struct string_list **list, const char *name)
{
	while (*list)
		list = &(*list)->next;
	*list = arena_alloc(sizeof(**list));
	(*list)->name = name;

	return *list;
}

bool list_contains(const struct string_list *list, const char *name)
{
	while (list && strcmp(list->name, name))
		list = list->next;

	return list;
}

void list_append_once(struct string_list **list, const char *name)
{
	if (!list_contains(*list, name))
		list_append(list, name);
}
