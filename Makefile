# Sources are found by folder, so a new file needs no line here. A main.c is a program.
# Another configuration builds beside the default one:
#   make BUILD=build/asan SANITIZE=address,undefined
# WERROR=1 makes warnings errors, as they are in CI. A newer compiler's must not stop anybody's build.

BUILD    ?= build
CFLAGS   ?= -O2 -g
SANITIZE ?=
WERROR   ?= $(CI)
VERSION  := 1.1.0

MAKEFLAGS += --no-builtin-rules --no-print-directory
ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS))$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell nproc)
endif

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wformat=2 \
            -Wstrict-prototypes -Wmissing-prototypes -Wundef -Wvla
WARNINGS += $(if $(filter-out 0 false,$(WERROR)),-Werror)
# Our integer constants are enumerators, and clang would object to each in a sum with a float.
WARNINGS += $(if $(findstring clang,$(shell $(CC) --version)),-Wno-enum-float-conversion)
# The generator and the movement function must round alike everywhere: no fused multiply-add.
LANGUAGE := -std=c17 -D_GNU_SOURCE -I. -pthread -ffp-contract=off -fno-math-errno
SANITIZER := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer)

BASE_PACKAGES   := libenet libsodium libzstd libxxhash inih
SERVER_PACKAGES := sqlite3 libpng libmicrohttpd zlib liblz4
CLIENT_PACKAGES := sdl2 libpng freetype2 harfbuzz fribidi fontconfig icu-uc
TEST_PACKAGES   := check $(SERVER_PACKAGES) $(CLIENT_PACKAGES)
package_flags = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(1)))
package_libs  = $(shell pkg-config --libs $(1) $(BASE_PACKAGES)) -lm -ldl

sources = $(sort $(shell find $(1) -name '*.c' ! -name main.c ! -path '*gdal/*' 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
COMPILE = $(CC) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LANGUAGE) $(SANITIZER) $(PACKAGE_FLAGS)
LINK    = $(CC) -pthread $(CFLAGS) $(SANITIZER) $(LDFLAGS) -Wl,--as-needed

BIN        := $(BUILD)/bin
BASE_LIB   := $(BUILD)/lib/libbase.a
SERVER_LIB := $(BUILD)/lib/libserver.a
CLIENT_LIB := $(BUILD)/lib/libclient.a
TEST_LIB   := $(BUILD)/lib/libsupport.a
GLAD       := $(BUILD)/generated/glad
ASSETS     := $(sort $(shell find shaders data/paths -type f 2>/dev/null))
FONT       ?= /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf

# A build that opens no window may name fewer.
CLIENT_FOLDERS ?= client

SERVER_PROGRAMS := $(BIN)/farfield-server $(BIN)/farfield-save $(BIN)/farfield-create
CLIENT_PROGRAMS := $(BIN)/farfield $(BIN)/farfield-bot
TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(shell find tests -name 'test_*.c')))
TOOLS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/tools/*.c))

.PHONY: all server client run test test-programs clean
.SECONDARY:
.DELETE_ON_ERROR:

all: server client
server: $(SERVER_PROGRAMS)
client: $(CLIENT_PROGRAMS)

run:
	@scripts/setup.sh run
	@$(MAKE) all
	@scripts/run.sh $(BIN)

test:
	@scripts/setup.sh test
	@$(MAKE) test-programs
	@scripts/run-tests.sh $(TESTS)

test-programs: all $(TESTS) $(TOOLS)

clean:
	rm -rf $(BUILD)

$(BASE_LIB): $(call objects,$(call sources,common proto))
$(SERVER_LIB): $(call objects,$(call sources,server))
$(CLIENT_LIB): $(call objects,$(call sources,$(CLIENT_FOLDERS))) $(GLAD)/glad.o $(BUILD)/generated/assets.o
$(TEST_LIB): $(call objects,$(call sources,tests/support))
$(BUILD)/lib/%.a:
	@mkdir -p $(@D)
	@rm -f $@ && $(AR) qcsT $@ $^

$(BIN)/farfield-server: $(call objects,server/main.c) $(SERVER_LIB) $(BASE_LIB)
$(BIN)/farfield-save: $(call objects,server/savetool/main.c) $(SERVER_LIB) $(BASE_LIB)
$(BIN)/farfield-create: $(call objects,server/create/main.c) $(SERVER_LIB) $(BASE_LIB)
$(BIN)/farfield: $(call objects,client/main.c) $(CLIENT_LIB) $(BASE_LIB)
$(BIN)/farfield-bot: $(call objects,client/bot/main.c) $(CLIENT_LIB) $(BASE_LIB)
$(SERVER_PROGRAMS): PACKAGES = $(SERVER_PACKAGES)
# glibc's allocator takes a tenth of a crowded server's main thread, and jemalloc a third as much.
# A sanitizer has its own allocator.
$(BIN)/farfield-server: PACKAGES += $(if $(SANITIZE),,$(shell pkg-config --exists jemalloc && echo jemalloc))
$(CLIENT_PROGRAMS): PACKAGES = $(CLIENT_PACKAGES)
$(SERVER_PROGRAMS) $(CLIENT_PROGRAMS):
	@mkdir -p $(@D)
	@echo "  LINK $@"
	@$(LINK) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(call package_libs,$(PACKAGES))

# There are many of these, and gold links one in half the time.
FAST_LINKER := $(shell $(CC) -fuse-ld=gold -Wl,--version >/dev/null 2>&1 && echo -fuse-ld=gold)
$(TESTS) $(TOOLS): $(BUILD)/%: $(BUILD)/obj/%.o $(TEST_LIB) $(SERVER_LIB) $(CLIENT_LIB) $(BASE_LIB)
	@mkdir -p $(@D)
	@$(LINK) $(FAST_LINKER) -o $@ $^ $(call package_libs,$(TEST_PACKAGES))

# SDL's header would bring in every vector intrinsic, which takes longer to parse than most files.
CLIENT_FLAGS := -isystem $(GLAD)/include -DSDL_DISABLE_IMMINTRIN_H
$(BUILD)/obj/server/%.o: PACKAGE_FLAGS = $(call package_flags,$(SERVER_PACKAGES))
$(BUILD)/obj/client/%.o: PACKAGE_FLAGS = $(call package_flags,$(CLIENT_PACKAGES)) $(CLIENT_FLAGS)
$(BUILD)/obj/tests/%.o: PACKAGE_FLAGS = $(call package_flags,$(TEST_PACKAGES)) $(CLIENT_FLAGS) \
                                        -DTEST_BUILD_DIR='"$(abspath $(BUILD))"' -DTEST_SOURCE_DIR='"$(CURDIR)"'
$(call objects,$(shell find client tests -name '*.c')): | $(GLAD)/src/gl.c
# Only the files that print the version are told it, so a new one recompiles nothing else.
VERSION_FLAG := -DFARFIELD_VERSION='"$(VERSION)"'
VERSIONED    := $(call objects,common/cli.c server/commands/group_server.c)
$(VERSIONED): LANGUAGE += $(VERSION_FLAG)
$(VERSIONED): Makefile
$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC   $<"
	@$(COMPILE) -MMD -MP -c -o $@ $<

$(GLAD)/src/gl.c:
	@echo "  GLAD $@"
	@/usr/bin/python3 -m glad --quiet --reproducible --api gl:core=4.5 \
	    --extensions GL_EXT_texture_filter_anisotropic --out-path $(GLAD) c
$(GLAD)/glad.o: $(GLAD)/src/gl.c
	@$(CC) $(CFLAGS) -I$(GLAD)/include -c -o $@ $<

$(BUILD)/generated/assets.o: scripts/embed.sh client/assets/assets.h $(ASSETS) $(FONT)
	@mkdir -p $(@D)
	@scripts/embed.sh $(ASSETS) font.ttf=$(FONT) | $(CC) -I. -x c -c -o $@ -

-include $(wildcard scripts/make/*.mk)
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
