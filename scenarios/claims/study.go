package claims

import (
	"embed"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/pelletier/go-toml/v2"

	"admmlab/engine"
)

// This file reads the papers' tables and figures, which papers/README.md describes.

//go:embed papers/*.toml
var papers embed.FS

// A Study is a table or a figure of a paper. Each of its cells is a figure of a run.
type Study struct {
	ID, Title string
	Source    string // the authors, and the place in their paper
	Note      string // how to read it
	*layout
}

// A layout is a study as its file has it.
type layout struct {
	ID, Place, Title, Note, Scenario, Set string
	Columns, Rows                         []string
	Trace, Across                         string
	Pictures, Unlisted                    bool
	QuickIters                            int     `toml:"quick_iters"`
	Claims                                []claim `toml:"claim"`

	doubt   string
	columns []heading
	rows    []heading
}

// A heading names a row or a column, and has the words that it adds to a cell's recipe.
type heading struct {
	name, words string
	// These are for a row.
	isLarge bool
	paper   []float64
	curve   string  // the name that it shares with the other rows of a range
	at      float64 // its place in that range
}

var allStudies = sync.OnceValue(func() (all []Study) {
	files, _ := papers.ReadDir("papers")
	for _, file := range files {
		var paper struct {
			Authors, Doubt string
			Study          []*layout
		}
		content, _ := papers.Open("papers/" + file.Name())
		if err := toml.NewDecoder(content).DisallowUnknownFields().Decode(&paper); err != nil {
			panic("claims: " + file.Name() + ": " + err.Error())
		}
		for _, l := range paper.Study {
			l.doubt, l.columns, l.rows = paper.Doubt, headings(l.Columns), headings(l.Rows)
			all = append(all, Study{l.ID, l.Title, paper.Authors + ", " + l.Place, l.Note, l})
		}
	}
	return all
})

// headings reads lines of the form "name | words | the paper's figures". A range of k makes a row for each value.
func headings(lines []string) (all []heading) {
	for _, line := range lines {
		parts := strings.Split(line+"||", "|")
		h := heading{words: parts[1], paper: numbersOf(strings.Fields(parts[2]))}
		h.name, h.isLarge = strings.CutPrefix(strings.TrimSpace(parts[0]), "*")
		if !strings.Contains(h.words, ":") {
			all = append(all, h)
			continue
		}
		words, span, _ := strings.Cut(h.words, " k=")
		ends := numbersOf(strings.Split(strings.TrimSpace(span), ":"))
		h.curve = h.name
		for k := ends[0]; k < ends[2]+ends[1]/2; k += ends[1] {
			text := strconv.Itoa(int(math.Round(k)))
			h.name, h.words, h.at = h.curve+", k = "+text, words+" k="+text, math.Round(k)
			all = append(all, h)
		}
	}
	return all
}

// numbersOf gives NaN for a dash.
func numbersOf(texts []string) []float64 {
	values := make([]float64, len(texts))
	for i, text := range texts {
		var err error
		if values[i], err = strconv.ParseFloat(text, 64); err != nil {
			values[i] = math.NaN()
		}
	}
	return values
}

func (h heading) paperAt(column int) float64 {
	if column >= len(h.paper) {
		return math.NaN()
	}
	return h.paper[column]
}

// places returns where some headings are, or all if none is named. A name that is missing is a bug in the file.
func places(among []heading, names ...string) (found []int) {
	for i := 0; names == nil && i < len(among); i++ {
		found = append(found, i)
	}
	for _, name := range names {
		i := slices.IndexFunc(among, func(h heading) bool { return h.name == name })
		if i < 0 {
			panic("claims: no row or column is called " + name)
		}
		found = append(found, i)
	}
	return found
}

// Studies returns the tables and figures, paper by paper.
func Studies() []Study {
	return slices.DeleteFunc(slices.Clone(allStudies()), func(s Study) bool { return s.Unlisted })
}

// FindStudy returns the study with this id, or the one that the claim with this id is about.
func FindStudy(id string) (Study, error) {
	var known []string
	for _, s := range allStudies() {
		if s.ID == id || slices.ContainsFunc(s.Claims, func(c claim) bool { return c.ID == id }) {
			return s, nil
		}
		if !s.Unlisted {
			known = append(known, s.ID)
		}
	}
	return Study{}, &engine.UnknownError{Kind: "table or figure", Name: id, Known: known}
}
