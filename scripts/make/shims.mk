# Libraries that tests preload into the programs, to change what the system tells them.
SHIMS := $(patsubst %.c,$(BUILD)/%.so,$(wildcard tests/shims/*.c))

$(TESTS): | $(SHIMS)

$(BUILD)/tests/shims/%.so: tests/shims/%.c
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CFLAGS) -fPIC -shared -o $@ $< -ldl
