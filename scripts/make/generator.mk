# The generator is most of what a test computes, and its kernel is the slowest thing to compile.
KERNEL_OBJECTS := $(BUILD)/obj/server/gen/kernel/%.o
# These plan a world's rivers and find its spawn, on one thread and before any other can see it.
PLANNING_OBJECTS := $(call objects,$(addprefix server/gen/,rivers.c scenic_score.c spawn.c))
# The kernel forces all its functions inline unless it thinks that it is not being optimised. That
# makes it a little faster, and five times as slow to compile.
UNFORCED := -O2 -U__OPTIMIZE__

# All its variables are in vector registers, and tracking them takes a third of the compile.
$(KERNEL_OBJECTS): override CFLAGS := $(patsubst -g,-g1,$(CFLAGS))

ifneq ($(findstring thread,$(SANITIZE)),)
# The kernel is arithmetic on data that never changes.
$(KERNEL_OBJECTS): SANITIZER := $(UNFORCED)
$(PLANNING_OBJECTS): SANITIZER := -O2
else ifneq ($(findstring fuzzer,$(SANITIZE)),)
# No input steers the kernel, so its coverage would tell a fuzzer nothing.
$(KERNEL_OBJECTS): SANITIZER += $(UNFORCED) -fno-sanitize=fuzzer-no-link
else ifneq ($(SANITIZE),)
# Marking the scope of each inlined variable would keep them all in memory, at half the speed.
# The fuzzers' build has the marks.
$(KERNEL_OBJECTS): SANITIZER += -O2 -fno-sanitize-address-use-after-scope
endif
