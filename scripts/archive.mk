# Installs apzexplorer from its unpacked archive: sudo make install, or make install PREFIX="$HOME/.local".
PREFIX ?= /usr/local

ID := org.apzexplorer.apzexplorer
FROM := $(if $(wildcard usr/local),usr/local,usr)
TO := $(DESTDIR)$(PREFIX)

.PHONY: help install uninstall

help:
	@head -n 1 Makefile

install:
	install -Dm755 $(FROM)/bin/apzexplorer "$(TO)/bin/apzexplorer"
	install -Dm644 $(FROM)/share/pixmaps/$(ID).png "$(TO)/share/icons/hicolor/256x256/apps/$(ID).png"
	install -Dm644 NOTICES.txt "$(TO)/share/doc/apzexplorer/NOTICES.txt"
	install -d "$(TO)/share/applications"
	sed 's|^Exec=apzexplorer|Exec="$(PREFIX)/bin/apzexplorer"|' $(FROM)/share/applications/$(ID).desktop >"$(TO)/share/applications/$(ID).desktop"
	@echo "Installed $(TO)/bin/apzexplorer"

uninstall:
	rm -f "$(TO)/bin/apzexplorer" "$(TO)/share/icons/hicolor/256x256/apps/$(ID).png" \
		"$(TO)/share/doc/apzexplorer/NOTICES.txt" "$(TO)/share/applications/$(ID).desktop"
