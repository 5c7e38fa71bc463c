# Every target installs what it lacks, configures and builds. JOBS=1 compiles one file at a time.
JOBS ?= $(shell nproc)
GAMBIT = 'pygambit>=17.0.0b2'
PYTHON_PACKAGES = 'nanobind>=3.1,<4' numpy
TEST_PACKAGES = pytest scipy matplotlib nashpy 'dask[distributed]' markdown-it-py jsonschema $(GAMBIT)
BENCH_PACKAGES = numpy scipy clarabel scs matplotlib highspy pyscipopt pycoposit rsome cvxpy $(GAMBIT)

CONFIGURE = cmake -G Ninja -B build --log-level=WARNING
WITH_PYTHON = -DMOTZKIN_PYTHON=ON -DPython_EXECUTABLE="$(CURDIR)/build/venv/bin/python"
BUILD = cmake --build build --parallel $(JOBS)

.PHONY: program demo python wheel deb test test-packages sanitize fuzz bench bench-python clean
.NOTPARALLEL:

program:
	@scripts/setup build
	@test -f build/build.ninja || $(CONFIGURE) -DMOTZKIN_TESTS=OFF
	@$(BUILD) --target motzkin_cli man_page

demo: program
	build/motzkin blotto --locations 4 --defender 3 --attacker 3 --method hierarchy

# The package, for PYTHONPATH=build/python.
python: program
	@scripts/setup python
	@scripts/venv build/venv $(PYTHON_PACKAGES)
	@$(CONFIGURE) $(WITH_PYTHON)
	@$(BUILD) --target _core

wheel:
	@scripts/wheel

deb: program
	@scripts/setup package
	cpack --config build/CPackConfig.cmake -B build

test:
	@scripts/setup build python test
	@scripts/venv build/venv $(PYTHON_PACKAGES) $(TEST_PACKAGES)
	@$(CONFIGURE) -DMOTZKIN_TESTS=ON $(WITH_PYTHON)
	@$(BUILD)
	build/motzkin_tests --gtest_brief=1
	build/venv/bin/pytest --quiet

# Follows the README and docs/installing.md in a fresh clone.
test-packages:
	@scripts/setup build python package
	@scripts/venv build/venv pytest markdown-it-py
	build/venv/bin/pytest --quiet tests/packages

sanitize:
	@scripts/setup build test sanitize
	JOBS=$(JOBS) scripts/sanitize $(ARGS)

fuzz:
	@scripts/setup build sanitize
	JOBS=$(JOBS) scripts/fuzz $(ARGS)

bench: program
	@scripts/setup bench
	@scripts/venv build/venv $(BENCH_PACKAGES)
	build/venv/bin/python bench/run.py $(ARGS)

bench-python: python
	PYTHONPATH=build/python build/venv/bin/python bench/sweep.py $(ARGS)

clean:
	rm -rf build build-wheel-* build-sanitize
