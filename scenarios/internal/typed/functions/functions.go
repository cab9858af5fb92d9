// Package functions holds those of the typed language. Each brings its own parts, in one place: its shape and value,
// its curvature, its derivatives or its proximal map, its formula and its help. To add one, call define in any file.
package functions

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/typed/array"
)

// A Function is one that a text can call.
type Function struct {
	// Usage is a call with the most arguments that it takes, as in "huber(x, M)". Optional counts the last of those.
	Usage    string
	Optional int
	Topic    string
	Formula  string
	Help     string
	// Synonyms are what other languages call it.
	Synonyms []string
	// Basic is the most arguments that it takes in the language of vectors and penalties, or 0 if it is not in that.
	// A user's input of the same name takes the place of any other function.
	Basic int
	// Options are the words that may be given for an argument.
	Options []string
	Of      func(b *array.Builder, arguments []array.Value) array.Value
}

// The topics, in the order of the list.
const (
	norms     = "Norms and penalties"
	piecewise = "Largest and smallest"
	smooth    = "Smooth functions"
	spectral  = "Eigenvalues and singular values"
	sums      = "Sums and differences"
	arrays    = "Arrays"
	data      = "Random data and pictures"
)

var topics = []string{norms, piecewise, smooth, spectral, sums, arrays, data}

var byName = map[string]*Function{}

func define(functions ...Function) bool {
	for _, f := range functions {
		byName[f.Name()] = &f
	}
	return true
}

// Name returns the function's.
func (f *Function) Name() string { return f.Usage[:strings.IndexByte(f.Usage, '(')] }

// MakesData reports whether the function may draw from the seed.
func (f *Function) MakesData() bool { return f.Topic == data }

// Named returns a function, or nil.
func Named(name string) *Function { return byName[name] }

// All returns the functions by topic, and then by name.
func All() []*Function {
	return slices.SortedFunc(maps.Values(byName), func(a, b *Function) int {
		return cmp.Or(slices.Index(topics, a.Topic)-slices.Index(topics, b.Topic), strings.Compare(a.Usage, b.Usage))
	})
}

// Call returns the function's value.
func (f *Function) Call(b *array.Builder, arguments []array.Value) array.Value {
	if most := strings.Count(f.Usage, ",") + 1; len(arguments) > most || len(arguments) < most-f.Optional {
		count := experiment.Count(most, "argument")
		if f.Optional > 0 {
			count = fmt.Sprintf("%d to %s", most-f.Optional, count)
		}
		b.Refuse("%s takes %s, not %d, as in %s", f.Name(), count, len(arguments), f.Usage)
	}
	for i, argument := range arguments {
		if argument.Option != "" && (i == 0 || !slices.Contains(f.Options, argument.Option)) {
			b.Refuse("%s does not take %v here; write %s", f.Name(), argument, f.Usage)
		}
		b.IsExtended = b.IsExtended || argument.Option != ""
	}
	b.IsExtended = b.IsExtended || len(arguments) > f.Basic
	return f.Of(b, arguments)
}

// Unknown words the fault of a name that is no function. It offers only one that means the same, or that a long name
// is plainly a slip for.
func Unknown(name string) string {
	plain := func(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }
	unknown := engine.UnknownError{Kind: "function", Name: name}
	for _, f := range All() {
		if plain(f.Name()) == plain(name) || slices.Contains(f.Synonyms, plain(name)) {
			return fmt.Sprintf("unknown function %q; did you mean %q? It is %s", name, f.Name(), f.Usage)
		}
		if len(name) >= 5 && IsOneSlipFrom(name, f.Name()) {
			unknown.Known = append(unknown.Known, f.Name())
		}
	}
	if unknown.Known == nil {
		return fmt.Sprintf("unknown function %q", name)
	}
	return unknown.Error()
}

// IsOneSlipFrom reports whether a letter was added, dropped or changed, or two were swapped. A digit is never a slip.
func IsOneSlipFrom(typed, name string) bool {
	for len(typed) > 0 && len(name) > 0 && typed[0] == name[0] {
		typed, name = typed[1:], name[1:]
	}
	for len(typed) > 0 && len(name) > 0 && typed[len(typed)-1] == name[len(name)-1] {
		typed, name = typed[:len(typed)-1], name[:len(name)-1]
	}
	isSwap := len(typed) == 2 && len(name) == 2 && typed[0] == name[1] && typed[1] == name[0]
	return (isSwap || len(typed) <= 1 && len(name) <= 1) && !strings.ContainsAny(typed+name, "0123456789")
}

// The shorthands of the definitions.
type (
	builder = array.Builder
	value   = array.Value
)

// each is the Of of an atom that is taken entry by entry.
func each(atom *array.Atom) func(*builder, []value) value {
	return func(b *builder, v []value) value { return b.Each(atom, v[0]) }
}

// dimension returns an optional argument that is 1 or 2, or else 0.
func dimension(b *builder, arguments []value, i int) int {
	if i >= len(arguments) {
		return 0
	}
	d := b.Scalar(arguments[i])
	if d != 1 && d != 2 {
		b.Refuse("a dimension is 1, for down the columns, or 2, for along the rows; not %g", d)
	}
	return int(d)
}

// along applies a function of columns along a dimension.
func along(b *builder, v value, dimension int, of func(columns value) value) value {
	columns, direct := b.Columns(v, dimension)
	return direct(of(columns))
}

// called gives a value the text by which the splitting will name it.
func called(v value, source string) value {
	v.Source = source
	return v
}
