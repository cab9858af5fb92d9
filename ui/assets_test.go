package ui

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/image/font/sfnt"

	"admmlab/assets"
)

func TestTheFontHasEveryCharacterThatTheProgramWrites(t *testing.T) {
	font, err := sfnt.Parse(assets.Font)
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	err = filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile(path)
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile(path, -1, len(source)), source, nil, 0)
		for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
			for _, r := range literal {
				if kind != token.STRING || r < 128 {
					continue
				}
				checked++
				if glyph, _ := font.GlyphIndex(nil, r); glyph == 0 {
					t.Errorf("%s: the font lacks %c", path, r)
				}
			}
		}
		return err
	})
	if err != nil || checked == 0 {
		t.Errorf("%d characters were checked: %v", checked, err)
	}
}

func TestTheFontHasEveryCharacterOfTheCourse(t *testing.T) {
	font, _ := sfnt.Parse(assets.Font)
	text := assets.Glossary
	lessons, _ := fs.Glob(assets.Lessons, "lessons/*")
	for _, name := range lessons {
		content, _ := assets.Lessons.ReadFile(name)
		text += string(content)
	}
	for _, r := range text {
		if glyph, _ := font.GlyphIndex(nil, r); glyph == 0 && r > 127 {
			t.Errorf("the font lacks %c", r)
		}
	}
}

func TestMetadataMatchesFyneAppToml(t *testing.T) {
	toml, err := os.ReadFile("../FyneApp.toml")
	if err != nil {
		t.Fatal(err)
	}
	for key, value := range map[string]string{"ID": metadata.ID, "Name": metadata.Name, "Version": metadata.Version} {
		if line := key + ` = "` + value + `"`; !strings.Contains(string(toml), line) {
			t.Errorf("FyneApp.toml lacks %s", line)
		}
	}
}
