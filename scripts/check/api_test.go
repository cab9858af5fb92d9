package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"
)

// sources are packages by their names, which can import each other.
type sources map[string]string

func (s sources) Import(path string) (*types.Package, error) {
	name, files := strings.TrimPrefix(path, module+"/"), token.NewFileSet()
	file, err := parser.ParseFile(files, name, "package "+name+"\n"+s[name], 0)
	if err != nil {
		return nil, err
	}
	return (&types.Config{Importer: s}).Check(path, files, []*ast.File{file}, nil)
}

func TestAMovedTypePassesOnlyIfItIsStillWhole(t *testing.T) {
	released := sources{"front": "type Run struct{ Steps int }; func (Run) Stop() {}; func Start() (r Run) { return }"}
	const alias = `import "admmlab/back"; type Run = back.Run; func Start() (r Run) { return }`
	for want, present := range map[string]sources{
		"":                   {"front": alias, "back": "type Run struct{ Steps, More int }; func (Run) Stop() {}"},
		"Run.Steps: removed": {"front": alias, "back": "type Run struct{}; func (Run) Stop() {}"},
		"Run.Stop: changed":  {"front": alias, "back": "type Run struct{ Steps int }; func (Run) Stop(int) {}"},
		"Start: removed":     {"front": "type Run struct{ Steps int }; func (Run) Stop() {}"},
	} {
		var sides [2][]*types.Package
		for i, side := range []sources{released, present} {
			front, err := side.Import(module + "/front")
			if err != nil {
				t.Fatal(err)
			}
			sides[i] = []*types.Package{front}
		}
		got := strings.Join(breakingChanges(sides[0], sides[1]), "; ")
		if !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
