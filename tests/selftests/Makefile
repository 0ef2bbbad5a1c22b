# SPDX-License-Identifier: GPL-2.0
#
# make -C tests/selftests [CROSS_COMPILE=PREFIX OUT=DIR] [NAME...]
#
# Each */*_test.c becomes a program in OUT. They are static, so that they can be
# copied to any board, and start quickly in User-Mode Linux. The other files of
# chips/ are the table of controllers, which each program gets with lib/.

top := $(abspath ../..)
OUT ?= $(top)/build/selftests
override OUT := $(abspath $(OUT))
linux := $(shell $(top)/scripts/lib/kernel source)
$(if $(linux),,$(error there is no kernel source))

CC := $(CROSS_COMPILE)gcc
CFLAGS ?= -O2 -g
flags := -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	 -Wno-sign-compare -Werror -MMD -MP -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D__user= \
	 -I. -I$(OUT)/include -isystem $(linux)/tools/testing/selftests

sources := $(wildcard */*_test.c)
programs := $(basename $(notdir $(sources)))
tools := $(basename $(notdir $(wildcard tools/*.c)))
library := $(patsubst %.c,$(OUT)/%.o,$(filter-out $(sources),$(wildcard lib/*.c lib/*/*.c chips/*.c)))
dtc := $(linux)/scripts/dtc
dtc_objects := $(patsubst %,$(OUT)/dtc/%.o,data flattree fstree livetree treesource util \
	       dtc-lexer.lex dtc-parser.tab)
library += $(dtc_objects)
boards := $(patsubst ../boards/%,$(OUT)/boards/%,$(wildcard ../boards/*.dts*))

.PHONY: all $(programs) $(tools)
vpath %_test.c $(sort $(dir $(sources)))
.SECONDARY:
.DELETE_ON_ERROR:

all: $(programs) $(tools)

$(programs) $(tools): %: $(OUT)/% $(boards)

$(programs:%=$(OUT)/%): $(OUT)/%: $(OUT)/%.o $(library)
	$(CC) -static -o $@ $^ -lm

$(tools:%=$(OUT)/%): $(OUT)/%: $(OUT)/tools/%.o $(library)
	$(CC) -static -o $@ $^ -lm

$(OUT)/%.o: %.c | $(OUT)/include/drm
	@mkdir -p $(@D)
	$(CC) $(flags) $(CFLAGS) -c -o $@ $<

# See lib/dtc.c.
$(OUT)/lib/dtc.o $(dtc_objects): flags := -w -DNO_YAML -I$(dtc) -I$(dtc)/libfdt -I$(OUT)/dtc
$(OUT)/dtc/%.o: $(dtc)/%.c | $(OUT)/dtc/dtc-parser.tab.c
	$(CC) $(flags) -O1 -c -o $@ $<
$(OUT)/dtc/%.o: $(OUT)/dtc/%.c
	$(CC) $(flags) -O1 -c -o $@ $<
$(OUT)/dtc/dtc-lexer.lex.c: $(dtc)/dtc-lexer.l $(OUT)/dtc/dtc-parser.tab.c
	flex -o $@ $<
$(OUT)/dtc/dtc-parser.tab.c: $(dtc)/dtc-parser.y
	@mkdir -p $(@D)
	bash -c '. $(top)/scripts/lib/base.sh && need flex bison'
	bison -d -o $@ $<

# The benchmark is built on the same library.
.PHONY: bench
vpath %.c ../bench
bench: $(OUT)/bench $(boards)
$(OUT)/bench: $(OUT)/traffic.o $(OUT)/play.o $(OUT)/scenes.o $(library)
	$(CC) -static -o $@ $^ -lm
$(OUT)/race_test: $(patsubst %.c,$(OUT)/%.o,$(filter-out $(sources),$(wildcard race/*.c)))
$(OUT)/speed_test: $(OUT)/play.o $(OUT)/scenes.o

# The C library's kernel headers lack DRM's, and the rest of uapi/ would hide them.
$(OUT)/include/drm:
	@mkdir -p $(@D)
	ln -sfn $(linux)/include/uapi/drm $@

# With cpp done here, a variant of a board needs only dtc.
$(OUT)/boards/%: ../boards/% $(wildcard ../boards/*.dtsi)
	@mkdir -p $(@D)
	cpp -nostdinc -undef -P -x assembler-with-cpp -I../boards \
		$(if $(filter %.dtsi,$<),-imacros ../boards/board.dtsi) -o $@ $<

overlays_test: $(OUT)/overlays
$(OUT)/overlays: $(wildcard ../../overlays/* ../dt/*.py ../release/*/*.dtbo)
	rm -rf $@ $@.new
	$(top)/scripts/overlays $@.new/today
	cp -r ../release/*/ $@.new
	mkdir $@.new/run-time
	python3 -B ../dt/run_time.py $@.new/today $@.new/run-time
	mv $@.new $@

-include $(wildcard $(OUT)/*.d $(OUT)/*/*.d $(OUT)/lib/*/*.d)
