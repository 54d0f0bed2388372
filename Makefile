# Shortcuts over CMake that first install the Debian or Ubuntu packages that are missing.
#   make run [FILE=problem.wcnf]    make test    make build    make clean

FILE ?= data/random-150.wcnf
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
# A unity build is quicker from cold. UNITY=OFF is quicker after a change to one file.
UNITY ?= ON
CMAKE_FLAGS ?=

BUILD_PACKAGES = g++ cmake libcli11-dev libeigen3-dev libfmt-dev libhwy-dev libboost-dev rapidjson-dev libarchive-dev \
                 zlib1g-dev liblzma-dev libbz2-dev libzstd-dev
TEST_PACKAGES = libgtest-dev python3
CONFIGURE = cmake -B build -DCMAKE_BUILD_TYPE=Release -DCMAKE_UNITY_BUILD=$(UNITY) $(CMAKE_FLAGS)
# CMake runs a make of its own, which must not inherit this one's flags.
BUILD = MAKEFLAGS=--no-print-directory cmake --build build --parallel $(JOBS)

.PHONY: build run test packages clean
.NOTPARALLEL:

build: packages
	$(CONFIGURE)
	$(BUILD) --target clausecut_cli

# Every exit code but 1 is an answer.
run: build
	build/clausecut "$(FILE)" || { code=$$?; [ $$code = 10 ] || [ $$code = 20 ] || [ $$code = 30 ]; }

test:
	@.ci/install $(BUILD_PACKAGES) $(TEST_PACKAGES)
	$(CONFIGURE) -DCLAUSECUT_TESTS=ON
	$(BUILD)
	ctest --test-dir build --parallel $(JOBS) --output-on-failure --no-tests=error
	@command -v veripb >/dev/null || echo "The tests of proofs were skipped. They need: cargo install veripb --locked"

packages:
	@.ci/install $(BUILD_PACKAGES)

clean:
	rm -rf build
