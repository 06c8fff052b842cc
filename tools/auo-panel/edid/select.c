// SPDX-License-Identifier: GPL-2.0-only
/* Selecting the panel's EDID among the dumps in a file, and describing the other dumps. */

#include "edid/search.h"

#define TOO_SHORT	"too short: %zu bytes, must be at least %d"
#define FRAGMENTED	"it is in fragments that do not form a valid EDID; paste the whole dump by itself"
#define SHIFTED \
	"a byte is repeated and the rest are shifted, which can happen in a block read; read the EEPROM again with \"i2cdump -y BUS 0x50 b\""

/* From the least to the most likely to be the panel's */
enum rank { UNREADABLE, MONITOR, EDP, LVDS, SUPPORTED };

/* Whether the input is mostly printable, in an encoding of one or two bytes per character */
static bool is_text(const u8 *input, size_t size)
{
	size_t odd = 0;

	for (size_t i = 0; i < size; i++)
		odd += input[i] && input[i] < ' ' && !isspace(input[i]) && input[i] != '\e';

	return odd * 32 < size && !memmem(input, size, "\0\0\0", 3) &&
	       !memmem(input, size, "\xff\xff", 2);
}

static const char *describe_position(const struct search *s, u32 at)
{
	unsigned int line = 1;

	for (u32 i = 0; i < at; i++)
		line += s->input[i] == '\n';

	return s->is_text ? arena_printf("line %u", line) : arena_printf("offset %u", at);
}

static const char *why_unreadable(const struct search *s, const struct candidate *c)
{
	u8 sum = c->bytes[EDID_LENGTH - 1], expected = auo_lvds_edid_checksum(c->bytes);
	const char *mismatch = arena_printf("the checksum is 0x%02x, must be 0x%02x", sum,
					    expected);

	if (c->no_response)
		return "it has XX for bytes that the EEPROM did not send";
	if (c->shifted)
		return SHIFTED;
	if (c->fragmented)
		return FRAGMENTED;
	if (c->len < EDID_LENGTH)
		return arena_printf(TOO_SHORT "; it is damaged or cut short at %s", c->len,
				    EDID_LENGTH, describe_position(s, c->broken));
	if (candidate_is_blank(c))
		return arena_printf("every byte is 0x%02x; is the EEPROM's supply pin powered?",
				    c->bytes[0]);
	if (header_errors(c->bytes))
		return "the header is wrong";
	if (sum == expected)
		return "it has no first timing";
	if (c->repaired)
		return arena_printf("its header has XX, and with that repaired %s; read it again",
				    mismatch);

	return arena_printf("%s, so a byte is damaged", mismatch);
}

static enum rank rank_of(const struct candidate *c)
{
	static const enum rank ranks[] = { LVDS, EDP, MONITOR };

	if (!c->is_valid)
		return UNREADABLE;

	return c->id.match ? SUPPORTED : ranks[edid_interface(&c->id, c->bytes)];
}

static const char *describe(const struct search *s, const struct candidate *c)
{
	const char *where = describe_position(s, c->start);
	const struct auo_lvds_identity *id = &c->id;

	if (!c->is_valid)
		return arena_printf("at %s cannot be read: %s", where, why_unreadable(s, c));

	return arena_printf("at %s is %s, %ux%u, %s", where, id->name, id->mode.hdisplay,
			    id->mode.vdisplay, id->match ? "a supported panel" :
			    interface_phrase(edid_interface(id, c->bytes)));
}

static const char *why_no_dump(const struct search *s)
{
	if (!s->size)
		return "the file is empty, as it is in sysfs when the kernel has read no EDID";
	if (s->is_text)
		return "the header 00 ff ff ff ff ff ff 00 was not found in any supported notation";
	if (s->size < EDID_LENGTH)
		return arena_printf(TOO_SHORT, s->size, EDID_LENGTH);

	return "the header is wrong, must be 00 ff ff ff ff ff ff 00";
}

/*
 * The number of the dump that is most likely the panel's. Fails rather than choose a monitor's dump
 * if an unreadable dump may be the panel's.
 */
static size_t most_likely(const struct search *s, struct error *error)
{
	static const char * const reasons[] = {
		[MONITOR] = "the first, because none is from a notebook panel",
		[EDP] = "the first from a notebook panel",
		[LVDS] = "the first that looks like an LVDS panel",
		[SUPPORTED] = "the first from a supported panel",
	};
	size_t best = 1, damaged = 0, unread = 0;
	enum rank best_rank = UNREADABLE;

	for (size_t i = 0; i < s->count; i++) {
		enum rank rank = rank_of(&s->candidates[i]);

		if (rank > best_rank) {
			best = i + 1;
			best_rank = rank;
		}
		if (!damaged && rank == UNREADABLE)
			damaged = i + 1;
		if (!unread && rank == UNREADABLE && s->candidates[i].repaired)
			unread = i + 1;
	}

	if (unread && unread < best)
		return error_set(error, "no EDID selected: dump %zu has XX, and may be the panel's",
				 unread);
	if (damaged && best_rank < LVDS)
		return error_set(error,
				 "no EDID selected: dump %zu may be the panel's, and no other dump is from an LVDS panel",
				 damaged);

	print_message(s->name, "using dump %zu, %s", best, reasons[best_rank]);

	return best;
}

/* Returns the number of a valid dump, counting from 1, or 0 after setting @error. */
static size_t choose(const struct search *s, size_t choice, struct error *error)
{
	if (!s->count)
		return error_set(error, "no EDID: %s", why_no_dump(s));
	if (s->count > EDID_DUMP_LIMIT)
		return error_set(error, "the file has more than the limit of %d dumps",
				 EDID_DUMP_LIMIT);

	if (s->count > 1) {
		print_message(s->name, "found %zu dumps; --dump N chooses one", s->count);
		for (size_t i = 0; i < s->count; i++)
			print_message(s->name, "dump %zu %s", i + 1,
				      describe(s, &s->candidates[i]));
	}
	if (choice > s->count)
		return error_set(error, "--dump is %zu, must be 1 to %zu", choice, s->count);
	if (!choice && s->count > 1)
		return most_likely(s, error);

	choice = MAX(choice, 1);
	if (!s->candidates[choice - 1].is_valid)
		return error_set(error, "no EDID: the dump %s",
				 describe(s, &s->candidates[choice - 1]));
	if (s->count > 1)
		print_message(s->name, "using dump %zu, as --dump requests", choice);

	return choice;
}

static void take_dump(const struct search *s, const struct candidate *c, struct edid_dump *dump)
{
	if (c->repaired)
		print_message(s->name,
			      "the header has XX for a byte; the byte was repaired, and the checksum confirms the repair");

	memcpy(dump->bytes, c->bytes, EDID_LENGTH);
	dump->id = c->id;
	if (!dump->id.match && !dump->id.not_lvds)
		dump->id.not_lvds = edid_hints_at_edp(&dump->id, dump->bytes);
}

bool edid_extract(const char *name, const u8 *input, size_t size, unsigned int choice,
		  struct edid_dump *dump)
{
	struct search s = { name, input, size, is_text(input, size) };
	struct error error = { };

	search_file(&s);
	choice = choose(&s, choice, &error);
	if (choice)
		take_dump(&s, &s.candidates[choice - 1], dump);
	else
		print_error(name, "%s", error.text);
	free(s.candidates);

	return choice;
}

/* @path is a file, - for standard input, or an I2C bus. */
bool edid_read(const char *path, unsigned int choice, struct edid_dump *dump)
{
	struct bytes in = is_i2c_bus(path) ? eeprom_read(path) : read_input(path, EDID_INPUT_LIMIT);

	return in.data && edid_extract(input_name(path), (u8 *)in.data, in.size, choice, dump);
}
