// ADMM Lab is a desktop laboratory for nonconvex ADMM.
package main

import (
	"context"
	"os"
	"runtime/debug"

	"admmlab/ui"
	"admmlab/ui/cli"
)

func main() {
	// The heap is mostly matrices, which cost the collector nothing to scan. By
	// default it would let a large problem's garbage double the memory in use.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(20)
	}
	os.Exit(cli.Main(context.Background(), os.Args[1:], os.Stdout, os.Stderr, ui.Open))
}
