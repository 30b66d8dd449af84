# make bench [SECTIONS='join reach']: docs/performance.md describes the sections.

.PHONY: bench

bench:
	@scripts/setup.sh bench
	@scripts/unpack-minetest-server.sh $(BUILD)/minetest-server
	@$(MAKE) all $(TOOLS)
	@BUILD=$(BUILD) /usr/bin/python3 scripts/bench/main.py $(SECTIONS)
