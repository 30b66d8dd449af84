# The SQLite extension. Other programs load it, so it is never built with a sanitizer.
EXTENSION := $(BUILD)/lib/voxel_edits.so
EXTENSION_SOURCES := server/extension/main.c server/store/overrides.c \
                     $(addprefix common/,bytes.c log.c material.c memory.c text.c)

server: $(EXTENSION)

$(EXTENSION): $(EXTENSION_SOURCES) server/store/overrides.h $(wildcard common/*.h)
	@mkdir -p $(@D)
	@echo "  LINK $@"
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(call package_flags,sqlite3 libzstd) \
	    -fPIC -fvisibility=hidden -shared $(LDFLAGS) -Wl,--no-undefined -o $@ \
	    $(EXTENSION_SOURCES) $(shell pkg-config --libs libzstd) -lm
