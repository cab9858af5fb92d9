package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A module is one that has packages in the program. Go itself counts as one.
type module struct {
	name, folder string
	isGo         bool
	packages     []linkedPackage
}

// A linkedPackage is as go list prints it.
type linkedPackage struct {
	ImportPath, Dir string
	EmbedFiles      []string
	Module          *struct {
		Path, Version, Dir string
		Main               bool
	}
}

// linkedModules returns Go, and then the program's libraries in order of their names.
func linkedModules(system, tags string) ([]*module, error) {
	env := append(os.Environ(), "CGO_ENABLED=1", "GOOS="+system)
	out, err := runGo(env, "list", "-deps", "-tags", tags, "-json=ImportPath,Dir,EmbedFiles,Module", ".")
	if err != nil {
		return nil, err
	}
	byName := map[string]*module{}
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p linkedPackage
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		if p.Module == nil || p.Module.Main {
			continue
		}
		name := p.Module.Path + " " + p.Module.Version
		if byName[name] == nil {
			byName[name] = &module{name: name, folder: p.Module.Dir}
		}
		byName[name].packages = append(byName[name].packages, p)
	}
	root, err := runGo(env, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	modules := []*module{{name: "Go", folder: filepath.Clean(strings.TrimSpace(string(root))), isGo: true}}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		modules = append(modules, byName[name])
	}
	return modules, nil
}

func runGo(env []string, args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = env, os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w", args[0], err)
	}
	return out, nil
}
