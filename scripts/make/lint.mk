.PHONY: lint lint-flags

lint:
	@scripts/lint.sh

# For scripts/lint.sh: compiler flags under which any source file parses.
lint-flags: $(GLAD)/src/gl.c
	@printf '%s\n' $(LANGUAGE) $(call package_flags,$(TEST_PACKAGES) gdal) $(CLIENT_FLAGS) \
	    $(VERSION_FLAG) -DTEST_BUILD_DIR='"$(BUILD)"' -DTEST_SOURCE_DIR='"."' >$(BUILD)/lint-flags
