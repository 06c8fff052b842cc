// SPDX-License-Identifier: GPL-2.0-only
/* Selecting the panel's EDID among the dumps in a file, and describing the other dumps. */

#include "edid/search.h"

#define LABEL_LEN 256

/* From the least to the most likely to be the panel's */
enum rank { UNREADABLE, MONITOR, EDP, LVDS, SUPPORTED };

struct file {
	const char *name;
	const u8 *input;
	size_t size;
	bool is_text;
};

/* Whether the input is mostly printable, in an encoding of one or two bytes per character */
static bool is_text(const u8 *input, size_t size)
{
	size_t odd = 0;

	for (size_t i = 0; i < size; i++)
		odd += input[i] && input[i] < ' ' && !isspace(input[i]) && input[i] != '\e';

	return odd * 32 < size && !memmem(input, size, "\0\0\0", 3) &&
	       !memmem(input, size, "\xff\xff", 2);
}

static void append_position(char *label, const struct file *file, u32 at)
{
	unsigned int line = 1;

	for (u32 i = 0; i < at; i++)
		line += file->input[i] == '\n';

	if (file->is_text)
		append(label, LABEL_LEN, "line %u", line);
	else
		append(label, LABEL_LEN, "offset %u", at);
}

static void append_cause(char *label, const struct file *file, const struct candidate *c)
{
	u8 sum = auo_lvds_edid_checksum(c->bytes);

	if (c->no_response) {
		append(label, LABEL_LEN, "it has XX for bytes that the EEPROM did not send");
	} else if (c->shifted) {
		append(label, LABEL_LEN,
		       "a byte is repeated and the rest are shifted, which can happen in a block read; read the EEPROM again with \"i2cdump -y BUS 0x50 b\"");
	} else if (c->fragmented) {
		append(label, LABEL_LEN,
		       "it is in fragments that do not form a valid EDID; paste the whole dump by itself");
	} else if (c->len < EDID_LENGTH) {
		append(label, LABEL_LEN,
		       "too short: %zu bytes, must be at least %d; it is damaged or cut short at ",
		       c->len, EDID_LENGTH);
		append_position(label, file, c->broken);
	} else if (candidate_is_blank(c)) {
		append(label, LABEL_LEN,
		       "every byte is 0x%02x; is the EEPROM's supply pin powered?", c->bytes[0]);
	} else if (header_errors(c->bytes)) {
		append(label, LABEL_LEN, "the header is wrong");
	} else if (c->repaired && c->bytes[EDID_LENGTH - 1] != sum) {
		append(label, LABEL_LEN,
		       "its header has XX, and with that repaired the checksum is 0x%02x, must be 0x%02x; read it again",
		       c->bytes[EDID_LENGTH - 1], sum);
	} else if (c->bytes[EDID_LENGTH - 1] != sum) {
		append(label, LABEL_LEN,
		       "the checksum is 0x%02x, must be 0x%02x, so a byte is damaged",
		       c->bytes[EDID_LENGTH - 1], sum);
	} else {
		append(label, LABEL_LEN, "it has no first timing");
	}
}

static enum rank rank_of(const struct candidate *c)
{
	static const enum rank ranks[] = { LVDS, EDP, MONITOR };
	struct auo_lvds_identity id;

	if (!candidate_is_valid(c) || !auo_lvds_identify(c->bytes, &id))
		return UNREADABLE;

	return id.match ? SUPPORTED : ranks[edid_interface(&id, c->bytes)];
}

static void describe(char *label, const struct file *file, const struct candidate *c)
{
	struct auo_lvds_identity id;

	strscpy(label, "at ", LABEL_LEN);
	append_position(label, file, c->start);
	if (rank_of(c) == UNREADABLE) {
		append(label, LABEL_LEN, " cannot be read: ");
		append_cause(label, file, c);
		return;
	}

	auo_lvds_identify(c->bytes, &id);
	append(label, LABEL_LEN, " is %s, %ux%u, %s", id.name, id.mode.hdisplay, id.mode.vdisplay,
	       id.match ? "a supported panel" : interface_phrase(edid_interface(&id, c->bytes)));
}

static void list_dumps(const struct file *file, const struct search *s)
{
	char label[LABEL_LEN];

	print_error(file->name, "found %zu dumps; --dump N chooses one", s->count);
	for (size_t i = 0; i < s->count; i++) {
		describe(label, file, &s->candidates[i]);
		print_error(file->name, "dump %zu %s", i + 1, label);
	}
}

static void print_no_edid(const struct file *file)
{
	if (!file->size)
		print_error(file->name,
			    "no EDID: the file is empty, as it is in sysfs when the kernel has read no EDID");
	else if (file->is_text)
		print_error(file->name,
			    "no EDID: the header 00 ff ff ff ff ff ff 00 was not found in any supported notation");
	else if (file->size < EDID_LENGTH)
		print_error(file->name, "no EDID: too short: %zu bytes, must be at least %d",
			    file->size, EDID_LENGTH);
	else
		print_error(file->name,
			    "no EDID: the header is wrong, must be 00 ff ff ff ff ff ff 00");
}

/*
 * The dump that is most likely the panel's. Returns NULL rather than a monitor's dump if an
 * unreadable dump may be the panel's.
 */
static const struct candidate *most_likely(const struct file *file, const struct search *s)
{
	static const char * const reasons[] = {
		[MONITOR] = "the first, because none is from a notebook panel",
		[EDP] = "the first from a notebook panel",
		[LVDS] = "the first that looks like an LVDS panel",
		[SUPPORTED] = "the first from a supported panel",
	};
	const struct candidate *best = s->candidates, *damaged = NULL, *unread = NULL;

	for (const struct candidate *c = s->candidates; c < s->candidates + s->count; c++) {
		if (rank_of(c) > rank_of(best))
			best = c;
		if (!damaged && rank_of(c) == UNREADABLE)
			damaged = c;
		if (!unread && c->repaired && rank_of(c) == UNREADABLE)
			unread = c;
	}

	if (unread && unread < best) {
		print_error(file->name, "no EDID selected: dump %td has XX, and may be the panel's",
			    unread - s->candidates + 1);
		return NULL;
	}

	if (damaged && rank_of(best) < LVDS) {
		print_error(file->name,
			    "no EDID selected: dump %td may be the panel's, and no other dump is from an LVDS panel",
			    damaged - s->candidates + 1);
		return NULL;
	}

	print_error(file->name, "using dump %td, %s", best - s->candidates + 1,
		    reasons[rank_of(best)]);

	return best;
}

static const struct candidate *choose(const struct file *file, const struct search *s,
				      unsigned int choice)
{
	const struct candidate *taken;
	char label[LABEL_LEN];

	if (!s->count) {
		print_no_edid(file);
		return NULL;
	}
	if (s->count > EDID_DUMP_LIMIT) {
		print_error(file->name, "the file has more than the limit of %d dumps",
			    EDID_DUMP_LIMIT);
		return NULL;
	}

	if (s->count > 1)
		list_dumps(file, s);
	if (choice > s->count) {
		print_error(file->name, "--dump is %u, must be 1 to %zu", choice, s->count);
		return NULL;
	}
	if (!choice && s->count > 1)
		return most_likely(file, s);

	taken = &s->candidates[choice ? choice - 1 : 0];
	if (rank_of(taken) == UNREADABLE) {
		describe(label, file, taken);
		print_error(file->name, "no EDID: the dump %s", label);
		return NULL;
	}
	if (s->count > 1)
		print_error(file->name, "using dump %u, as --dump requests", choice);

	return taken;
}

bool edid_extract(const char *name, const u8 *input, size_t size, unsigned int choice,
		  struct edid_dump *dump)
{
	struct file file = { name, input, size, is_text(input, size) };
	const struct candidate *taken;
	struct search s = { };

	search_file(&s, input, size);
	taken = choose(&file, &s, choice);
	if (taken && taken->repaired)
		print_error(name,
			    "the header has XX for a byte; the byte was repaired, and the checksum confirms the repair");
	if (taken) {
		memcpy(dump->bytes, taken->bytes, EDID_LENGTH);
		auo_lvds_identify(dump->bytes, &dump->id);
		if (!dump->id.match && !dump->id.not_lvds)
			dump->id.not_lvds = edid_hints_at_edp(&dump->id, dump->bytes);
	}
	free(s.candidates);

	return taken;
}

/* @path is a file, - for standard input, or an I2C bus. */
bool edid_read(const char *path, unsigned int choice, struct edid_dump *dump)
{
	u8 block[EDID_LENGTH], *input;
	size_t size;
	bool found;

	if (is_i2c_bus(path))
		return eeprom_read(path, block) &&
		       edid_extract(path, block, sizeof(block), choice, dump);

	input = read_input(path, EDID_INPUT_LIMIT, &size);
	found = input && edid_extract(input_name(path), input, size, choice, dump);

	return found;
}
