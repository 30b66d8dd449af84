# make install | install-server | install-create | uninstall [PREFIX=/usr/local] [DESTDIR=]
# make deb | deb-server | deb-create: Debian packages, in build/deb.

PREFIX     ?= /usr/local
MAINTAINER ?= Farfield maintainers <root@localhost>

installed = "$(DESTDIR)$(PREFIX)/$(1)"
man_pages = $(patsubst $(BIN)/%,$(BUILD)/man/%.6,$(1))
# Usage: $(call install_template,FILE,FOLDER)
install_template = sed 's|@BINDIR@|$(PREFIX)/bin|' $(1) | \
                   install -D -m 644 /dev/stdin $(call installed,$(2)/$(notdir $(1)))

# The importer is a package of its own, so that a server need not have GDAL.
CREATE  := $(BIN)/farfield-create
SERVING := $(filter-out $(CREATE),$(SERVER_PROGRAMS))

.PHONY: install install-server install-create install-client uninstall
.PHONY: deb deb-server deb-create deb-client deb-tools

install: install-server install-create install-client

install-server: server $(call man_pages,$(SERVING))
	install -D -t $(call installed,bin) $(SERVING)
	install -D -m 644 -t $(call installed,lib/farfield) $(EXTENSION)
	install -D -m 644 -t $(call installed,share/man/man6) $(filter %.6,$^)
	install -D -m 644 -t $(call installed,share/farfield) data/server.ini scripts/read_world.py
	install -D -m 644 -t $(call installed,share/doc/farfield) docs/*.md
	install -D -m 644 -t $(call installed,share/doc/farfield/images) docs/images/*
	install -D -m 644 data/farfield.sysusers $(call installed,lib/sysusers.d/farfield.conf)
	$(call install_template,data/farfield@.service,lib/systemd/system)

install-create: $(CREATE) $(call man_pages,$(CREATE))
	install -D -t $(call installed,bin) $(CREATE)
	install -D -m 644 -t $(call installed,share/man/man6) $(filter %.6,$^)

install-client: client $(call man_pages,$(CLIENT_PROGRAMS))
	install -D -t $(call installed,bin) $(CLIENT_PROGRAMS)
	install -D -m 644 -t $(call installed,share/man/man6) $(filter %.6,$^)
	install -D -m 644 -t $(call installed,share/icons/hicolor/scalable/apps) data/farfield.svg
	$(call install_template,data/farfield.desktop,share/applications)

uninstall:
	rm -f $(foreach name,$(notdir $(SERVER_PROGRAMS) $(CLIENT_PROGRAMS)), \
	    $(call installed,bin/$(name)) $(call installed,share/man/man6/$(name).6))
	rm -rf $(foreach path,lib/farfield share/farfield share/doc/farfield \
	    lib/sysusers.d/farfield.conf lib/systemd/system/farfield@.service \
	    share/applications/farfield.desktop share/icons/hicolor/scalable/apps/farfield.svg, \
	    $(call installed,$(path)))
	DPKG_ROOT="$(DESTDIR)" data/debian/farfield-server/postrm purge

$(BUILD)/man/%.6: $(BIN)/% scripts/make-man.sh
	@mkdir -p $(@D)
	@scripts/make-man.sh $< >$@

deb: deb-server deb-create deb-client

deb-tools:
	@scripts/setup.sh deb

# Everything is built first, so that the inner makes only copy.
deb-server: server $(call man_pages,$(SERVING))
deb-create: $(CREATE) $(call man_pages,$(CREATE))
deb-client: client $(call man_pages,$(CLIENT_PROGRAMS))
deb-server: STAGE = $(BUILD)/deb/farfield-server
deb-create: STAGE = $(BUILD)/deb/farfield-create
deb-client: STAGE = $(BUILD)/deb/farfield
deb-server deb-create deb-client: deb-%: deb-tools
	@rm -rf $(STAGE)
	@$(MAKE) -s install-$* DESTDIR=$(STAGE) PREFIX=/usr
	@scripts/make-deb.sh $(STAGE) $(VERSION) '$(MAINTAINER)'
