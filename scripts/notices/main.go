// Notices prints the copyright notices and licences of all that is linked into the program in the working folder.
//
//	go run ./scripts/notices [-os OS] [-tags TAGS] [TITLE=FILE]...
//
// Each TITLE=FILE adds the notice of something that Go knows nothing of, such as the C runtime.
// Tools like go-licenses take one licence for each package, and so miss the fonts and the C code inside modules.
package main

import (
	"flag"
	"fmt"
	"os"
	"runtime"
	"strings"
)

// preface has the credits that licences ask for in the program's own words.
const preface = `ADMM Lab includes the software and fonts below, unmodified. Their notices and licences follow.

It is based in part on the work of the FreeType Team (https://freetype.org), used under the FreeType License.
Fyne's icons include Google's Material Design icons, under the Apache License 2.0, whose text is given for Cobra.
`

// A notice is a text that must go with the program.
type notice struct{ title, text string }

func main() {
	system := flag.String("os", runtime.GOOS, "the `system` that the program is built for")
	tags := flag.String("tags", "", "its build `tags`")
	flag.Parse()
	notices, err := gather(*system, *tags, flag.Args())
	if err == nil {
		_, err = os.Stdout.WriteString(format(notices))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "notices:", err)
		os.Exit(1)
	}
}

func gather(system, tags string, others []string) (all []notice, err error) {
	modules, err := linkedModules(system, tags)
	if err != nil {
		return nil, err
	}
	for _, m := range modules {
		notices, err := m.notices()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", m.name, err)
		}
		all = append(all, notices...)
	}
	for _, other := range others {
		title, path, _ := strings.Cut(other, "=")
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", title, err)
		}
		all = append(all, notice{title, string(text)})
	}
	return all, nil
}

func format(notices []notice) string {
	var b strings.Builder
	b.WriteString(preface)
	rule := strings.Repeat("=", 80)
	for _, n := range notices {
		fmt.Fprintf(&b, "\n%s\n%s\n%s\n\n%s\n", rule, n.title, rule, strings.Trim(n.text, "\r\n"))
	}
	return b.String()
}
