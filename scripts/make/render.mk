# That test counts the allocations of our own code.
$(BUILD)/tests/client/render/test_steady: override LDFLAGS += \
    -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=reallocarray
