# The linters' versions are pinned here, and fetched by go run.
GOFUMPT     = go run mvdan.cc/gofumpt@v0.9.2
STATICCHECK = go run honnef.co/go/tools/cmd/staticcheck@v0.7.0

.PHONY: run build test lint format bench

# Open the window; with no display, tell the opening story in the terminal.
run: build
	@scripts/launch.sh

build:
	@scripts/system-packages.sh build
	@echo "Building ADMM Lab. The first build takes a few minutes."
	go build -o admmlab .

# Everything runs once, and what has goroutines runs again under the race detector.
test:
	@scripts/system-packages.sh test
	go test -count 1 ./...
	go test -race ./engine ./ui

lint:
	@scripts/system-packages.sh build
	@unformatted=$$($(GOFUMPT) -l .) && { test -z "$$unformatted" || { echo "make format would change: $$unformatted"; false; }; }
	go vet ./...
	go vet scripts/icon.go
	$(STATICCHECK) ./...

format:
	$(GOFUMPT) -w .

bench:
	@scripts/system-packages.sh test
	go test -run '^$$' -bench . -benchtime 1s ./scenarios
	go test -run '^$$' -bench . -benchtime 200ms ./ui/chart
	go test -run '^$$' -bench . -benchtime 5s -count 3 ./ui/realwindow
