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

#define ON_TIME_NS 500000000

/* Returns the path of the panel's record, or NULL after setting @error. */
static const char *find_record(const struct display *d, struct error *error)
{
	const char *device = device_of(d->panel), *dir, *path;

	if (!device || access(arena_printf("%s/driver", device), F_OK) || driver_refused(device)) {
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

/* Finds the panel on the connector. The module learns its connector when that is probed. */
static bool select_panel(const struct output *out, void *data)
{
	struct measurement *m = data;
	struct error ignored = { };
	const char *wanted;
	struct stat st;

	if (fstat(out->fd, &st))
		return false;

	wanted = arena_printf("%u %u", minor(st.st_rdev), out->connector->connector_id);
	for (m->display = m->tree->displays; m->display; m->display = m->display->next) {
		m->record = find_record(m->display, &ignored);
		if (m->record &&
		    !strcmp(text_or(find_line(m->record, "connector: ", ""), ""), wanted))
			return true;
	}

	return false;
}

/* An edge that was recorded before @start belongs to an earlier cycle. */
static void read_cycle(struct cycle *cycle, const char *record, long long start)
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

static enum status run_cycles(struct measurement *m, struct output *out, unsigned int repeat,
			      const sigset_t *signals)
{
	static const struct timespec on_time = { .tv_nsec = ON_TIME_NS };

	/* This ends any bootloader handoff, which has no sequence to measure. */
	if (!output_show_pattern(out))
		return STATUS_FAILURE;

	/* The panel stays on for a while, unless one of the blocked @signals arrives. */
	while (sigtimedwait(signals, NULL, &on_time) < 0 && m->count < repeat) {
		long long start = boottime_ns();

		if (!output_switch(out, false) || !output_switch(out, true))
			return STATUS_FAILURE;

		read_cycle(&m->cycles[m->count++], m->record, start);
	}

	if (m->count == repeat)
		return STATUS_OK;

	return print_error("measure", "interrupted after %u of %u cycles", m->count, repeat);
}

enum status measure_cycles(struct measurement *m, const char *device, unsigned int repeat)
{
	static const int stop_signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM };
	struct error error = { };
	sigset_t signals, old;
	enum status status;
	struct output out;
	int found;

	for (const struct display *d = m->tree->displays; d && !m->record; d = d->next)
		m->record = find_record(d, &error);
	if (!m->record)
		return print_error("measure", "%s", error.text);

	found = output_find(&out, device, true, select_panel, m);
	if (!found)
		print_error(device ? device : "/dev/dri",
			    "no %sconnector has a panel of panel-auo-lvds with a mode; run \"auo-panel check\"%s",
			    device ? "" : "LVDS ", device ? "" : ", or use --device");
	if (found <= 0)
		return STATUS_FAILURE;

	/* A signal takes effect only between cycles, so that the output is always restored. */
	sigemptyset(&signals);
	for (size_t i = 0; i < ARRAY_SIZE(stop_signals); i++)
		sigaddset(&signals, stop_signals[i]);
	sigprocmask(SIG_BLOCK, &signals, &old);

	m->cycles = arena_alloc(repeat * sizeof(*m->cycles));
	status = run_cycles(m, &out, repeat, &signals);
	output_close(&out);
	sigprocmask(SIG_SETMASK, &old, NULL);

	return status;
}
