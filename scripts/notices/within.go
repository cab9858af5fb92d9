package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/image/font/sfnt"
)

// excerpts are the notices that a package keeps in files of other names.
var excerpts = map[string][]struct{ file, pattern string }{
	"github.com/go-gl/gl/v2.1/gl": {
		{"package.go", `(?s)// Copyright.*?FreeB\.`},
		{"KHR/khrplatform.h", `(?s)/\*.*?\*/`},
	},
	"golang.org/x/image/font/gofont/goregular": {{"../ttfs/README", `(?s).+`}},
}

// noticesWithin returns the package's excerpts, and what its embedded fonts say of themselves.
func (p linkedPackage) noticesWithin() (all []notice, err error) {
	for _, excerpt := range excerpts[p.ImportPath] {
		content, err := os.ReadFile(filepath.Join(p.Dir, excerpt.file))
		if err != nil {
			return nil, err
		}
		text := regexp.MustCompile(excerpt.pattern).Find(content)
		if text == nil {
			return nil, fmt.Errorf("the notice in %s has changed", excerpt.file)
		}
		all = append(all, notice{p.ImportPath + ": " + excerpt.file, string(text)})
	}
	for _, file := range p.EmbedFiles {
		if !slices.Contains([]string{".ttf", ".otf"}, filepath.Ext(file)) {
			continue
		}
		text, err := fontNotice(filepath.Join(p.Dir, file))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		all = append(all, notice{p.ImportPath + ": " + file, text})
	}
	return all, nil
}

// fontNotice reads the font's table of names. For some, such as Fyne's emoji, the credit is nowhere else.
func fontNotice(path string) (string, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	font, err := sfnt.Parse(content)
	if err != nil {
		return "", err
	}
	var lines []string
	for _, id := range []sfnt.NameID{
		sfnt.NameIDFull, sfnt.NameIDCopyright, sfnt.NameIDTrademark, sfnt.NameIDDesigner, sfnt.NameIDDesignerURL,
		sfnt.NameIDVendorURL, sfnt.NameIDLicense, sfnt.NameIDLicenseURL,
	} {
		if line, err := font.Name(nil, id); err == nil { // a font need not have them all
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n"), nil
}
