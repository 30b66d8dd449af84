# The generator's kernel is arithmetic on data that never changes. Instrumented or unoptimised it
# takes most of a sanitizer run, so it is always optimised there, and TSan leaves it alone.
ifneq ($(SANITIZE),)
$(BUILD)/obj/server/gen/kernel/%.o: SANITIZER := $(if $(findstring thread,$(SANITIZE)),,$(SANITIZER)) -O2
endif
