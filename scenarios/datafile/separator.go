package datafile

import (
	"regexp"
	"slices"
	"strings"
)

// sampleOf returns the first rows, which show the layout.
func sampleOf(text string, separator rune, fromLine int) (sample []row) {
	const mostRows, mostCells = 100, 200_000
	rows, cells := 0, 0
	for r := range rowsOf(text, separator) {
		if r.last < fromLine {
			continue
		}
		if r.comment && rows == 0 && fromLine <= 0 { // of a long preamble, only the end can be a header
			sample = sample[max(len(sample)-3, 0):]
		}
		if !r.comment {
			rows, cells = rows+1, cells+len(r.cells)
		}
		if !r.comment || rows < 3 {
			sample = append(sample, r.clone())
		}
		if rows == mostRows || cells > mostCells && rows > 5 {
			break
		}
	}
	return sample
}

// usualWidth is the commonest number of cells; of two equally common, the later.
func usualWidth(sample []row) (width int) {
	counts := map[int]int{}
	for _, r := range sample {
		if r.comment {
			continue
		}
		counts[len(r.cells)]++
		if counts[len(r.cells)] >= counts[width] {
			width = len(r.cells)
		}
	}
	return width
}

var declaredSeparator = regexp.MustCompile(`^"?sep=([,;\t|])"?\n`)

// findSeparator takes the one that makes the largest share of the cells numbers, in rows of one width.
func findSeparator(text string, options Options) rune {
	text = text[:min(len(text), 16<<20)]
	best, most := rune(noSeparator), 0.0
	for _, candidate := range []rune{';', '\t', ',', '|', anySpace, noSeparator} {
		if candidate == ',' && options.Decimal == ',' && !strings.Contains(text, `"`) {
			continue
		}
		sample := slices.DeleteFunc(sampleOf(text, candidate, options.Header), func(r row) bool { return r.comment })
		width := usualWidth(sample)
		if width < 2 && candidate != noSeparator {
			continue
		}
		share := numericShare(sample[len(sample)/3:], width) // past any title and header
		// Names and dates have spaces in them, so splitting there must do much better.
		if share > most && (candidate != anySpace || most == 0 || share > 0.99) {
			best, most = candidate, share
		}
		if share > 0 && candidate != ',' && splitsCleanly(sample, width) {
			return best
		}
	}
	if most == 0 {
		return separatorOfWords(text, options)
	}
	return best
}

func numericShare(rows []row, width int) (share float64) {
	for _, r := range rows {
		if len(r.cells) == width {
			share += float64(r.numbers()) / float64(r.filled()) / float64(len(rows))
		}
	}
	return share
}

// splitsCleanly reports whether a header of words and all its rows have one width. Splitting at decimal commas
// might then find more numbers, but would be wrong.
func splitsCleanly(sample []row, width int) bool {
	return len(sample) > 2 && sample[0].numbers() == 0 &&
		!slices.ContainsFunc(sample, func(r row) bool { return len(r.cells) != width })
}
