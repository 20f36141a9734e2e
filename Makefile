TOOLS := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/heitml
GOLANGCI_VERSION := v2.15.0
GOLANGCI := $(TOOLS)/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := $(TOOLS)/apidiff-$(APIDIFF_VERSION)/apidiff

# The commits whose exported Go names must keep working.
RELEASES := 7abd33c

# Narrow a target with these: make lint-go PKGS=./syntax, make e2e SUITES=preview, make bench BENCH=Site.
PKGS ?= ./...
SUITES ?= $(patsubst e2e/%/run,%,$(wildcard e2e/*/run))
BENCH ?= .
# The version of a release; by default the one that Go derives from the Git tag or commit.
VERSION ?=

.PHONY: build test race lint lint-go lint-ts api test-ts e2e bench dist clean

# Both commands, into bin/.
build:
	go build -o bin/ ./cmd/...

# The one test command. It needs only Go.
test:
	go test $(PKGS)

race:
	go test -race -timeout 30m $(PKGS)

lint: lint-go lint-ts

lint-go: $(GOLANGCI)
	$(GOLANGCI) run $(PKGS)

lint-ts: node_modules/.package-lock.json
	npm run -s lint
	npm run -s typecheck

api: $(APIDIFF)
	tools/check-api $(APIDIFF) $(RELEASES)

test-ts: node_modules/.package-lock.json
	npm test

# Real editors, browsers and database servers. Each suite first installs what it lacks.
e2e:
	@failed=; for suite in $(SUITES); do \
		echo "=== e2e/$$suite"; \
		e2e/$$suite/install && e2e/$$suite/run || failed="$$failed $$suite"; \
	done; \
	test -z "$$failed" || { echo "failed end-to-end suites:$$failed"; exit 1; }

# One package at a time, so that they do not compete for the processors.
bench:
	go test -p 1 -run '^$$' -bench '$(BENCH)' -benchmem -timeout 60m $(PKGS)

# Archives, editor extensions and checksums for every platform, into dist/.
dist: node_modules/.package-lock.json
	go run ./tools/dist -version '$(VERSION)' $(DISTFLAGS)

clean:
	rm -rf bin dist

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund
	@touch $@

$(GOLANGCI):
	GOBIN=$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

$(APIDIFF):
	GOBIN=$(@D) go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)
