// SPDX-License-Identifier: GPL-2.0-only
/* Splitting a text into words, and decoding each word as a number. */

#include "edid/words.h"

struct word_list word_list_new(const struct text *text)
{
	size_t most = text->len / 2 + 1;
	struct word_list list = {
		text,
		check_alloc(calloc(most, sizeof(struct word))),
		check_alloc(calloc(most, sizeof(struct word_line))),
		check_alloc(calloc(most, sizeof(u32))),
	};
	u32 line_start = 0, breaks = 1;
	bool star = false, after_star = false;

	for (u32 i = 0, len; i < text->len; i += MAX(len, 1)) {
		const char *p = text->chars + i;

		for (len = 0; isalnum(p[len]); len++)
			;

		if (*p == '\n') {
			after_star |= star;
			line_start = i + 1;
			breaks++;
		}
		star = *p != '\n' && (star || (*p == '*' && breaks));
		if (!len)
			continue;

		if (breaks)
			list.lines[list.num_lines++] = (struct word_line){
				list.num_words, .after_star = after_star, .after_gap = breaks > 1,
			};
		list.words[list.num_words++] = (struct word){
			i, len, list.num_lines - 1, i - line_start,
			.is_label = p[len] == ':' && isspace(p[len + 1]),
		};
		list.lines[list.num_lines - 1].end = list.num_words;
		breaks = 0;
		star = false;
		after_star = false;
	}

	return list;
}

void word_list_free(struct word_list *list)
{
	free(list->words);
	free(list->lines);
	free(list->bytes);
}

/* The word's digits, without the 0x, the x of \x or the h that marks hex; or NULL. */
static const char *digits_of(const struct word_list *list, u32 word, unsigned int radix, u32 *len)
{
	const char *p = list->text->chars + list->words[word].start;
	u32 marks = 0;

	*len = list->words[word].len;
	if (radix == 16 && *len > 1) {
		marks = strncasecmp(p, "0x", 2) ? tolower(p[0]) == 'x' : 2;
		*len -= marks;
		if (*len && tolower(p[marks + *len - 1]) == (marks ? 'u' : 'h'))
			--*len;
		/* Assemblers write ff as 0FFh. */
		if (*len == 3 && *p == '0' && tolower(p[3]) == 'h') {
			marks++;
			--*len;
		}
	}

	for (u32 i = 0; i < *len; i++)
		if (digit_value(p[marks + i]) >= radix)
			return NULL;

	return *len ? p + marks : NULL;
}

bool word_value(const struct word_list *list, u32 word, unsigned int radix, u64 *value)
{
	const char *digits;
	u32 len;

	if (list->words[word].len > 18)
		return false;

	digits = digits_of(list, word, radix, &len);
	*value = 0;
	for (u32 i = 0; digits && i < len; i++)
		*value = *value * radix + digit_value(digits[i]);

	return digits;
}

static u32 decode_word(const struct word_list *list, u32 word, const struct notation *n, u8 *out)
{
	u32 start = list->words[word].start, len;
	const char *digits = digits_of(list, word, n->radix, &len);
	u64 value;

	if (!n->size) {
		if (!digits || (len % 2 && len > 1))
			return 0;

		*out = digit_value(*digits);
		for (u32 i = 0; i + 1 < len; i += 2)
			out[i / 2] = digit_value(digits[i]) << 4 | digit_value(digits[i + 1]);

		return (len + 1) / 2;
	}

	if (!word_value(list, word, n->radix, &value) || value >> 8 * n->size)
		return 0;
	/* Programs pad multi-byte numbers to a fixed width, so another length is not data. */
	if (n->size > 1 && n->radix != 10 && len != (n->radix == 16 ? 2 : 3) * n->size)
		return 0;
	if (n->is_signed && start && list->text->chars[start - 1] == '-')
		value = -value;

	for (u32 i = 0; i < n->size; i++)
		out[i] = value >> 8 * i;

	return n->size;
}

void word_list_decode(struct word_list *list, const struct notation *notation)
{
	u32 used = 0;

	for (u32 i = 0; i < list->num_words; i++) {
		struct word *word = &list->words[i];
		struct word_line *line = &list->lines[word->line];

		word->first_byte = used;
		word->num_bytes = decode_word(list, i, notation, list->bytes + used);
		used += word->num_bytes;

		if (i == line->first)
			line->tail = i;
		if (!word->num_bytes || word->is_label)
			line->tail = i + 1;
		if (i + 1 == line->end) {
			u32 first = list->words[line->first].first_byte;

			line->has_header = memmem(list->bytes + first, used - first, EDID_HEADER,
						  HEADER_LEN);
		}
	}
}
