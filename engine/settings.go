package engine

import (
	"fmt"
	"slices"
	"strings"
)

// Settings holds a valid value for each of a list of parameters. It is
// immutable, so goroutines may share it.
type Settings struct {
	params []Param
	values []value
}

type value struct {
	number float64
	// These two matter only until [Task.Resolve] has seen the problem.
	relative  bool // number counts the parameter's Unit
	defaulted bool
}

// NewSettings returns the parameters' defaults, overridden in order by
// assignments of the form "key=value". For a parameter that has a Unit, a value
// such as "0.5x" means half that unit.
func NewSettings(params []Param, assignments ...string) (Settings, error) {
	s := Settings{params: params, values: make([]value, len(params))}
	for i, p := range params {
		s.values[i] = value{number: p.Default, relative: p.Unit != "", defaulted: true}
	}
	for _, assignment := range assignments {
		key, v, err := s.parseFirst(assignment)
		if err != nil {
			return Settings{}, err
		}
		s.values[s.index(key)] = v
	}
	for i, p := range params {
		if p.Derived != nil && s.values[i].defaulted {
			s.values[i].number = p.Derived.Value(s)
		}
	}
	return s, nil
}

const timesUnit = "x"

// parseFirst is Parse for a starting value, which may be a multiple of a unit.
func (s Settings) parseFirst(assignment string) (key string, v value, err error) {
	key, text, _ := strings.Cut(assignment, "=")
	p, _ := s.Param(strings.TrimSpace(key))
	text, v.relative = strings.CutSuffix(text, timesUnit)
	if v.relative && p.Unit != "" {
		v.number, err = p.asMultiple().Parse(text)
		return p.Key, v, err
	}
	key, number, err := s.Parse(assignment)
	return key, value{number: number}, err
}

// Params returns the declarations, which the caller must not modify.
func (s Settings) Params() []Param { return s.params }

// Param returns the declaration of key, if there is one.
func (s Settings) Param(key string) (Param, bool) {
	if i := s.index(key); i >= 0 {
		return s.params[i], true
	}
	return Param{}, false
}

// Get returns the value of key. Asking for an undeclared key is a bug, and panics.
func (s Settings) Get(key string) float64 {
	i := s.index(key)
	if i < 0 {
		panic("engine: undeclared setting " + key)
	}
	return s.values[i].number
}

// GetOr returns the value of key, or a stand-in if these settings do not declare it.
func (s Settings) GetOr(key string, otherwise float64) float64 {
	if i := s.index(key); i >= 0 {
		return s.values[i].number
	}
	return otherwise
}

// Int returns the value of an integer parameter.
func (s Settings) Int(key string) int { return int(s.Get(key)) }

// Text returns the value of key as it would be typed: for a choice, its name.
func (s Settings) Text(key string) string {
	p, _ := s.Param(key)
	if number := s.Get(key); s.values[s.index(key)].relative {
		return p.asMultiple().Format(number) + timesUnit
	}
	return p.Format(s.Get(key))
}

// Idle says why key has no effect at present, or returns "".
func (s Settings) Idle(key string) string {
	if p, ok := s.Param(key); ok && p.Idle != nil {
		return p.Idle(s)
	}
	return ""
}

// Parse reads an assignment of the form "key=value" without applying it.
func (s Settings) Parse(assignment string) (key string, value float64, err error) {
	key, text, found := strings.Cut(assignment, "=")
	if !found {
		return "", 0, fmt.Errorf("%q is not of the form KEY=VALUE", assignment)
	}
	key = strings.TrimSpace(key)
	p, ok := s.Param(key)
	if !ok {
		return "", 0, s.unknown(key)
	}
	value, err = p.Parse(text)
	return key, value, err
}

// With returns a copy in which key has the given value.
func (s Settings) With(key string, number float64) (Settings, error) {
	i := s.index(key)
	if i < 0 {
		return s, s.unknown(key)
	}
	if err := s.params[i].check(number); err != nil {
		return s, err
	}
	s.values = slices.Clone(s.values)
	s.values[i] = value{number: number}
	return s, nil
}

// Taking returns a copy in which some keys have another's values, even where those count a unit.
func (s Settings) Taking(other Settings, keys ...string) (Settings, error) {
	s.values = slices.Clone(s.values)
	for _, key := range keys {
		i := s.index(key)
		if i < 0 || other.index(key) < 0 {
			return s, s.unknown(key)
		}
		s.values[i] = other.values[other.index(key)]
	}
	return s, nil
}

// WithoutSpeedups returns the settings with any [Rule] and any accelerator off.
func (s Settings) WithoutSpeedups() Settings {
	for _, key := range []string{Rule, Accelerate} {
		if p, _ := s.Param(key); p.Choices != nil {
			s, _ = s.With(key, 0)
		}
	}
	return s
}

// Assignments returns every value in the form that NewSettings reads.
func (s Settings) Assignments() []string {
	assignments := make([]string, len(s.params))
	for i, p := range s.params {
		assignments[i] = p.Key + "=" + s.Text(p.Key)
	}
	return assignments
}

// Equal reports whether both have the same keys and values.
func (s Settings) Equal(other Settings) bool {
	sameKey := func(a, b Param) bool { return a.Key == b.Key }
	sameValue := func(a, b value) bool { return a.number == b.number && a.relative == b.relative }
	return slices.EqualFunc(s.values, other.values, sameValue) && slices.EqualFunc(s.params, other.params, sameKey)
}

// Differences returns the declarations of the settings that other has too, with another value.
func (s Settings) Differences(other Settings) (params []Param) {
	for _, p := range s.params {
		if other.index(p.Key) >= 0 && other.Get(p.Key) != s.Get(p.Key) {
			params = append(params, p)
		}
	}
	return params
}

// SameProblem reports whether both agree on every setting that defines the problem.
func (s Settings) SameProblem(other Settings) bool {
	return !slices.ContainsFunc(s.params, func(p Param) bool {
		return p.Defines && (other.index(p.Key) < 0 || other.Get(p.Key) != s.Get(p.Key))
	})
}

func (s Settings) index(key string) int {
	for i := range s.params {
		if s.params[i].Key == key {
			return i
		}
	}
	return -1
}

func (s Settings) unknown(key string) error {
	keys := make([]string, len(s.params))
	for i, p := range s.params {
		keys[i] = p.Key
	}
	return &UnknownError{Kind: "setting", Name: key, Known: keys}
}
