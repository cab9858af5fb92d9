package datafile

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// untidyTable returns rows of cells with the usual blemishes, and the first cell of each sound row by its line.
func untidyTable(random *rand.Rand) (rows [][]string, sound map[int]float64) {
	sometimes := func(oneIn int, choices ...[]string) {
		if random.IntN(oneIn) == 0 {
			rows = append(rows, choices[random.IntN(len(choices))])
		}
	}
	header := []string{"a", "b", "name"}
	for range 3 {
		sometimes(3, []string{"Title"}, []string{"Report", "2024", ""}, []string{"# remark"}, nil)
	}
	sometimes(1, header, header, []string{"2019", "2020", "name"}, nil)
	sometimes(3, []string{"kg", "m/s", ""}, []string{"(g)", "(s)", "(-)"})
	names := []string{"plain", "plain", "plain", "plain", `"Big" sale`, `"open`, `12"`, `"`, `"quoted"`}
	sound = map[int]float64{}
	for i := range 12 + random.IntN(20) {
		rows = append(rows, []string{fmt.Sprint(i, ".5"), fmt.Sprint(random.IntN(90)), names[random.IntN(len(names))]})
		sound[len(rows)] = float64(i) + 0.5
		sometimes(8, nil, header, []string{"# remark"}, []string{"NA", "", "gap"}, []string{"Part two"})
	}
	sometimes(2, []string{"Total", "9", ""}, []string{"Source: us"}, []string{"# end"})
	return rows, sound
}

var linesInNote = regexp.MustCompile(`^lines? ((\d+|, | to )+) (was|were) `)

// accountedLines returns those that are used, or named in a note.
func accountedLines(f *File) map[int]bool {
	lines := map[int]bool{f.Table.HeaderLine: true}
	for _, line := range f.Table.Lines {
		lines[int(line)] = true
	}
	for _, note := range f.Notes {
		named := linesInNote.FindStringSubmatch(note)
		if named == nil {
			continue
		}
		for run := range strings.SplitSeq(named[1], ", ") {
			first, last, _ := strings.Cut(run, " to ")
			for line := atoi(first); line <= max(atoi(first), atoi(last)); line++ {
				lines[line] = true
			}
		}
	}
	return lines
}

func TestEveryLineIsUsedOrNamedInANote(t *testing.T) {
	for seed := range uint64(400) {
		rows, sound := untidyTable(rand.New(rand.NewPCG(seed, 1)))
		var text string
		for _, cells := range rows {
			text += strings.Join(cells, []string{",", ";", "\t"}[seed%3]) + "\n"
		}
		content := text
		if seed%10 == 0 {
			content = workbookOf(t, func(s sheetWriter) { s.fill(rows) })
		}
		f, err := Parse("table", []byte(content))
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, text)
		}
		accounted := accountedLines(f)
		for i, cells := range rows {
			if cells != nil && !accounted[i+1] {
				t.Fatalf("seed %d: line %d was lost, with the notes %q\n%s", seed, i+1, f.Notes, text)
			}
		}
		for line, want := range sound {
			if row := slices.Index(f.Table.Lines, int32(line)); row < 0 || f.Table.Columns[0].Values[row] != want {
				t.Fatalf("seed %d: line %d was misread, with the notes %q\n%s", seed, line, f.Notes, text)
			}
		}
	}
}
