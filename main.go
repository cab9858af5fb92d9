// ADMM Lab is a desktop laboratory for nonconvex ADMM.
package main

import (
	"context"
	"os"

	"admmlab/ui"
	"admmlab/ui/cli"
)

func main() {
	os.Exit(cli.Main(context.Background(), os.Args[1:], os.Stdout, os.Stderr, ui.Open))
}
