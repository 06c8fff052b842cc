// SPDX-License-Identifier: GPL-2.0-only
/* JSON output. A value is printed when its outermost object or array is closed. */

#include <json-c/json.h>

#include "common/common.h"

#define DEPTH_LIMIT	16
#define FORMAT (JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE)

static struct json_object *open_values[DEPTH_LIMIT];
static int depth;

static void add(const char *key, struct json_object *value)
{
	if (key)
		json_object_object_add(open_values[depth - 1], key, value);
	else if (depth)
		json_object_array_add(open_values[depth - 1], value);
}

void json_open(const char *key, char bracket)
{
	struct json_object *value =
		check_alloc(bracket == '[' ? json_object_new_array() : json_object_new_object());

	add(key, value);
	open_values[depth++] = value;
}

void json_close(void)
{
	if (--depth)
		return;

	puts(json_object_to_json_string_ext(open_values[0], FORMAT));
	json_object_put(open_values[0]);
}

void json_value(const char *key, const char *format, ...)
{
	char text[128];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	add(key, json_tokener_parse(text));
}

void json_flag(const char *key, bool value)
{
	add(key, json_object_new_boolean(value));
}

/* JSON is UTF-8, and a file's name need not be. Such a name gets question marks. */
void json_string(const char *key, const char *value)
{
	struct json_tokener *parser = check_alloc(json_tokener_new());
	struct json_object *raw = value ? json_object_new_string(value) : NULL, *valid;

	json_tokener_set_flags(parser, JSON_TOKENER_VALIDATE_UTF8);
	valid = json_tokener_parse_ex(parser, json_object_to_json_string(raw), -1);
	if (value && !valid)
		valid = json_object_new_string(printable_copy(value));
	add(key, valid);
	json_object_put(raw);
	json_tokener_free(parser);
}
