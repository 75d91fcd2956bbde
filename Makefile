# A front for meson. On Debian 12, each target first installs the packages that it lacks.

PREFIX ?= /usr/local

.PHONY: all demo install test lint ttl bench fuzz clean
.NOTPARALLEL:

# Configures FOLDER with OPTIONS, unless it already has those.
configure = [ -f $(1)/build.ninja ] && [ "$$(cat $(1)/options 2>/dev/null)" = "$(2)" ] || { \
	meson setup $$([ -f $(1)/build.ninja ] && echo --reconfigure) $(1) $(2) && echo "$(2)" >$(1)/options; }

whole = --prefix=$(PREFIX) -Dcommand=enabled -Dpedal=enabled
playing = $(whole) -Dtests=disabled -Dwerror=false
checking = $(whole) -Dtests=enabled -Dwerror=true
sanitised = -Dpedal=disabled -Dtests=enabled -Db_sanitize=address,undefined -Db_lundef=false -Doptimization=1 -Ddebug=true

all:
	@scripts/need.sh build
	@$(call configure,build,$(playing))
	meson compile -C build

demo: all
	@scripts/need.sh demo
	@build/tools/demo/demo build/demo $(if $(INPUT),"$$INPUT")

install: all
	meson install -C build

test:
	@scripts/need.sh build demo test
	@$(call configure,build,$(checking))
	@$(call configure,build/sanitised,$(sanitised))
	meson compile -C build
	meson compile -C build/sanitised
	@scripts/test.sh build build/sanitised

lint:
	@scripts/need.sh build demo test lint
	@$(call configure,build,$(checking))
	scripts/lint.sh build

ttl: all
	build/tools/ttl/write-ttl write .
	meson setup --reconfigure build
	meson compile -C build

bench:
	@scripts/need.sh build demo test bench
	@$(call configure,build,$(checking))
	meson compile -C build
	build/tests/bench/bench $(EFFECT)

fuzz:
	@scripts/need.sh build demo test fuzz
	@$(call configure,build,$(checking))
	meson compile -C build fuzz

clean:
	rm -rf build
