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
	values []float64
}

// NewSettings returns the parameters' defaults, overridden in order by
// assignments of the form "key=value".
func NewSettings(params []Param, assignments ...string) (Settings, error) {
	s := Settings{params: params, values: make([]float64, len(params))}
	assigned := make([]bool, len(params))
	for i, p := range params {
		s.values[i] = p.Default
	}
	for _, assignment := range assignments {
		key, value, err := s.Parse(assignment)
		if err != nil {
			return Settings{}, err
		}
		i := s.index(key)
		s.values[i], assigned[i] = value, true
	}
	for i, p := range params {
		if p.Follows != "" && !assigned[i] {
			s.values[i] = s.Get(p.Follows)
		}
	}
	return s, nil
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
	return s.values[i]
}

// Int returns the value of an integer parameter.
func (s Settings) Int(key string) int { return int(s.Get(key)) }

// Text returns the value of key as it would be typed: for a choice, its name.
func (s Settings) Text(key string) string {
	value := s.Get(key)
	return s.params[s.index(key)].Format(value)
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
func (s Settings) With(key string, value float64) (Settings, error) {
	i := s.index(key)
	if i < 0 {
		return s, s.unknown(key)
	}
	if err := s.params[i].check(value); err != nil {
		return s, err
	}
	s.values = slices.Clone(s.values)
	s.values[i] = value
	return s, nil
}

// Assignments returns every value in the form that NewSettings reads.
func (s Settings) Assignments() []string {
	assignments := make([]string, len(s.params))
	for i, p := range s.params {
		assignments[i] = p.Key + "=" + p.Format(s.values[i])
	}
	return assignments
}

// Equal reports whether both have the same keys and values.
func (s Settings) Equal(other Settings) bool {
	sameKey := func(a, b Param) bool { return a.Key == b.Key }
	return slices.Equal(s.values, other.values) && slices.EqualFunc(s.params, other.params, sameKey)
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
