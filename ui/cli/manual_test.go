package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"admmlab/ui/internal/launch"
)

const repository = "../.."

// manualPages returns the text of the README and of each page in docs, by path.
func manualPages(t *testing.T) map[string]string {
	paths, _ := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	pages := map[string]string{}
	for _, path := range append(paths, filepath.Join(repository, "README.md")) {
		pages[path] = string(read(t, path))
	}
	return pages
}

var consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")

// In a console block, each line after "$ admmlab" is the start of a line that the command prints.
func TestTheManualsExamplesPrintWhatItSays(t *testing.T) {
	root, _ := filepath.Abs(repository)
	for path, page := range manualPages(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Chdir(t.TempDir())
			for _, folder := range []string{"examples", "assets/lessons"} {
				if err := os.CopyFS(folder, os.DirFS(filepath.Join(root, folder))); err != nil {
					t.Fatal(err)
				}
			}
			for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
				examples := strings.Split(block[1], "$ admmlab ")
				if examples[0] != "" {
					t.Errorf("not a command of the lab: %s", examples[0])
				}
				for _, example := range examples[1:] {
					checkExample(t, strings.Split(strings.TrimSpace(example), "\n"))
				}
			}
		})
	}
}

func checkExample(t *testing.T, lines []string) {
	out := call(t.Context(), func(launch.Plan) error { return nil }, lines[0])
	if out.status != 0 {
		t.Errorf("admmlab %s: %+v", lines[0], out)
	}
	for _, line := range lines[1:] {
		if want := strings.TrimSuffix(line, "…"); !strings.Contains("\n"+out.stdout, "\n"+want) {
			t.Errorf("admmlab %s does not print %q, but:\n%s", lines[0], line, out.stdout)
		}
	}
}

var (
	link       = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInNames = regexp.MustCompile(`[^\pL\pN -]`)
)

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	pages := manualPages(t)
	for path, page := range pages {
		for _, found := range link.FindAllStringSubmatch(page, -1) {
			target, section := filepath.Join(filepath.Dir(path), found[1]), found[2]
			if found[1] == "" {
				target = path
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			} else if section != "" && !slices.Contains(sectionsOf(pages[target]), section) {
				t.Errorf("%s: %s has no section %s", path, target, section)
			}
		}
	}
}

// sectionsOf returns the names by which links refer to a page's headings.
func sectionsOf(page string) (names []string) {
	for _, found := range heading.FindAllStringSubmatch(page, -1) {
		names = append(names, strings.ReplaceAll(notInNames.ReplaceAllString(strings.ToLower(found[1]), ""), " ", "-"))
	}
	return names
}
