# SPDX-License-Identifier: GPL-2.0-only
# make [O=<directory>] [CROSS_COMPILE=...] [STATIC=1]
# DEP_CFLAGS and DEP_LIBS say where the libraries are, if pkg-config cannot.

O ?= ../../build
MODELS := ../../drivers/gpu/drm/panel
COMMON := ../../drivers/common

ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
PKG_CONFIG ?= $(if $(shell command -v $(CROSS_COMPILE)pkg-config),$(CROSS_COMPILE))pkg-config
pkg_config = $(shell $(PKG_CONFIG) --silence-errors $(1) libdrm libpng zlib json-c)
DEP_CFLAGS ?= $(patsubst -I%,-isystem %,$(call pkg_config,--cflags))
DEP_LIBS ?= $(or $(call pkg_config,--libs $(if $(STATIC),--static)),-ldrm -lpng -lz -ljson-c -lm) -lfdt
CFLAGS ?= -O2 -g

MAIN ?= main.c
SOURCES := $(sort $(wildcard */*.c)) $(MAIN) \
	$(wildcard $(COMMON)/*.c) $(MODELS)/panel-auo-lvds-limits.c $(MODELS)/panel-auo-lvds-models.c
OBJECTS := $(patsubst %.c,$(O)/objects/%.o,$(subst ../,,$(SOURCES)))
HEADERS := $(wildcard */*.h $(COMMON)/*.h $(MODELS)/*.h ../../dts/*/*.h)
VERSION := $(shell sed -n s/^PACKAGE_VERSION=//p ../../dkms.conf | tr -d '"')

# Each object's path is its source's, from here or from above.
vpath %.c .. ../..

# common/kernel.h defines all that the driver's files use, so what they include can be empty.
STUBS := $(addprefix $(O)/stubs/,drm/drm_edid.h drm/drm_modes.h linux/ctype.h linux/math64.h \
	linux/minmax.h linux/mod_devicetable.h linux/module.h linux/of.h)

FLAGS = -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DAUO_LVDS_VERSION=\"$(VERSION)\" \
	-Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-I. -I$(COMMON) -I$(O)/stubs -include common/kernel.h \
	$(DEP_CFLAGS) $(CPPFLAGS) $(CFLAGS)
LINK_FLAGS = $(CFLAGS) $(LDFLAGS) $(if $(STATIC),-static)

$(O)/auo-panel: $(OBJECTS)
	$(CC) $(LINK_FLAGS) -o $@ $^ $(DEP_LIBS)

$(O)/objects/%.o: %.c $(HEADERS) $(O)/auo-panel.flags | $(STUBS)
	@mkdir -p $(@D)
	$(CC) $(FLAGS) -c -o $@ $<

$(STUBS):
	@mkdir -p $(@D) && touch $@

# Changes when the compiler or its flags do.
$(O)/auo-panel.flags: FORCE
	@mkdir -p $(O)
	@echo '$(CC) $(FLAGS) $(LINK_FLAGS) $(DEP_LIBS)' | cmp -s - $@ || { \
		echo 'int main(void) { return 0; }' | $(CC) $(DEP_CFLAGS) $(CPPFLAGS) $(LDFLAGS) \
			$(addprefix -include ,libfdt.h xf86drm.h png.h zlib.h json-c/json.h) \
			-o $@.try -xc - -xnone $(DEP_LIBS) || { \
			echo "error: auo-panel needs libdrm, libfdt, libpng, zlib and json-c for $(CC)." \
			     "On Debian: apt install libdrm-dev libfdt-dev libpng-dev zlib1g-dev" \
			     "libjson-c-dev pkg-config," \
			     "each with :arm64 or :armhf to cross-compile" >&2; exit 1; }; \
		rm $@.try; echo '$(CC) $(FLAGS) $(LINK_FLAGS) $(DEP_LIBS)' >$@; }

.PHONY: FORCE
