# Checks of the C and C++: lint, format, fuzz and races. They need clang and mingw.
ROOT := ../..
NATIVE := $(ROOT)/native
BUILD := build
# For each fuzz target.
SECONDS ?= 600

RECORDS := $(NATIVE)/os/windows/records.c
WINDOWS_FILES := $(wildcard $(NATIVE)/os/windows/*.c $(ROOT)/test/package/*.c)
C_FILES := $(RECORDS) $(filter-out $(WINDOWS_FILES), \
	$(wildcard $(NATIVE)/*/*.c $(NATIVE)/os/posix/*.c $(ROOT)/test/*/*.c $(ROOT)/bench/*.c))
CXX_FILES := $(wildcard $(NATIVE)/binding/*.cc)
HEADERS := $(wildcard $(NATIVE)/*/*.h $(NATIVE)/os/*/*.h *.h)
CORE := $(wildcard $(NATIVE)/keys/*.c $(NATIVE)/decode/*.c $(NATIVE)/terminfo/*.c)
READING := $(wildcard $(NATIVE)/os/posix/*.c $(NATIVE)/terminal/*.c $(NATIVE)/input/*.c)
DEPENDENCIES := $(wildcard $(NATIVE)/*/*) $(READING) $(RECORDS) $(HEADERS)
STRICT := -D_GNU_SOURCE -Wall -Wextra -Werror -I$(NATIVE) -I$(NATIVE)/capi
NODE_HEADERS = $(shell node -p "path.join(process.execPath, '../../include/node')")
BINDING = -std=c++17 -DNAPI_VERSION=8 -DNAPI_DISABLE_CPP_EXCEPTIONS \
	-isystem $(NODE_HEADERS) -isystem $(ROOT)/node_modules/node-addon-api
# Those of scripts/prebuild are compiled, as strictly, when the prebuilds are made.
FORMATTED := $(C_FILES) $(WINDOWS_FILES) $(CXX_FILES) $(HEADERS) $(wildcard $(ROOT)/scripts/*/*.c*)
TARGETS := decoder notation terminfo records

# Optimised, as some warnings come only from the optimiser.
lint:
	clang-format --dry-run -Werror $(FORMATTED)
	for file in $(C_FILES); do for cc in gcc clang; do \
		$$cc -std=c11 $(STRICT) -O2 -c $$file -o /dev/null || exit 1; done; done
	for file in $(WINDOWS_FILES); do \
		x86_64-w64-mingw32-gcc -std=c11 $(STRICT) -O2 -S $$file -o /dev/null || exit 1; done
	gcc -std=c11 $(STRICT) -DTK_USE_SELECT -O2 -c $(NATIVE)/os/posix/descriptor.c -o /dev/null
	for file in $(CXX_FILES); do g++ $(BINDING) $(STRICT) -O2 -c $$file -o /dev/null || exit 1; done

format:
	clang-format -i $(FORMATTED)

$(BUILD)/fuzz_%: fuzz_%.c $(DEPENDENCIES)
	@mkdir -p $(BUILD)
	clang -std=c11 $(STRICT) -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
		$< $(CORE) $(RECORDS) -o $@

fuzz: $(TARGETS:%=fuzz-%)

fuzz-terminfo: SEEDS := /lib/terminfo/x /lib/terminfo/v
fuzz-%: $(BUILD)/fuzz_%
	@mkdir -p $(BUILD)/corpus/$*
	$< -max_total_time=$(SECONDS) -max_len=4096 -timeout=10 -dict=words.dict -verbosity=0 \
		-print_funcs=0 -print_final_stats=1 -artifact_prefix=$(BUILD)/ $(BUILD)/corpus/$* $(SEEDS)

$(BUILD)/races_%: races.c $(DEPENDENCIES)
	@mkdir -p $(BUILD)
	clang -std=c11 $(STRICT) -g -O1 -fsanitize=thread -DTK_USE_$* \
		$< $(CORE) $(READING) -o $@

# SELECT is the way that macOS waits. TSan needs addresses that are not randomised on new kernels.
races: $(BUILD)/races_POLL $(BUILD)/races_SELECT
	for program in $^; do setarch -R $$program || exit 1; done

.PHONY: lint format fuzz races
.SECONDARY:
