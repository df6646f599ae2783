# Builds the core as libtermkey, with no Node: make -C native install PREFIX=DIR
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCDIR ?= $(PREFIX)/include
BUILD ?= build
CFLAGS ?= -O2
OBJCOPY ?= objcopy

CORE := $(wildcard keys/*.c decode/*.c terminfo/*.c)
SOURCES := $(CORE) os/posix/clock.c os/posix/descriptor.c os/posix/settings.c os/posix/speed.c $(wildcard capi/*.c)
HEADERS := $(wildcard */*.h */*/*.h */*.def)
BASE_FLAGS := -std=c11 -D_GNU_SOURCE -D_DARWIN_C_SOURCE -Wall -Wextra
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)

ifeq ($(shell uname -s),Darwin)
SHARED := libtermkey.1.dylib
LINK_NAME := libtermkey.dylib
SHARED_FLAGS := -dynamiclib -install_name "$(LIBDIR)/$(SHARED)"
LOCALIZE := true # there, ld -r already makes hidden symbols local
else
SHARED := libtermkey.so.1
LINK_NAME := libtermkey.so
SHARED_FLAGS := -shared -Wl,-soname,$(SHARED) -Wl,-Bsymbolic-functions
LOCALIZE := $(OBJCOPY) --localize-hidden
endif

all: $(BUILD)/$(SHARED) $(BUILD)/libtermkey.a

$(BUILD)/%.o: %.c $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(BASE_FLAGS) -fPIC -fvisibility=hidden $(CPPFLAGS) $(CFLAGS) -c $< -o $@

$(BUILD)/$(SHARED): $(OBJECTS)
	$(CC) $(SHARED_FLAGS) $(CFLAGS) $(LDFLAGS) $^ -o $@

# One object with its inner names made local, so that none can clash with a program's own.
$(BUILD)/libtermkey.a: $(OBJECTS)
	$(CC) -r -nostdlib $^ -o $(BUILD)/termkey.o
	$(LOCALIZE) $(BUILD)/termkey.o
	rm -f $@
	$(AR) rcs $@ $(BUILD)/termkey.o

install: all
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(INCDIR)"
	install -m 755 $(BUILD)/$(SHARED) "$(DESTDIR)$(LIBDIR)"
	ln -sf $(SHARED) "$(DESTDIR)$(LIBDIR)/$(LINK_NAME)"
	install -m 644 $(BUILD)/libtermkey.a "$(DESTDIR)$(LIBDIR)"
	install -m 644 capi/termkey.h "$(DESTDIR)$(INCDIR)"
	sed -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCDIR@|$(INCDIR)|' capi/termkey.pc.in \
		>"$(DESTDIR)$(LIBDIR)/pkgconfig/termkey.pc"

clean:
	rm -rf $(BUILD)

.PHONY: all install clean
