package importing

import (
	"path/filepath"
	"slices"
	"strings"
)

// AsInputs returns the sources of a typed problem, which takes arrays as they are, and never a table to standardise.
// A lone array serves, whatever it is called, if just one input is missing.
func AsInputs(sources []Source, missing []string) []Source {
	sources = slices.Clone(sources)
	for i, s := range sources {
		if s.Name != "" {
			continue
		}
		isLone := len(s.Arrays) <= 1
		switch {
		case isLone && len(sources) == 1 && len(missing) == 1:
			sources[i].Name = missing[0]
		case isLone && (s.Arrays == nil || !slices.Contains(missing, s.Arrays[0].Name)):
			sources[i].Name = stemOf(s.Path)
		default:
			sources[i].Name = AsArrays
		}
	}
	return sources
}

func stemOf(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }
