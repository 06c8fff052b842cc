// SPDX-License-Identifier: GPL-2.0-only
/*
 * Find an EDID in a file, however it was written down.
 *
 * Each reader turns the file into a stream of hex digits, by the rules of one
 * family of formats, with a space wherever the bytes do not follow on. An EDID is
 * then wherever its header shows up in a stream.
 */

#include <stdlib.h>

#include "auo-panel.h"

#define HEX		"0123456789abcdef"
#define BLANK		" \t"
#define HEADER_HEX	"00ffffffffffff00"
#define BLOCK_DIGITS	(2 * EDID_LENGTH)
#define DUMP_ROW	16

struct search {
	struct auo_lvds_identity *id;
	u8 *edid;
	unsigned int found;
	/* Why the most promising candidate so far is no EDID. */
	char why[WHY_LEN];
	size_t promise;
};

/* Lower-case ASCII with \n line ends, or NULL if this is not text. */
static char *to_text(const u8 *in, size_t size)
{
	bool big = size > 3 && ((in[0] == 0xfe && in[1] == 0xff) || (!in[0] && !in[2]));
	bool little = size > 3 && ((in[0] == 0xff && in[1] == 0xfe) || (!in[1] && !in[3]));
	size_t step = big || little ? 2 : 1, len = 0, plain = 0;
	char *text = must(malloc(size + 1));
	bool in_code = false;

	for (size_t i = 0; i + step <= size; i += step) {
		unsigned int c = step == 1 ? in[i] : in[i + big] | in[i + !big] << 8;

		/* A terminal's colour codes run from ESC to a letter. */
		if (in_code || c == '\e') {
			in_code = c < 0x80 && !isalpha(c) && !isspace(c);
			continue;
		}

		plain += c < 0x80 && (isprint(c) || isspace(c));
		if (c == '\r' || c == '\n')
			text[len++] = '\n';
		else
			text[len++] = c < 0x80 && isprint(c) ? tolower(c) : ' ';
	}
	text[len] = '\0';

	if (plain * 4 >= len * 3)
		return text;

	free(text);

	return NULL;
}

/* The length of the whole bytes of hex that make up the word at @p, or 0. */
static size_t hex_word(const char *p)
{
	size_t len = strspn(p, HEX);

	return len % 2 || isalnum(p[len]) ? 0 : len;
}

/*
 * Rows that start with an offset: xxd, hexdump -C and i2cdump. The offsets say
 * where each row ends, so its text column cannot be mistaken for more bytes.
 */
static void read_dump(char *text, FILE *out)
{
	char row[4 * BLOCK_DIGITS], *line;
	unsigned long start = 0;
	bool repeats = false;
	size_t len = 0;

	while ((line = strsep(&text, "\n"))) {
		char *p = line + strspn(line, BLANK ">");
		size_t digits = strspn(p, HEX), word;
		unsigned long offset = strtoul(p, NULL, 16);

		repeats |= *p == '*';
		if (digits < 2 || !(p[digits] == ':' ? p[digits + 1] == ' ' : digits == 8))
			continue;

		if (offset > start && 2 * (offset - start) <= len) {
			fwrite(row, 2, offset - start, out);
		} else if (offset > start && repeats && len >= 2 * DUMP_ROW) {
			for (size_t i = 0; i < MIN(offset - start, EDID_LENGTH); i += DUMP_ROW)
				fwrite(row, 2, DUMP_ROW, out);
		} else {
			fprintf(out, "%.*s ", (int)len, row);
		}

		start = offset;
		repeats = false;
		len = 0;
		p += digits + (p[digits] == ':');
		for (p += strspn(p, BLANK); (word = hex_word(p)); p += strspn(p, BLANK)) {
			if (len + word > sizeof(row))
				break;
			memcpy(row + len, p, word);
			len += word;
			p += word;
		}
	}
	fwrite(row, 1, len, out);
}

/* Bytes with nothing between them but punctuation and comments: plain hex and C. */
static void read_list(char *p, FILE *out)
{
	bool in_list = false;

	while (*p) {
		size_t prefix = (*p == '0' || *p == '\\') && p[1] == 'x' ? 2 : 0;
		size_t len = strspn(p + prefix, HEX), word = prefix + len;

		if (in_list && *p == '/' && (p[1] == '*' || p[1] == '/')) {
			const char *end = p[1] == '*' ? "*/" : "\n";

			p = strstr(p + 2, end);
			if (!p)
				return;
			p += strlen(end);
		} else if (len && !isalnum(p[word])) {
			fprintf(out, "%s%.*s", prefix && len == 1 ? "0" : "", (int)len, p + prefix);
			in_list = true;
			p += word;
		} else if (isalnum(*p)) {
			fputc(' ', out);
			in_list = false;
			while (isalnum(*p))
				p++;
		} else {
			p++;
		}
	}
}

/* The hex that ends each line: logs, and reports that label their rows. */
static void read_line_ends(char *text, FILE *out)
{
	char *line, *word;

	while ((line = strsep(&text, "\n"))) {
		char *start = line + strlen(line);

		while (start > line && strchr(HEX BLANK, start[-1]))
			start--;
		/* The end of a longer word is not a byte. */
		if (start > line && isalnum(start[-1]))
			start += strspn(start, HEX);

		while ((word = strsep(&start, BLANK)))
			if (hex_word(word))
				fputs(word, out);
	}
}

static void consider(struct search *s, const char *digits, size_t len, bool has_header)
{
	size_t promise = len + (has_header ? 2 * BLOCK_DIGITS : 0);
	struct auo_lvds_identity id;
	char why[WHY_LEN];
	u8 edid[EDID_LENGTH];

	for (size_t i = 0; i < len / 2; i++)
		edid[i] = (strchr(HEX, digits[2 * i]) - HEX) << 4 |
			  (strchr(HEX, digits[2 * i + 1]) - HEX);

	if (len < BLOCK_DIGITS) {
		snprintf(why, sizeof(why), "too short: %zu bytes, must be at least %d",
			 len / 2, EDID_LENGTH);
	} else if (!memcmp(edid, edid + 1, EDID_LENGTH - 1)) {
		snprintf(why, sizeof(why), "every byte is 0x%02x", edid[0]);
	} else if (memcmp(edid, EDID_HEADER, 8)) {
		snprintf(why, sizeof(why), "the header is wrong");
	} else if (edid[EDID_LENGTH - 1] != auo_lvds_edid_checksum(edid)) {
		snprintf(why, sizeof(why), "the checksum is 0x%02x, must be 0x%02x",
			 edid[EDID_LENGTH - 1], auo_lvds_edid_checksum(edid));
	} else if (!auo_lvds_identify(edid, &id)) {
		snprintf(why, sizeof(why), "it has no first timing");
	} else {
		/* A 256-byte read can repeat the block, and xrandr lists every monitor. */
		if (s->found && !memcmp(edid, s->edid, EDID_LENGTH))
			return;
		if (!s->found++ || (id.match && !s->id->match)) {
			*s->id = id;
			memcpy(s->edid, edid, EDID_LENGTH);
		}
		return;
	}

	if (promise > s->promise) {
		s->promise = promise;
		strscpy(s->why, why, sizeof(s->why));
	}
}

/* Without a header, a run of at least @least digits is still worth a diagnosis. */
static void search_stream(struct search *s, char *stream, size_t least)
{
	char *run;

	while ((run = strsep(&stream, " "))) {
		size_t len = strnlen(run, BLOCK_DIGITS);

		if (len >= least && strncmp(run, HEADER_HEX, strlen(HEADER_HEX)))
			consider(s, run, len, false);
		for (; *run; run++)
			if (*run == '0' && !strncmp(run, HEADER_HEX, strlen(HEADER_HEX)))
				consider(s, run, strnlen(run, BLOCK_DIGITS), true);
	}
}

static void search_text(struct search *s, const char *text)
{
	static void (*const readers[])(char *text, FILE *out) = {
		read_dump, read_list, read_line_ends,
	};

	for (size_t i = 0; i < ARRAY_SIZE(readers) && !s->found; i++) {
		char *copy = must(strdup(text)), *stream;
		size_t size;
		FILE *out = must(open_memstream(&stream, &size));

		readers[i](copy, out);
		fclose(out);
		search_stream(s, must(stream), BLOCK_DIGITS);
		free(stream);
		free(copy);

		/* The other readers would take a dump's offsets for bytes. */
		if (readers[i] == read_dump && s->promise)
			break;
	}
}

static void search_raw(struct search *s, const u8 *input, size_t size, bool is_text)
{
	char *stream = must(calloc(2, size + 1));

	for (size_t i = 0; i < size; i++) {
		stream[2 * i] = HEX[input[i] >> 4];
		stream[2 * i + 1] = HEX[input[i] & 0xf];
	}
	search_stream(s, stream, is_text ? BLOCK_DIGITS + 1 : 1);
	free(stream);
}

bool edid_extract(const char *name, const u8 *input, size_t size, struct auo_lvds_identity *id,
		  u8 *edid)
{
	struct search s = { id, edid, .why = "found neither its bytes nor their hex" };
	char *text = to_text(input, size);

	search_raw(&s, input, size, text);
	if (text)
		search_text(&s, text);

	if (!size)
		complain(name, "no EDID: it is empty, as in sysfs when the kernel read none");
	else if (!s.found && text && strstr(text, ": xx "))
		complain(name, "no EDID: the XX in this dump are bytes that did not answer");
	else if (!s.found)
		complain(name, "no EDID: %s%s", s.why, strstr(s.why, "every byte") ?
			 "; is the EEPROM's supply pin powered?" : "");
	else if (s.found > 1)
		complain(name, "holds several EDIDs; taking that of %s", id->name);
	free(text);

	return s.found;
}
