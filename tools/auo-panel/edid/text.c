// SPDX-License-Identifier: GPL-2.0-only
/* Removing the encodings and markup that terminals, editors, web pages and mail add to a dump. */

#include "edid/search.h"

#define TAG_MAX		1024
#define DROPPED		0
#define HEADER_TEXT	"00 ff ff ff ff ff ff 00 "
#define HEX_DIGITS	"0123456789abcdefABCDEF"

static struct text text_new(size_t room)
{
	return (struct text){
		.chars = arena_alloc(room + 1),
		.at = arena_alloc((room + 1) * sizeof(u32)),
	};
}

static void put(struct text *text, char c, u32 at)
{
	if (c == DROPPED)
		return;

	text->at[text->len] = at;
	text->chars[text->len++] = c;
}

struct text text_decode(const u8 *in, size_t size)
{
	struct text text = text_new(size);
	struct ascii_filter filter = { };

	for (size_t i = 0; i < size; i++)
		put(&text, ascii_filter(&filter, in[i]), i);

	return text;
}

static bool is_one_of(const char *word, size_t len, const char *list)
{
	for (; *list; list += strcspn(list, " "), list += !!*list)
		if (strcspn(list, " ") == len && !strncasecmp(word, list, len))
			return true;

	return false;
}

/*
 * Each read_*() function returns the length of the markup at @p, or 0, and sets *@shown to the
 * character that replaces it.
 */
static size_t read_tag(const char *p, char *shown)
{
	const char *name = p + 1 + (p[1] == '/'), *end = name;
	size_t len;

	while (isalnum(*end))
		end++;
	len = end - name;
	if (!isalpha(*name) || !strchr(*p == '<' ? " />" : "=]", *end))
		return 0;

	while (*end && end < p + TAG_MAX && !strchr(*p == '<' ? "<>" : "[]\n", *end))
		end++;
	if (*end != (*p == '<' ? '>' : ']'))
		return 0;

	if (is_one_of(name, len, "a b code color em font i mark span strong tt u wbr"))
		*shown = DROPPED;
	else if (*p == '<')
		*shown = is_one_of(name, len, "br div li p pre tr") ? '\n' : ' ';
	else
		return 0;

	return end + 1 - p;
}

static size_t read_entity(const char *p, char *shown)
{
	static const char * const names[] = { "<lt", ">gt", "&amp", "\"quot", "'apos", "xtimes" };
	size_t len = 1 + (p[1] == '#');

	while (len < 10 && isalnum(p[len]))
		len++;
	if (len < 3 || p[len] != ';')
		return 0;

	*shown = ' ';
	if (p[1] == '#')
		*shown = code_to_ascii(tolower(p[2]) == 'x' ? strtoul(p + 3, NULL, 16) :
							 strtoul(p + 2, NULL, 10));
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (is_one_of(p + 1, len - 1, names[i] + 1))
			*shown = names[i][0];

	return len + 1;
}

/* White space, as syslog, JSON, URLs and quoted-printable mail spell it. */
static size_t read_escape(const char *p, char *shown)
{
	static const struct {
		const char *sequence;
		char shown;
	} escapes[] = {
		{ "#011", ' ' }, { "#012", '\n' }, { "#015", DROPPED }, { "^I", ' ' },
		{ "\\t", ' ' }, { "\\n", '\n' }, { "\\r", DROPPED },
		{ "%20", ' ' }, { "%0A", '\n' }, { "%0D", DROPPED },
		{ "=20", ' ' }, { "=09", ' ' }, { "=C2=A0", ' ' }, { "=\n", DROPPED },
	};

	for (size_t i = 0; i < ARRAY_SIZE(escapes); i++) {
		if (!strncasecmp(p, escapes[i].sequence, strlen(escapes[i].sequence))) {
			*shown = escapes[i].shown;
			return strlen(escapes[i].sequence);
		}
	}

	return 0;
}

/* A web page may collapse a dump's newlines. Whether the offset of a new row starts at @p. */
static bool row_follows(const char *p)
{
	const char *offset = starts_with(p, "* ") ? p + 2 : p;
	size_t digits = starts_with(offset, "0000") ? strspn(offset, HEX_DIGITS) : 0;

	return (digits == 7 || digits == 8) && strchr("\n: ", offset[digits]);
}

/* The number of data digits in the Intel HEX data record at @p, or 0 if there is no such record. */
static size_t record_digits(const char *p)
{
	size_t digits = *p == ':' ? strspn(p + 1, HEX_DIGITS) : 0;

	if (digits < 12 || !starts_with(p + 7, "00") ||
	    digits != 10 + 2 * (digit_value(p[1]) << 4 | digit_value(p[2])))
		return 0;

	return digits - 10;
}

struct text text_without_markup(const struct text *from)
{
	struct text text = text_new(from->len);

	for (size_t i = 0, len; i < from->len; i += MAX(len, 1)) {
		const char *p = from->chars + i;
		char shown = *p;
		size_t data = record_digits(p);

		for (size_t j = 0; j < data; j++)
			put(&text, p[9 + j], from->at[i + 9 + j]);
		if (data || (*p == ' ' && row_follows(p + 1))) {
			shown = '\n';
			len = data ? data + 11 : 1;
		} else if (*p == '+' && (!i || isspace(p[-1]))) {
			/* A diff's leading + would be a digit in base64. */
			shown = ' ';
			len = 1;
		} else if (*p == '<' || *p == '[') {
			len = read_tag(p, &shown);
		} else if (*p == '&') {
			len = read_entity(p, &shown);
		} else {
			len = ispunct(*p) ? read_escape(p, &shown) : 0;
		}
		put(&text, shown, from->at[i]);
	}

	return text;
}

/* Removes the comments of C, Python, the shell and assemblers. */
struct text text_without_comments(const struct text *from)
{
	struct text text = text_new(from->len);
	bool after_word = false;
	const char *end = NULL;

	for (size_t i = 0; i < from->len; i++) {
		const char *p = from->chars + i;

		if (end) {
			if (starts_with(p, end)) {
				i += strlen(end) - 1;
				put(&text, *p == '\n' ? '\n' : ' ', from->at[i]);
				end = NULL;
			}
		} else if (starts_with(p, "/*")) {
			end = "*/";
		} else if (starts_with(p, "//") || *p == '#' || (after_word && *p == ';')) {
			end = "\n";
		} else {
			put(&text, *p, from->at[i]);
		}
		after_word = *p != '\n' && (after_word || isalnum(*p));
	}

	return text;
}

/* The number of XX among the eight bytes at @p, or 0 if those are not otherwise the header. */
static int unread_header_bytes(const char *p)
{
	int unread = 0;

	for (int i = 0; i < 3 * HEADER_LEN; i += 3) {
		if (!strncasecmp(p + i, "xx ", 3))
			unread++;
		else if (strncasecmp(p + i, &HEADER_TEXT[i], 3))
			return 0;
	}

	return unread;
}

/*
 * i2cdump prints XX for a byte that the EEPROM did not send, which often happens to the first byte.
 * Like the kernel, repair a header in which six of the eight bytes are correct, and let the
 * checksum confirm the repair. Sets @repaired at the position of each repaired header.
 */
void text_repair_headers(struct text *text, bool *repaired)
{
	for (size_t i = 0; i < text->len; i++) {
		int unread = unread_header_bytes(text->chars + i);

		if (!unread || unread > 2 || (i && isalnum(text->chars[i - 1])))
			continue;

		memcpy(text->chars + i, HEADER_TEXT, strlen(HEADER_TEXT));
		repaired[text->at[i]] = true;
	}
}
