# make fuzz [FUZZ_SECONDS=60] [FUZZ_TARGETS='codec vox']: runs each tests/fuzz/fuzz_NAME.c.
# Corpora, logs and failing inputs stay in build/fuzz/runs/NAME.

FUZZ_SECONDS ?= 60
FUZZ_TARGETS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_BUILD   := build/fuzz
FUZZERS      := $(FUZZ_TARGETS:%=$(FUZZ_BUILD)/fuzzers/%)

.PHONY: fuzz

fuzz:
	@scripts/setup.sh fuzz
	@$(MAKE) BUILD=$(FUZZ_BUILD) CC=clang CFLAGS='-O1 -g1' \
	    SANITIZE=address,undefined,fuzzer-no-link $(FUZZERS)
	@scripts/run-fuzzers.sh $(FUZZ_SECONDS) $(FUZZ_BUILD)/runs $(FUZZERS)

$(BUILD)/lib/libcore.a: $(call objects,$(call sources,client/core))

$(BUILD)/fuzzers/%: $(call objects,tests/fuzz/fuzz_%.c tests/fuzz/driver.c tests/support/schematics.c tests/support/regions.c) \
                    $(SERVER_LIB) $(BUILD)/lib/libcore.a $(BASE_LIB)
	@mkdir -p $(@D)
	@echo "  LINK $@"
	@$(LINK) -fsanitize=fuzzer -o $@ $^ $(call package_libs,$(SERVER_PACKAGES))
