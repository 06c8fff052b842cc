# SPDX-License-Identifier: GPL-2.0-only
# make [O=<folder>] [CROSS_COMPILE=...] [STATIC=1]
# DEP_CFLAGS and DEP_LIBS say where libdrm and libfdt are, if pkg-config cannot.

O ?= ../../build
DRIVER := ../../drivers/gpu/drm/panel

ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
PKG_CONFIG ?= $(if $(shell command -v $(CROSS_COMPILE)pkg-config),$(CROSS_COMPILE))pkg-config
DEP_CFLAGS ?= $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --silence-errors --cflags libdrm))
DEP_LIBS ?= $(or $(shell $(PKG_CONFIG) --silence-errors --libs libdrm),-ldrm) -lfdt
CFLAGS ?= -O2 -g

MAIN ?= main.c
SOURCES := $(filter-out main.c,$(wildcard *.c)) $(MAIN) \
	$(DRIVER)/panel-auo-lvds-edid.c $(DRIVER)/panel-auo-lvds-models.c

# kernel.h defines all that the driver's files use, so what they include can be empty.
STAND_INS := $(addprefix $(O)/stand-ins/,drm/drm_connector.h drm/drm_edid.h drm/drm_modes.h \
	linux/ctype.h linux/math64.h linux/minmax.h linux/of.h)

FLAGS = -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers -I. -I$(DRIVER) \
	-include kernel.h -I$(O)/stand-ins $(DEP_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(if $(STATIC),-static)

$(O)/auo-panel: $(SOURCES) $(wildcard *.h $(DRIVER)/*.h) $(STAND_INS) $(O)/auo-panel.flags
	$(CC) $(FLAGS) -o $@ $(SOURCES) $(DEP_LIBS)

$(STAND_INS):
	@mkdir -p $(@D) && touch $@

# Changes when the compiler or its flags do.
$(O)/auo-panel.flags: FORCE
	@mkdir -p $(O)
	@echo '$(CC) $(FLAGS) $(DEP_LIBS)' | cmp -s - $@ || { \
		echo 'int main(void) { return 0; }' | $(CC) $(DEP_CFLAGS) $(CPPFLAGS) $(LDFLAGS) \
			-include libfdt.h -include xf86drm.h -o $@.try -xc - -xnone $(DEP_LIBS) || { \
			echo "error: auo-panel needs libdrm and libfdt for $(CC)." \
			     "On Debian: apt install libdrm-dev libfdt-dev pkg-config," \
			     "each with :arm64 or :armhf to cross-compile" >&2; exit 1; }; \
		rm $@.try; echo '$(CC) $(FLAGS) $(DEP_LIBS)' >$@; }

.PHONY: FORCE
