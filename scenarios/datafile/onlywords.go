package datafile

import "slices"

// This file lays out a table that has only words, where no numbers show the separator or the header.

// separatorOfWords takes the first that gives nearly every row the same two or more cells.
func separatorOfWords(text string, options Options) rune {
	for _, candidate := range []rune{';', '\t', ',', '|', anySpace} {
		sample := sampleOf(text, candidate, options.Header)
		width := usualWidth(sample)
		even := countIf(sample, func(r row) bool { return len(r.cells) == width })
		if width >= 2 && 5*even >= 4*len(sample) {
			return candidate
		}
	}
	return noSeparator
}

func (l *layout) hasOnlyWords() bool {
	filled := slices.DeleteFunc(slices.Clone(l.kinds), func(kind cellKind) bool { return kind == blankCell })
	return len(filled) >= 2 && !slices.ContainsFunc(filled, func(kind cellKind) bool { return kind != wordCell })
}

// guessHeaderOfWords takes the first full row for the header, unless most of its words recur below it.
func (l *layout) guessHeaderOfWords(sample []row) {
	first := slices.IndexFunc(sample, func(r row) bool { return !r.comment && l.mayBeHeader(r) })
	if first < 0 {
		return
	}
	recurring, below := 0, sample[first+1:]
	for j, cell := range sample[first].cells {
		if slices.ContainsFunc(below, func(r row) bool { return r.cell(j) == cell }) {
			recurring++
		}
	}
	if 2*recurring > l.used {
		l.firstLine = sample[first].line
	} else {
		l.takeHeader(sample[first:])
	}
}

// holdsData tells a table of categories from prose.
func (t *Table) holdsData() bool {
	return slices.ContainsFunc(t.Columns, func(c *Column) bool { return c.Type == Numbers || len(c.Labels) > 1 })
}
