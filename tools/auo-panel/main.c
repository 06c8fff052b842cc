// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel: parsing the command line and running a command. */

#include <errno.h>
#include <getopt.h>

#include "commands/commands.h"

static const struct command * const commands[] = {
	&list_command, &show_command, &identify_command, &dts_command, &overlay_command,
	&install_command, &uninstall_command, &check_command, &pattern_command, &measure_command,
	&report_command,
};

/* Each option has a member of struct options. --help, --version and a terminator follow. */
#define MAX_OPTIONS (sizeof(struct options) / sizeof(char *) + 3)

/* The values that getopt_long() returns. Entry N of option_table[] is OPT_TABLE + N. */
enum { OPT_HELP = 'h', OPT_VERSION = 256, OPT_TABLE };

struct command_line {
	struct args args;
	bool help, version;
};

static void print_help(FILE *out, const struct command *command)
{
	if (command) {
		fprintf(out, "usage: auo-panel\n%s\n", command->usage);
		print_options(out, command->id);
		if (command->notes)
			fprintf(out, "\n%s", command->notes);
		if (command->print_help)
			command->print_help(out);
		return;
	}

	fputs("usage: auo-panel COMMAND [OPTION...]\n\n", out);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		fputs(commands[i]->usage, out);
	fputs("\n\"auo-panel COMMAND --help\" lists a command's options.\n"
	      "\"auo-panel --version\" prints the version.\n"
	      "The exit status is 0 on success, 1 for a finding or an error, and 2 for a usage error.\n",
	      out);
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; name && i < ARRAY_SIZE(commands); i++)
		if (!strcmp(name, commands[i]->name))
			return commands[i];

	return NULL;
}

/* Returns false after getopt_long() has printed an error. */
static bool parse_options(int argc, char **argv, struct command_line *line)
{
	struct option longopts[MAX_OPTIONS] = {
		{ "help", no_argument, NULL, OPT_HELP },
		{ "version", no_argument, NULL, OPT_VERSION },
	};
	struct options *opts = &line->args.opts;
	static char clock[64];
	int id, count = 2;

	for_each_option(option)
		longopts[count++] = (struct option){
			option->name, option->kind == OPTION_FLAG ? no_argument : required_argument,
			NULL, OPT_TABLE + (option - option_table),
		};

	while ((id = getopt_long(argc, argv, "h", longopts, NULL)) != -1) {
		const char **value;

		if (id == '?')
			return false;

		line->help |= id == OPT_HELP;
		line->version |= id == OPT_VERSION;
		if (id < OPT_TABLE)
			continue;

		value = option_value(opts, &option_table[id - OPT_TABLE]);
		*value = text_or(optarg, "");

		/* In "--clock 74250 kHz", the unit is a separate argument. */
		if (value == &opts->clock && optind < argc && is_clock_unit(argv[optind])) {
			snprintf(clock, sizeof(clock), "%s %s", optarg, argv[optind++]);
			*value = clock;
		}
	}

	return true;
}

static enum status run_command(const struct command *command, struct args *args)
{
	const struct options *opts = &args->opts;
	struct error error = { };
	enum status status;

	for_each_option(option)
		if (*option_value(opts, option) && !(option->commands & command->id))
			return usage_error("%s does not take --%s", command->name, option->name);

	if (opts->clock) {
		args->khz = parse_khz(opts->clock);
		if (!args->khz)
			return usage_error("--clock is \"%s\", must be like 71.1 or 71100 kHz",
					   opts->clock);
	}

	if (opts->dump) {
		if (!glob_match(opts->dump, "[1-9]|[1-9][0-9]|[1-9][0-9][0-9]"))
			return usage_error("--dump is \"%s\", must be 1 to %d", opts->dump,
					   EDID_DUMP_LIMIT);
		args->dump = atoi(opts->dump);
	}

	status = request_parse(&error, &args->request, opts);
	if (status == STATUS_USAGE)
		return usage_error("%s", error.text);
	if (status)
		return print_error(command->name, "%s", error.text);

	return command->run(args);
}

static enum status run(int argc, char **argv)
{
	struct command_line line = { .args.out = stdout };
	bool valid = parse_options(argc, argv, &line);
	bool help = optind < argc && !strcmp(argv[optind], "help");
	const struct command *command = find_command(argv[MIN(optind + help, argc)]);

	if (help || line.help) {
		print_help(stdout, command);
		return STATUS_OK;
	}

	if (valid && line.version) {
		puts("auo-panel " AUO_LVDS_VERSION);
		return STATUS_OK;
	}

	if (!valid || optind == argc) {
		print_help(stderr, NULL);
		return STATUS_USAGE;
	}

	if (!command)
		return usage_error("unknown command \"%s\"", argv[optind]);

	line.args.words = argv + optind + 1;
	line.args.count = argc - optind - 1;

	return run_command(command, &line.args);
}

int main(int argc, char **argv)
{
	enum status status = run(argc, argv);

	arena_free();
	if (fflush(stdout) || ferror(stdout))
		return print_error("standard output", "%s", strerror(errno));

	return status;
}
