# The tools' versions are pinned here, and fetched by go run.
GOFUMPT     = go run mvdan.cc/gofumpt@v0.9.2
STATICCHECK = go run honnef.co/go/tools/cmd/staticcheck@v0.7.0
REVIVE      = go run github.com/mgechev/revive@v1.15.0
FYNE        = go run fyne.io/tools/cmd/fyne@v1.7.4
WINRES      = go run github.com/tc-hib/go-winres@v0.3.3

.PHONY: run build package package-windows test-quick test test-long test-windows lint format portable quality bench soak

# Open the window; with no display, tell the opening story in the terminal.
run: build
	@scripts/launch.sh

build:
	@scripts/system-packages.sh build
	@echo "Building ADMM Lab. The first build takes a few minutes."
	go build -o admmlab .

# A desktop package for this system, with its icon and launcher.
package:
	@scripts/system-packages.sh package
	scripts/package.sh $(FYNE)

# A zip for Windows, built on Debian or Ubuntu.
package-windows:
	@scripts/system-packages.sh package-windows
	scripts/package-windows.sh $(WINRES)

TEST = go test -count 1 -timeout 30m

# All that needs no Fyne, and so no system package, without the surveys.
test-quick:
	$(TEST) -skip Survey $$(go list -test -f '{{if .ForTest}}{{.ForTest}} {{.Deps}}{{end}}' ./... | \
		awk '/fyne\.io/ {window[$$1]} {all[$$1]} END {for (p in all) if (!(p in window)) print p}')

# Everything but the surveys, and then the live run and the window's state again under the race detector.
test:
	@scripts/system-packages.sh test
	$(TEST) -skip Survey ./...
	$(TEST) -race -skip 'Swings|ALongRun' ./engine
	$(TEST) -race ./ui/internal/state

# The surveys over many seeds, and then all that has goroutines under the race detector.
test-long:
	@scripts/system-packages.sh test
	$(TEST) -run Survey ./scenarios/... ./ui/cli
	$(TEST) -race -skip EveryLesson ./engine ./engine/internal/kernel ./engine/linalg ./ui ./ui/internal/...

# That zip, under Wine.
test-windows: package-windows
	@scripts/system-packages.sh test-windows
	scripts/test-windows.sh

lint: portable
	@scripts/system-packages.sh build
	@unformatted=$$($(GOFUMPT) -l .) && { test -z "$$unformatted" || { echo "make format would change: $$unformatted"; false; }; }
	go vet ./...
	go vet scripts/icon.go
	GOOS=windows go vet ./ui/internal/desktop
	$(STATICCHECK) ./...
	$(REVIVE) -config scripts/revive.toml ./...
	cd scripts/check && go vet . && $(STATICCHECK) . && go test . && go run .

format:
	$(GOFUMPT) -w .

# The library must build without cgo, and for other systems.
portable:
	@for target in linux/amd64 linux/arm64 windows/amd64 darwin/arm64; do \
		echo "engine for $$target"; \
		CGO_ENABLED=0 GOOS=$${target%/*} GOARCH=$${target#*/} go build ./engine/... || exit; \
	done

# Our answers on public data beside independent ones. docs/quality.md says what DATA must hold.
quality:
	@test -n "$(DATA)" || { echo "Name the folder of public data: make quality DATA=DIR"; false; }
	ADMMLAB_DATA="$(abspath $(DATA))" go test -count 1 -timeout 2h -p 1 -v -run Quality ./scenarios/internal/...

bench:
	@scripts/system-packages.sh bench
	go test -run '^$$' -bench 'AgainstNumPy|CVXPY|Lasso|Cancelling' -benchtime 1x -p 1 ./scenarios ./scenarios/internal/typed
	go test -run '^$$' -bench 'Step|Large|Solve|Table|Map|TenTimes|OSQP' -benchtime 1s -p 1 ./scenarios/...
	go test -run '^$$' -bench Speedups -benchtime 1x -timeout 30m -p 1 ./scenarios/study ./scenarios/internal/typed
	go test -run '^$$' -bench . -benchtime 200ms ./ui/chart
	go test -run '^$$' -bench 'Frame|Slider|Restart|Paused' -benchtime 3s ./ui/realwindow

# The window's memory over ten minutes, and over 500 changes of scenario.
soak:
	@scripts/system-packages.sh test
	go test -run '^$$' -bench Memory -benchtime 1x -timeout 30m ./ui/realwindow
