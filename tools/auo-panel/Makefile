# SPDX-License-Identifier: GPL-2.0-only
# make [O=<directory>] [CROSS_COMPILE=...] [STATIC=1]
# DEP_CFLAGS and DEP_LIBS say where libdrm and libfdt are, if pkg-config cannot.

O ?= ../../build
UPSTREAM := ../../drivers/gpu/drm/panel/panel-auo-lvds.c
COMMON := ../../drivers/common

ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
PKG_CONFIG ?= $(if $(shell command -v $(CROSS_COMPILE)pkg-config),$(CROSS_COMPILE))pkg-config
DEP_CFLAGS ?= $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --silence-errors --cflags libdrm))
DEP_LIBS ?= $(or $(shell $(PKG_CONFIG) --silence-errors --libs libdrm),-ldrm) -lfdt
CFLAGS ?= -O2 -g

MAIN ?= main.c
SOURCES := $(sort $(wildcard */*.c)) $(MAIN) \
	$(COMMON)/identity.c $(COMMON)/limits.c
OBJECTS := $(patsubst %.c,$(O)/objects/%.o,$(subst ../,,$(SOURCES)))
VERSION := $(shell sed -n s/^PACKAGE_VERSION=//p ../../dkms.conf | tr -d '"')

# Each object's path is its source's, from here or from above.
vpath %.c .. ../..

# common/kernel.h defines all that the driver's files use, so what they include can be empty.
STUBS := $(addprefix $(O)/stubs/,drm/drm_edid.h linux/ctype.h linux/minmax.h \
	linux/mod_devicetable.h)
# The parts of the upstream driver that need no kernel: the models' types, and their table with
# its limit check.
TYPES := $(O)/stubs/model-types.h
TABLE := $(O)/stubs/model-table.h

FLAGS = -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DAUO_LVDS_VERSION=\"$(VERSION)\" \
	-Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-I. -I$(COMMON) -I$(O)/stubs -include common/kernel.h \
	$(DEP_CFLAGS) $(CPPFLAGS) $(CFLAGS)
LINK_FLAGS = $(CFLAGS) $(LDFLAGS) $(if $(STATIC),-static)

$(O)/auo-panel: $(OBJECTS)
	$(CC) $(LINK_FLAGS) -o $@ $^ $(DEP_LIBS)

$(O)/objects/%.o: %.c $(wildcard */*.h $(COMMON)/*.h) $(TYPES) $(TABLE) \
		$(O)/auo-panel.flags | $(STUBS)
	@mkdir -p $(@D)
	$(CC) $(FLAGS) -c -o $@ $<

# This defines the header's include guard, so the header itself then adds nothing.
$(TYPES): $(UPSTREAM:.c=.h) | $(STUBS)
	sed -n -e '/^#define/p' -e '/^struct auo_lvds_\(range\|delays\|desc\) {/,/^};/p' $< >$@

$(TABLE): $(UPSTREAM) | $(STUBS)
	sed -n -e '/^static struct auo_lvds \*/q' -e '/^MODULE_/d' -e '/^static const/,$$p' $< >$@

$(STUBS):
	@mkdir -p $(@D) && touch $@

# Changes when the compiler or its flags do.
$(O)/auo-panel.flags: FORCE
	@mkdir -p $(O)
	@echo '$(CC) $(FLAGS) $(LINK_FLAGS) $(DEP_LIBS)' | cmp -s - $@ || { \
		echo 'int main(void) { return 0; }' | $(CC) $(DEP_CFLAGS) $(CPPFLAGS) $(LDFLAGS) \
			-include libfdt.h -include xf86drm.h -o $@.try -xc - -xnone $(DEP_LIBS) || { \
			echo "error: auo-panel needs libdrm and libfdt for $(CC)." \
			     "On Debian: apt install libdrm-dev libfdt-dev pkg-config," \
			     "each with :arm64 or :armhf to cross-compile" >&2; exit 1; }; \
		rm $@.try; echo '$(CC) $(FLAGS) $(LINK_FLAGS) $(DEP_LIBS)' >$@; }

.PHONY: FORCE
