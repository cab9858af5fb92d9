package datafile

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// This file makes a category of a column: its different labels, and the place among them of each row's.

// The most levels that a category may have, if it is guessed to be one, and if it is said to be.
const fewLevels, mostLevels = 30, 1000

// isNoLevel lets "none" and "missing" stand, since among words they are answers like any other.
func isNoLevel(cell string) bool {
	return isMissing(cell) && !strings.EqualFold(cell, "none") && !strings.EqualFold(cell, "missing")
}

// levels returns the first spelling of each label, by its key, or nil if there are more than so many.
func (c *Column) levels(key func(string) string, most int) map[string]string {
	spellings := map[string]string{}
	for _, cell := range c.cells {
		if k := key(cell); !isNoLevel(cell) && spellings[k] == "" {
			spellings[k] = cell
		}
		if len(spellings) > most {
			return nil
		}
	}
	return spellings
}

// setLevels puts numbers in order of size, and then words in the order of the alphabet.
func (c *Column) setLevels(spellings map[string]string, key func(string) string) {
	size := func(k string) float64 { return -read(k).either() } // NaN sorts first, so the sign is turned
	keys := slices.SortedFunc(maps.Keys(spellings), func(a, b string) int {
		return cmp.Or(cmp.Compare(size(b), size(a)), cmp.Compare(strings.ToLower(a), strings.ToLower(b)),
			cmp.Compare(a, b))
	})
	places := map[string]float64{}
	for i, k := range keys {
		c.Labels, places[k] = append(c.Labels, tidyName(spellings[k])), float64(i)
	}
	for row, cell := range c.cells {
		place, known := places[key(cell)]
		if !known {
			place = math.NaN()
		}
		c.Values[row] = place
	}
}

func asWritten(cell string) string { return cell }

func (c *Column) setGivenLevels() error {
	spellings := c.levels(asWritten, mostLevels)
	if spellings == nil {
		return fmt.Errorf("the column %q has more than %d different values, too many for a category",
			c.Name, mostLevels)
	}
	c.setLevels(spellings, asWritten)
	return nil
}

// guessLevels takes words that differ only in letter case as one. It leaves words that seldom repeat.
func (b *builder) guessLevels(d *draft) {
	key := func(cell string) string { return strings.ToLower(tidyName(cell)) }
	filled := len(d.cells) - countIf(d.cells, isNoLevel)
	spellings := d.levels(key, min(fewLevels, max(2*filled/3, 2)))
	isTruth := len(spellings) > 0
	for k := range spellings {
		isTruth = isTruth && (k == "true" || k == "false")
	}
	switch {
	case isTruth: // as a workbook would hold them
		d.setLevels(map[string]string{
			"false": cmp.Or(spellings["false"], "false"),
			"true":  cmp.Or(spellings["true"], "true"),
		}, key)
		d.Type = Numbers
		b.note("the true and false of column %d were read as 1 and 0", d.Number)
	case d.Type == Words && spellings != nil:
		d.setLevels(spellings, key)
		if d.levels(tidyName, len(spellings)) == nil {
			b.note("in the column %q, labels that differ only in letter case were taken as one", d.Name)
		}
	}
}
