package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// A layer is some packages, with all that they may import of the project and of Fyne.
// A pattern is a path, or with /... at its end, that and everything below it.
type layer struct{ packages, mayImport string }

const (
	fyne    = "fyne.io/... "
	engine  = "engine/... "
	authors = engine + "scenarios/experiment scenarios/picture "
	helpers = "scenarios/internal/setting scenarios/internal/generate scenarios/internal/draw " +
		"scenarios/internal/suggest scenarios/internal/rescale scenarios/internal/program/... "
	scenarios = engine + "scenarios/... "
	headless  = scenarios + "assets ui/chart ui/internal/export ui/internal/heap ui/internal/launch " +
		"ui/internal/desktop ui/internal/safefile "
)

// layers draws the diagram of docs/architecture.md. The first that has a package is that package's.
var layers = []layer{
	{"assets", ""},
	{engine, engine},

	{"scenarios/picture", engine},
	{"scenarios/experiment", authors},
	{"scenarios/datafile/...", engine + "scenarios/datafile/..."},
	{"scenarios/internal/importing", authors + helpers + "scenarios/datafile"},
	{"scenarios/internal/testrun", scenarios},
	{"scenarios/internal/boxqp", authors + helpers + "scenarios/internal/boxqp/quadprog"},
	{"scenarios/internal/typed/...", authors + helpers + "scenarios/internal/typed/..."},
	{"scenarios/internal/...", authors + helpers}, // so no paper imports another, or the catalogue
	{"scenarios/...", scenarios},

	{"ui/cli ui/internal/state " + headless, headless},
	{"ui/internal/maths", ""},
	{"ui/internal/widgets", fyne + "assets engine ui/chart ui/internal/maths"},
	{"ui/internal/...", fyne + headless + "ui/internal/state ui/internal/widgets ui/internal/maths"}, // the parts
	{"ui/...", fyne + headless + "ui/internal/..."},
	{module, "ui ui/cli"},
}

// forTests may be imported by no other code.
const forTests = "scenarios/internal/testrun ui/internal/uitest"

// The roots of scenarios and of ui only hold the packages below them together.
const roots, maxRootFiles = "scenarios ui", 10

func checkImports(project []*packages.Package) error {
	var faults []error
	for _, p := range project {
		path := relative(p.PkgPath)
		for _, imported := range slices.Sorted(maps.Keys(p.Imports)) {
			if !mayImport(path, imported) {
				faults = append(faults, fmt.Errorf("%s may not import %s; see docs/architecture.md", path, imported))
			}
		}
		if matches(roots, path) && len(p.GoFiles) > maxRootFiles {
			faults = append(faults, fmt.Errorf("%s has %d files, where a root may have %d; give some a package",
				path, len(p.GoFiles), maxRootFiles))
		}
	}
	return errors.Join(faults...)
}

func mayImport(path, imported string) bool {
	if !matches(module+"/... "+fyne, imported) {
		return true
	}
	i := slices.IndexFunc(layers, func(l layer) bool { return matches(l.packages, path) })
	return i >= 0 && matches(layers[i].mayImport, relative(imported)) && !matches(forTests, relative(imported))
}

func relative(path string) string { return strings.TrimPrefix(path, module+"/") }

func matches(patterns, path string) bool {
	return slices.ContainsFunc(strings.Fields(patterns), func(pattern string) bool {
		folder, below := strings.CutSuffix(pattern, "/...")
		return path == folder || below && strings.HasPrefix(path, folder+"/")
	})
}
