# Run `make help` for the targets.

GO ?= go
PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
VERSION := $(shell sed -n 's/^const String = "\(.*\)"/\1/p' internal/version/version.go)
SOURCES := go.mod go.sum $(wildcard assets/*.png internal/model/weights/*.safetensors internal/model/weights/*.json) $(shell find . -name '*.go' ! -name '*_test.go' -o -name '*.s')
BUILD := $(GO) build -tags nodynamic -ldflags='-s -w'
PLATFORMS := linux-amd64 linux-arm64 windows-amd64 windows-arm64 darwin-amd64 darwin-arm64

# Tests run in their packages' folders, so they need an absolute path.
ifneq ($(KERF_DATA),)
override KERF_DATA := $(or $(shell CDPATH= cd "$(KERF_DATA)" 2>/dev/null && pwd),$(KERF_DATA))
export KERF_DATA
endif

# All checkouts share two Python environments: a small one, and the peers' of some gigabytes.
CACHE := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)
TESTS_ENV ?= $(CACHE)/kerf-tests
TESTS_PYTHON := $(or $(KERF_PYTHON),$(TESTS_ENV)/bin/python)
PEERS_ENV ?= $(CACHE)/kerf-peers
PEERS_PYTHON := $(or $(KERF_PYTHON),$(PEERS_ENV)/bin/python)

.PHONY: build run cli test test-go test-python test-install tests-env peers peers-env lint lint-python systems weights api bench install uninstall package windows cross wheels clean help

build: bin/kerf bin/kerf-cli ## build both programs into bin/

run: bin/kerf ## open the window; PHOTO=cat.jpg opens that photo
	bin/kerf $(if $(PHOTO),"$(PHOTO)")

cli: bin/kerf-cli ## build only the command line, which needs nothing but Go

# These two are real files so that `make && sudo make install` needs no Go as root.
bin/kerf: $(SOURCES)
	@packaging/need.sh window
	@test -e $@ || echo "The first build compiles the OpenGL bindings, which takes a few minutes."
	$(BUILD) -o $@ ./cmd/kerf
	@touch $@

bin/kerf-cli: $(SOURCES)
	CGO_ENABLED=0 $(BUILD) -o $@ ./cmd/kerf-cli
	@touch $@

test: test-go test-python ## run the tests; KERF_DATA=DIR adds those on real photos and graphs

test-go:
	@packaging/need.sh window display
	$(GO) test -timeout 20m ./...

test-python: bin/kerf-cli tests-env ## run only the Python package's tests
	"$(TESTS_PYTHON)" -m pytest -q

test-install: tests-env ## install the Python package in new environments, from a wheel, a clone and a git URL
	"$(TESTS_PYTHON)" -m pytest -q python/tests/install

peers: bin/kerf-cli peers-env ## check Kerf against other tools, which it installs
	@packaging/need.sh window peers qt
	KERF_PEERS=1 KERF_PYTHON="$(PEERS_PYTHON)" $(GO) test -timeout 30m -run '^TestPeer' ./...
	"$(PEERS_PYTHON)" -m pytest -q python/tests/peers

# KERF_PYTHON names a Python to use in place of these.
tests-env:
ifeq ($(KERF_PYTHON),)
	@packaging/need.sh python
	@packaging/venv.sh "$(TESTS_ENV)" packaging/tests.txt
endif

peers-env:
ifeq ($(KERF_PYTHON),)
	@packaging/need.sh python opencv
	@packaging/venv.sh "$(PEERS_ENV)" packaging/peers.txt
endif

lint: ## check formatting, and run go vet and golangci-lint
	@packaging/need.sh window
	@unformatted=$$(gofmt -l .) && test -z "$$unformatted" || { echo "Run gofmt on: $$unformatted"; exit 1; }
	$(GO) vet ./...
	golangci-lint run --timeout 20m ./...

lint-python: peers-env ## run Ruff and mypy, from the peers' environment
	"$(PEERS_PYTHON)" -m ruff format --check --exclude docs .
	"$(PEERS_PYTHON)" -m ruff check .
	"$(PEERS_PYTHON)" -m mypy

systems: ## run the command line's tests for Windows under Wine, and for ARM64 under qemu
	.ci/systems

weights: peers-env ## train the embedded networks again on KERF_DATA/training, in some hours
	@packaging/need.sh compiler
	"$(PEERS_PYTHON)" -m training "$(KERF_DATA)"

api: ## check that the public packages still serve programs written for a release
	.ci/apidiff

bench: bin/kerf-cli ## measure accuracy on KERF_DATA, then run the Go benchmarks
	@packaging/need.sh window
	$(GO) run ./internal/bench
	$(GO) run ./internal/bench -model
	$(GO) run ./internal/bench -thorough -only box,uncut,clicks,objects
	$(GO) test -p 1 -timeout 60m -run '^$$' -bench . ./...

install: build ## install under PREFIX: ~/.local, or /usr/local for root
	packaging/install.sh install "$(PREFIX)" "$(DESTDIR)"

uninstall: ## remove what install put under PREFIX
	packaging/install.sh uninstall "$(PREFIX)" "$(DESTDIR)"

package: build ## build a Debian package into dist/
	@packaging/need.sh package
	packaging/deb.sh $(VERSION)

windows: ## build both programs for Windows, as a zip in dist/
	packaging/windows.sh

cross: $(PLATFORMS:%=cross-%) ## build kerf-cli for Linux, Windows and macOS into dist/

cross-%:
	CGO_ENABLED=0 GOOS=$(word 1,$(subst -, ,$*)) GOARCH=$(word 2,$(subst -, ,$*)) \
		$(BUILD) -trimpath -o dist/$*/ ./cmd/kerf-cli
	GOOS=$(word 1,$(subst -, ,$*)) packaging/notices.sh ./cmd/kerf-cli >dist/$*/LICENSES.txt

wheels: $(PLATFORMS:%=wheel-%) ## build the Python package for Linux, Windows and macOS into dist/

wheel-%: tests-env
	KERF_PLATFORM=$* "$(TESTS_PYTHON)" -m hatchling build --target wheel

clean: ## remove bin/ and dist/
	rm -rf bin dist

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-13s %s\n", $$1, $$2 }' Makefile
