PYTHON ?= python3
BIN := .venv/bin
SOURCE := config stability alarms drivers logbook reports web daemon shore simulators cli

.PHONY: demo test lint bench compiled

demo: .venv/demo-installed
	$(BIN)/keelwatch demo $(SHIP)

test: lint compiled
	scripts/need-packages test
	$(BIN)/pytest -n 2

# mypy goes through a link, as the checkout's folder may not be named like the package.
lint: .venv/test-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p .venv/typing && ln -sfn ../.. .venv/typing/keelwatch
	cd .venv/typing && ../bin/mypy --strict $(addprefix -p keelwatch.,$(SOURCE))

bench: compiled .venv/demo-installed .venv/modpoll/bin/modpoll .venv/navaltoolbox/installed
	scripts/need-packages bench
	$(BIN)/python benchmarks/load.py --modpoll .venv/modpoll/bin/modpoll
	$(BIN)/python benchmarks/coil_delay.py
	$(BIN)/python benchmarks/replay.py
	$(BIN)/python benchmarks/ships.py
	$(BIN)/python benchmarks/forecast.py
	$(BIN)/python benchmarks/stability.py --navaltoolbox .venv/navaltoolbox/bin/python

# As pip leaves an installed copy. Where Python may write no bytecode, each process would compile it all.
compiled: | $(BIN)/pip
	$(BIN)/python -m compileall -q -l . && $(BIN)/python -m compileall -q $(SOURCE)

# It needs an older pymodbus than keelwatch does.
.venv/modpoll/bin/modpoll: | $(BIN)/pip
	$(BIN)/python -m venv .venv/modpoll
	.venv/modpoll/bin/pip install --quiet modpoll==1.6.0

# It is under the AGPL, so it stays out of keelwatch's environment.
.venv/navaltoolbox/installed: | $(BIN)/pip
	$(BIN)/python -m venv .venv/navaltoolbox
	.venv/navaltoolbox/bin/pip install --quiet navaltoolbox==0.9.3
	touch $@

$(BIN)/pip:
	$(PYTHON) -c 'import ensurepip' 2>/dev/null || scripts/need-packages venv
	$(PYTHON) -m venv .venv

.venv/demo-installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[demo]'
	touch $@

.venv/test-installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[demo,postgres,test]'
	touch $@ .venv/demo-installed
