// SPDX-License-Identifier: GPL-2.0-only
/* Turning the panel off and on, and reading the module's record after each cycle. */

#include <errno.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <time.h>
#include <unistd.h>

#include "check/check.h"
#include "display/output.h"
#include "measure/measure.h"

#define ON_TIME_US 500000

/**
 * struct candidates - The panels that the device tree has for panel-auo-lvds
 * @displays: The panels
 * @records: For each panel, the path of its record, or NULL if the panel has none
 * @count: The number of @displays
 * @selected: The index of the panel on the selected connector
 */
struct candidates {
	const struct display *displays;
	const char *records[TREE_COUNT_LIMIT];
	int count;
	int selected;
};

static const int stop_signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM };

/* Returns the path of the panel's record, or NULL after setting @error. */
static const char *find_record(const struct display *d, struct error *error)
{
	const char *device = device_of(d->panel), *dir, *path;

	if (!device || access(arena_printf("%s/driver", device), F_OK) ||
	    find_line(arena_printf("%s/refused", device), "1", "")) {
		error_set(error,
			  "panel-auo-lvds does not drive the panel at %s; \"auo-panel check\" says why",
			  node_path(d->panel));
		return NULL;
	}

	dir = arena_printf(PANEL_DEBUGFS "%s", base_name(device));
	path = arena_printf("%s/sequence", dir);
	if (!access(path, R_OK))
		return path;

	if (errno == EACCES)
		error_set(error, "only root may read %s; try sudo", path);
	else if (!access(dir, F_OK))
		error_set(error,
			  "the loaded panel-auo-lvds is older than this command, and records no times; reboot to load the new module");
	else
		error_set(error,
			  "%s does not exist. Run \"mount -t debugfs none /sys/kernel/debug\". The kernel needs CONFIG_DEBUG_FS, and the panel must be bound to the out-of-tree panel-auo-lvds",
			  dir);

	return NULL;
}

/* The module learns its connector when the connector is probed. */
static bool has_our_panel(const struct output *out, void *data)
{
	struct candidates *c = data;
	const char *wanted;
	struct stat st;

	if (fstat(out->fd, &st))
		return false;

	wanted = arena_printf("%u %u", minor(st.st_rdev), out->connector->connector_id);
	for (c->selected = 0; c->selected < c->count; c->selected++) {
		const char *path = c->records[c->selected];

		if (path && !strcmp(find_line(path, "connector: ", "") ?: "", wanted))
			return true;
	}

	return false;
}

/* Returns 1 with @out open, 0 if the device has no panel of ours, or -1 after printing an error. */
static int try_device(struct output *out, const char *device, struct candidates *c)
{
	int found;

	if (!output_open(out, device))
		return -1;

	found = out->res && !output_is_master(out) ? -1 : output_select(out, has_our_panel, c);
	if (found < 1)
		output_close(out);

	return found;
}

static bool open_output(struct output *out, const char *device, struct candidates *c)
{
	glob_t connectors;
	int found = 0;

	if (device) {
		found = try_device(out, device, c);
	} else if (find_lvds_connectors(&connectors)) {
		for (size_t i = 0; i < connectors.gl_pathc && !found; i++)
			found = try_device(out, connector_device(connectors.gl_pathv[i]), c);
		globfree(&connectors);
	}

	if (!found)
		print_error(device ?: "/dev/dri",
			    "no %sconnector has a panel of panel-auo-lvds with a mode; run \"auo-panel check\"%s",
			    device ? "" : "LVDS ", device ? "" : ", or use --device");

	return found > 0;
}

/* An edge that was recorded before @start belongs to an earlier cycle. */
static void read_cycle(struct cycle *cycle, const struct display *d, const char *record,
		       long long start)
{
	static const char * const names[AUO_LVDS_NUM_EDGES] = AUO_LVDS_EDGE_NAMES;

	for (int i = 0; i < AUO_LVDS_NUM_EDGES; i++) {
		const char *text = find_line(record, arena_printf("%s: ", names[i]), "");
		struct bounds *edge = &cycle->edges[i];

		if (!text || sscanf(text, "%lld %lld", &edge->low, &edge->high) != 2 ||
		    edge->low < start)
			*edge = (struct bounds){ };
	}
}

static long long boottime_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_BOOTTIME, &now);

	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

/* Keeps the panel on for a while. Returns false if one of the blocked @signals arrives. */
static bool keep_on(const sigset_t *signals)
{
	struct timespec timeout = { .tv_nsec = 1000L * ON_TIME_US };

	return sigtimedwait(signals, NULL, &timeout) < 0;
}

static enum status run_cycles(struct measurement *m, struct output *out, const char *record,
			      unsigned int repeat, const sigset_t *signals)
{
	/* This ends any bootloader handoff, which has no sequence to measure. */
	if (!output_prepare(out) || !output_switch(out, true))
		return STATUS_FAILURE;

	while (keep_on(signals) && m->count < repeat) {
		long long start = boottime_ns();

		if (!output_switch(out, false) || !output_switch(out, true))
			return STATUS_FAILURE;

		read_cycle(&m->cycles[m->count++], m->display, record, start);
	}

	if (m->count == repeat)
		return STATUS_OK;

	return print_error("measure", "interrupted after %u of %u cycles", m->count, repeat);
}

enum status measure_cycles(struct measurement *m, const struct display *displays, int count,
			   const char *device, unsigned int repeat)
{
	struct candidates c = { .displays = displays, .count = count };
	struct error error = { };
	bool has_record = false;
	sigset_t signals, old;
	enum status status;
	struct output out;

	for (int i = 0; i < count; i++) {
		c.records[i] = find_record(&displays[i], &error);
		has_record |= !!c.records[i];
	}
	if (!has_record)
		return print_error("measure", "%s", error.text);
	if (!open_output(&out, device, &c))
		return STATUS_FAILURE;

	/* A signal takes effect only between cycles, so that the output is always restored. */
	sigemptyset(&signals);
	for (size_t i = 0; i < ARRAY_SIZE(stop_signals); i++)
		sigaddset(&signals, stop_signals[i]);
	sigprocmask(SIG_BLOCK, &signals, &old);

	m->display = &displays[c.selected];
	m->cycles = arena_alloc(repeat * sizeof(*m->cycles));
	status = run_cycles(m, &out, c.records[c.selected], repeat, &signals);
	output_close(&out);
	sigprocmask(SIG_SETMASK, &old, NULL);

	return status;
}
