// SPDX-License-Identifier: GPL-2.0-only
/* Parsing dumps that are one stream: raw bytes, base64, packed hex and string literals. */

#include "edid/search.h"

/* Shorter words are prose or offsets, and not lines of base64 or packed hex. */
#define MIN_LINE 16

/* Decoded bytes, and the position of each. */
struct stream {
	struct search *search;
	u8 *bytes;
	u32 *at;
	size_t len;
	u32 bits, num_bits;
	bool is_raw;
};

static void read_at(const struct stream *in, size_t start)
{
	size_t len = MIN(in->len - start, EDID_LENGTH);
	const u8 *next = memmem(in->bytes + start + 2, len - 2, EDID_HEADER, HEADER_LEN);
	struct candidate c = { .len = next ? (size_t)(next - in->bytes) - start : len };

	memcpy(c.bytes, in->bytes + start, c.len);
	c.start = in->at[start];
	c.end = in->at[start + c.len - 1];
	c.head_end = in->at[start + MIN(c.len, HEADER_LEN) - 1];
	c.block_end = c.end;
	c.broken = c.end;
	c.irregular = !in->is_raw && (in->len - start) % EDID_LENGTH;
	if (candidate_score(&c))
		search_add(in->search, &c);
}

/* Searches the decoded bytes for dumps, and empties the stream. */
static void flush(struct stream *in)
{
	const u8 *blank = NULL;
	u8 ones[EDID_LENGTH];

	/* A run of ff is a blank EEPROM, or only padding if the stream has a header. */
	if (in->len >= EDID_LENGTH && !memmem(in->bytes, in->len, EDID_HEADER, HEADER_LEN))
		blank = memmem(in->bytes, in->len, memset(ones, 0xff, EDID_LENGTH), EDID_LENGTH);
	if (blank)
		read_at(in, blank - in->bytes);
	for (size_t i = 0; i + HEADER_LEN <= in->len; i++)
		if (header_errors(in->bytes + i) <= 1)
			read_at(in, i);

	in->len = 0;
}

static void put_bits(struct stream *in, u32 value, u32 count, u32 at)
{
	in->bits = in->bits << count | value;
	in->num_bits += count;
	if (in->num_bits < 8)
		return;

	in->num_bits -= 8;
	in->at[in->len] = at;
	in->bytes[in->len++] = in->bits >> in->num_bits;
}

static struct stream stream_new(struct search *s, size_t room)
{
	return (struct stream){
		.search = s,
		.bytes = arena_alloc(room + 1),
		.at = arena_alloc((room + 1) * sizeof(u32)),
	};
}

void search_raw(struct search *s)
{
	struct stream in = stream_new(s, s->size);

	in.is_raw = true;
	for (size_t i = 0; i < s->size; i++)
		put_bits(&in, s->input[i], 8, i);

	/* Elsewhere in a binary file, a run of one byte is padding. */
	if (in.len >= EDID_LENGTH && (!*in.bytes || *in.bytes == 0xff) &&
	    header_errors(in.bytes) > 1)
		read_at(&in, 0);
	flush(&in);
}

/* Decodes hex that was wrapped at any column. @phase is the number of digits assumed before it. */
static void decode_hex(struct stream *in, const struct text *text, int phase)
{
	in->num_bits = 4 * phase;
	for (size_t i = 0, len; i < text->len; i += MAX(len, 1)) {
		const char *p = text->chars + i;

		for (len = 0; isxdigit(p[len]); len++)
			;
		for (size_t j = 0; j < len && !isalpha(p[len]); j++)
			put_bits(in, digit_value(p[j]), 4, text->at[i + j]);
		if (!isalpha(p[len]) && (!len || len >= MIN_LINE))
			continue;

		flush(in);
		while (isalnum(p[len]))
			len++;
	}
	flush(in);
}

/* The last two are the URL-safe forms of the two before. */
static const char base64[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/-_";

/* A short word within a line is a log prefix, and one at the end of a line ends the data. */
static void decode_base64(struct stream *in, const struct text *text, int phase)
{
	in->num_bits = 2 * phase;
	for (size_t i = 0, len; i < text->len; i += MAX(len, 1)) {
		const char *p = text->chars + i;

		for (len = 0; isalnum(p[len]) || (p[len] && strchr("+/-_", p[len])); len++)
			;
		if (!len || (len < MIN_LINE && !strchr("=\n<\"", p[len])))
			continue;

		for (size_t j = 0; j < len; j++) {
			u32 value = strchr(base64, p[j]) - base64;

			put_bits(in, value > 63 ? value - 2 : value, 6, text->at[i + j]);
		}
		if (len < MIN_LINE || p[len] == '=')
			flush(in);
	}
	flush(in);
}

/* The byte of the escape whose backslash is at *@p. Leaves *@p on its last character. */
static u8 unescape(const char **p)
{
	static const char letters[] = "abtnvfr";
	const char *c = *p + 1, *letter = strchr(letters, *c);
	unsigned int radix = tolower(*c) == 'x' || *c == 'u' ? 16 : 8;
	unsigned int hex_digits = *c == 'u' ? 4 : 2, most = radix == 16 ? hex_digits : 3;
	unsigned int value = 0, count = 0;
	const char *digits = c + (radix == 16);

	while (count < most && isxdigit(digits[count]) && digit_value(digits[count]) < radix)
		value = value * radix + digit_value(digits[count++]);

	*p = count ? digits + count - 1 : c;
	if (count)
		return value;

	return letter ? '\a' + (letter - letters) : *c;
}

/* Decodes string literals of Python, C and the shell. Adjacent literals are concatenated. */
static void decode_literals(struct stream *in, const struct text *text)
{
	char quote = 0;

	in->num_bits = 0;
	for (const char *p = text->chars; *p; p++) {
		u32 at = text->at[p - text->chars];

		if (*p == '\\' && p[1] == '\n') {
			p++;
		} else if (*p == '\\' && p[1]) {
			/* Prose has apostrophes, so a literal must start with an escape. */
			if (p > text->chars && strchr("'\"", p[-1]) && !quote)
				quote = p[-1];
			put_bits(in, unescape(&p), 8, at);
		} else if (*p == quote) {
			p += strspn(p + 1, "\n \\+>b");
			if (p[1] == '\'' || p[1] == '"') {
				quote = *++p;
			} else {
				quote = 0;
				flush(in);
			}
		} else if (quote && *p != '\n') {
			put_bits(in, *p, 8, at);
		} else if (isalnum(*p)) {
			flush(in);
		}
	}
	flush(in);
}

void search_encodings(struct search *s, const struct text *text)
{
	struct stream in = stream_new(s, text->len);

	for (int phase = 0; phase < 2; phase++)
		decode_hex(&in, text, phase);

	/* At any alignment, the header's six ff bytes encode to at least three such characters. */
	if (strstr(text->chars, "///") || strstr(text->chars, "___"))
		for (int phase = 0; phase < 4; phase++)
			decode_base64(&in, text, phase);

	if (strchr(text->chars, '\\'))
		decode_literals(&in, text);
}
