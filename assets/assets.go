// Package assets holds what is embedded in the program.
package assets

import (
	"embed"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/dejavu/dejavusansbold"
	"codeberg.org/go-fonts/dejavu/dejavusansmono"
)

// Icon is the application's icon, as a PNG.
//
//go:embed icon.png
var Icon []byte

// Lessons holds the folder of that name.
//
//go:embed lessons
var Lessons embed.FS

// Glossary is the terms and their meanings.
//
//go:embed glossary.txt
var Glossary string

// The window and the plots share DejaVu Sans, which has the mathematical
// symbols that their default fonts lack.
var (
	Font     = dejavusans.TTF
	BoldFont = dejavusansbold.TTF
)

// FixedFont is the same family at a fixed width, for typed problems.
var FixedFont = dejavusansmono.TTF
