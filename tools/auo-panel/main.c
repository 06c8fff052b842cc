// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel: the command line. */

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>

#include "tree.h"

#define RUNNING_TREE "/sys/firmware/devicetree/base"

static const char help[] =
	"usage: auo-panel COMMAND\n"
	"\n"
	"  list                            the supported panels\n"
	"  show MODEL [--json]             a panel's modes, limits, sequence and links\n"
	"  identify FILE [--json]          which panel an EDID describes; - is standard input\n"
	"  dts MODEL [--clock MHZ]         a panel node, with a timing that fits the clock\n"
	"  dts --edid FILE [--clock MHZ]   the same from an EDID\n"
	"  check [BOARD.dtb] [--json]      faults in a device tree, by default the running one\n"
	"  pattern [--device PATH]         show a test picture until Enter\n"
	"  pattern MODEL --output FILE     save that picture as PPM\n"
	"\n"
	"Exit status: 0 success, 1 a finding or unreadable input, 2 wrong usage.\n";

struct args {
	char **words;
	int count;
	bool json;
	u32 khz;
	const char *edid, *device, *output;
};

__printf(1, 2) static enum status misuse(const char *format, ...)
{
	va_list args;

	fputs("auo-panel: ", stderr);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputs("\nTry \"auo-panel --help\".\n", stderr);

	return STATUS_USAGE;
}

/* The revision may come as a word of its own. */
static const struct of_device_id *model_arg(const struct args *args)
{
	const struct of_device_id *match;
	char typed[64] = "";

	for (int i = 0; i < args->count; i++)
		snprintf(typed + strlen(typed), sizeof(typed) - strlen(typed), "%s%s",
			 i ? " " : "", args->words[i]);

	match = find_model(typed);
	if (!args->count)
		misuse("name a model; \"auo-panel list\" shows them");
	else if (!match)
		misuse("\"%s\" is not a supported model; \"auo-panel list\" shows them", typed);

	return match;
}

static bool read_edid(const char *path, struct auo_lvds_identity *id, u8 *edid)
{
	size_t size;
	u8 *input = read_input(path, EDID_INPUT_LIMIT, &size);
	bool found = input && edid_extract(input_name(path), input, size, id, edid);

	free(input);

	return found;
}

static enum status run_list(const struct args *args)
{
	if (args->count)
		return misuse("list takes no argument");

	list_models();

	return STATUS_OK;
}

static enum status run_show(const struct args *args)
{
	const struct of_device_id *match = model_arg(args);

	if (!match)
		return STATUS_USAGE;

	show_model(match, args->json);

	return STATUS_OK;
}

static enum status run_identify(const struct args *args)
{
	struct auo_lvds_identity id;
	u8 edid[EDID_LENGTH];

	if (args->count != 1)
		return misuse("identify takes one file, or - for standard input");
	if (!read_edid(args->words[0], &id, edid))
		return STATUS_FINDING;

	identify(&id, edid, args->json);

	return STATUS_OK;
}

static enum status run_dts(const struct args *args)
{
	const struct of_device_id *match;
	struct auo_lvds_identity id;
	u8 edid[EDID_LENGTH];

	if (args->edid && args->count)
		return misuse("dts takes a model or --edid, not both");
	if (args->edid)
		return read_edid(args->edid, &id, edid) ? dts_for_edid(&id, edid, args->khz) :
							  STATUS_FINDING;

	match = model_arg(args);

	return match ? dts_for_model(match, args->khz) : STATUS_USAGE;
}

static enum status run_check(const struct args *args)
{
	const char *path = args->count ? args->words[0] : RUNNING_TREE;
	enum status status;
	size_t size;
	void *blob;

	if (args->count > 1)
		return misuse("check takes one device tree");
	if (!args->count && access(path, F_OK))
		return complain(path, "this machine runs without a device tree; name a .dtb file");

	blob = tree_read(path, &size);
	status = blob ? check_tree(input_name(path), blob, size, args->json) : STATUS_FINDING;
	free(blob);

	return status;
}

static enum status run_pattern(const struct args *args)
{
	const struct of_device_id *match;

	if (args->output ? !!args->device : args->count)
		return misuse("pattern takes a model with --output, and --device without");
	if (!args->output)
		return pattern_show(args->device);

	match = model_arg(args);
	if (!match)
		return STATUS_USAGE;

	return pattern_save(args->output, ((const struct auo_lvds_desc *)match->data)->modes);
}

static const struct command {
	const char *name;
	const char *options;
	enum status (*run)(const struct args *args);
} commands[] = {
	{ "list", "", run_list },
	{ "show", "j", run_show },
	{ "identify", "j", run_identify },
	{ "dts", "ce", run_dts },
	{ "check", "j", run_check },
	{ "pattern", "do", run_pattern },
};

static const struct option options[] = {
	{ "clock", required_argument, NULL, 'c' },
	{ "device", required_argument, NULL, 'd' },
	{ "edid", required_argument, NULL, 'e' },
	{ "help", no_argument, NULL, 'h' },
	{ "json", no_argument, NULL, 'j' },
	{ "output", required_argument, NULL, 'o' },
	{ }
};

/* Rounds down: a host that rounds up to its next divider must not be pushed past it. */
static u32 parse_khz(const char *mhz)
{
	char *end;
	double khz = 1000 * strtod(mhz, &end) + 0.000001;

	end += strspn(end, " ");

	return (!*end || !strcasecmp(end, "MHz")) && khz >= 1 && khz < INT_MAX ? khz : 0;
}

static enum status run(int argc, char **argv)
{
	const struct command *command = NULL;
	bool given[128] = { };
	struct args args = { };
	int letter;

	while ((letter = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		given[letter] = true;
		if (letter == 'c') {
			args.khz = parse_khz(optarg);
			if (!args.khz)
				return misuse("--clock is \"%s\", must be MHz, as in 71.1", optarg);
		} else if (letter == 'd') {
			args.device = optarg;
		} else if (letter == 'e') {
			args.edid = optarg;
		} else if (letter == 'o') {
			args.output = optarg;
		}
	}

	if (given['h'] || (optind < argc && !strcmp(argv[optind], "help"))) {
		fputs(help, stdout);
		return STATUS_OK;
	}

	if (given['?'] || optind == argc) {
		fputs(help, stderr);
		return STATUS_USAGE;
	}

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(argv[optind], commands[i].name))
			command = &commands[i];
	if (!command)
		return misuse("\"%s\" is not a command", argv[optind]);

	for (const struct option *option = options; option->name; option++)
		if (given[option->val] && !strchr(command->options, option->val))
			return misuse("%s does not take --%s", command->name, option->name);

	args.json = given['j'];
	args.words = argv + optind + 1;
	args.count = argc - optind - 1;

	return command->run(&args);
}

int main(int argc, char **argv)
{
	enum status status = run(argc, argv);

	if (fflush(stdout) || ferror(stdout))
		return complain("standard output", "%s", strerror(errno));

	return status;
}
