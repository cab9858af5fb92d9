package main

import (
	"bytes"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

// checkAPI refuses any change that would break a program written against a release.
func checkAPI(project []*packages.Package) error {
	baselines, _ := filepath.Glob("released/*.api")
	if len(baselines) == 0 {
		return errors.New("released/ holds no API to compare with")
	}
	var faults []error
	for _, path := range baselines {
		released, err := readAPI(path)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		for _, change := range breakingChanges(released, importable(project)) {
			faults = append(faults, fmt.Errorf("this breaks the API of %s: %s", filepath.Base(path), change))
		}
	}
	return errors.Join(faults...)
}

func breakingChanges(released, present []*types.Package) (changes []string) {
	for _, old := range released {
		if i := slices.IndexFunc(present, func(p *types.Package) bool { return p.Path() == old.Path() }); i >= 0 {
			defer moveBack(old, present[i])()
		}
	}
	report := apidiff.ModuleChanges(
		&apidiff.Module{Path: module, Packages: released}, &apidiff.Module{Path: module, Packages: present})
	for _, change := range report.Changes {
		if !change.Compatible {
			changes = append(changes, change.Message)
		}
	}
	return changes
}

// moveBack makes each released type that is now an alias look as if it had stayed in its package. Otherwise
// apidiff would report the move, which breaks nothing, and would not compare the fields and methods.
func moveBack(old, present *types.Package) (undo func()) {
	moved := map[*types.TypeName]types.TypeName{}
	for _, name := range old.Scope().Names() {
		was, _ := old.Scope().Lookup(name).(*types.TypeName)
		alias, _ := present.Scope().Lookup(name).(*types.TypeName)
		if was == nil || was.IsAlias() || alias == nil || !alias.IsAlias() {
			continue
		}
		if named, ok := types.Unalias(alias.Type()).(*types.Named); ok && named.Obj().Pkg() != present {
			moved[named.Obj()] = *named.Obj()
			*named.Obj() = *types.NewTypeName(token.NoPos, present, name, named)
		}
	}
	return func() {
		for object, original := range moved {
			*object = original
		}
	}
}

// importable returns the packages that another module can import.
func importable(project []*packages.Package) (public []*types.Package) {
	for _, p := range project {
		if p.Name != "main" && !slices.Contains(strings.Split(p.PkgPath, "/"), "internal") {
			public = append(public, p.Types)
		}
	}
	return public
}

func readAPI(path string) ([]*types.Package, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return gcexportdata.ReadBundle(bytes.NewReader(content), token.NewFileSet(), map[string]*types.Package{})
}

func recordAPI(root, name string) error {
	if name == "" {
		return errors.New("name the release by its commit")
	}
	release, err := load(root)
	if err != nil {
		return err
	}
	// An empty set of files leaves out where each name was declared, which differs between machines.
	var content bytes.Buffer
	if err := gcexportdata.WriteBundle(&content, token.NewFileSet(), importable(release)); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join("released", name+".api"), content.Bytes(), 0o644)
}
