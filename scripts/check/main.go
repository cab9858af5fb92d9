// Check tests the rules of the project that no general linter knows. It is a module of its own, so that
// its libraries are not among the program's.
//
//	go run -C scripts/check .                     checks the project
//	go run -C scripts/check . -record DIR NAME    keeps the API of the release in DIR as released/NAME.api
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"

	"golang.org/x/tools/go/packages"
)

const module = "admmlab"

func main() {
	release := flag.String("record", "", "the `folder` of a release whose API to record")
	flag.Parse()
	var err error
	if *release != "" {
		err = recordAPI(*release, flag.Arg(0))
	} else {
		err = check("../..")
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func check(root string) error {
	project, err := load(root)
	if err != nil {
		return err
	}
	return errors.Join(checkAPI(project), checkImports(project))
}

// load returns every package of the module in a folder.
func load(root string) ([]*packages.Package, error) {
	config := &packages.Config{
		Dir:  root,
		Mode: packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedTypes,
	}
	project, err := packages.Load(config, "./...")
	if err == nil && (len(project) == 0 || packages.PrintErrors(project) > 0) {
		err = errors.New("the packages could not be loaded")
	}
	return project, err
}
