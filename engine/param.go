package engine

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The keys that have the same role in every method that uses them.
const (
	Rho    = "rho"   // penalty on the constraint
	Alpha  = "alpha" // the multiplier update: its step, or its damping
	Beta   = "beta"  // smoothing of the proximal centre; 1 is none
	Mu     = "mu"    // proximal weight
	Gamma  = "gamma" // the weight in the objective
	Scaled = "scale" // whether the method iterates on the problem in other units
	Tol    = "tol"   // stopping tolerance; 0 never stops

	// The package speedup adds these two to any method. The first choice of each is off.
	Rule       = "rule"       // how ρ is moved during the run
	Accelerate = "accelerate" // how each step is extrapolated
)

// A Param declares one setting. Its slider, its flag, its validation and its
// line in the reference are all derived from this.
type Param struct {
	Key    string
	Symbol string // how formulas write it; empty if they do not
	Name   string // its role, in a few words
	Hint   string // a sentence for the curious, with the paper's own letter

	Default float64
	// Derived, if set, gives the default from the other settings at the start.
	Derived *Derived
	// Unit, if set, makes Default and Slider multiples of a figure of the problem.
	Unit Unit
	// Floor, if set, is a figure of the problem below which the default is raised.
	Floor Unit
	// Ceiling, if set, is a figure of the problem that ends both the valid range and the slider.
	Ceiling Unit

	Valid  Range // what may be typed
	Slider Scale // the narrower range worth dragging through; zero for no slider

	Integer bool
	// Choices makes the value an index into this list.
	Choices []string
	// Auto lets the value be the word "auto", which is stored as 0.
	Auto bool
	// AtStart marks a setting that is read once and cannot change mid-run.
	AtStart bool
	// Defines marks a setting that is part of the problem, such as γ, and not of how it is solved.
	Defines bool
	// Added marks a setting that the first release lacked. Its default is that release's behaviour, which a saved
	// experiment that does not mention it keeps.
	Added bool

	// Idle, if set, says why the parameter has no effect under the given
	// settings, or returns "" when it has one.
	Idle func(Settings) string
}

// A Derived is a default that depends on other settings.
type Derived struct {
	Text  string // such as "as gamma"
	Value func(Settings) float64
}

// A Unit names a figure of a problem, such as the Lipschitz constant "L". The
// method works it out; see [Method.Measure].
type Unit string

// Tolerance declares a method's stopping tolerance.
func Tolerance(value float64, test string) Param {
	return Param{
		Key: Tol, Name: "stopping tolerance", Default: value, Valid: NonNegative(),
		Hint: "The run stops when " + test + " falls to this. 0 never stops.",
	}
}

// Label returns the symbol, or the key where there is none.
func (p Param) Label() string {
	if p.Symbol != "" {
		return p.Symbol
	}
	return p.Key
}

// Allowed describes the valid values, in words that can follow "must be".
func (p Param) Allowed() string {
	switch {
	case p.Choices != nil:
		return "one of " + strings.Join(p.Choices, ", ")
	case p.Integer && p.Ceiling != "":
		return fmt.Sprintf("a whole number from %.0f to %s", p.Valid.Min, p.Ceiling)
	case p.Integer:
		return fmt.Sprintf("a whole number from %.0f to %.0f", p.Valid.Min, p.Valid.Max)
	case p.Auto:
		return "auto, or " + p.Valid.String()
	}
	return p.Valid.String()
}

// Format writes a value so that Parse reads it back exactly.
func (p Param) Format(value float64) string {
	switch {
	case p.Choices != nil:
		return p.Choices[int(value)]
	case p.Auto && value == 0:
		return "auto"
	case p.Integer:
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

// Brief is Format, with a long number rounded to four digits.
func (p Param) Brief(value float64) string {
	if text := p.Format(value); len(text) <= 8 || p.Integer || p.Choices != nil {
		return text
	}
	return strconv.FormatFloat(value, 'g', 4, 64)
}

// asMultiple returns the parameter as it is read and written in multiples of its unit.
func (p Param) asMultiple() Param {
	p.Integer, p.Valid = false, Positive()
	return p
}

// thousands matches 1,000 but not 0,001 or 1,5.
var thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+$`)

// Parse reads a valid value as a person types it: 0.15, 0,15 or 1.5e-1.
func (p Param) Parse(text string) (float64, error) {
	text = strings.TrimSpace(text)
	if p.Choices != nil {
		if i := slices.Index(p.Choices, strings.ToLower(text)); i >= 0 {
			return float64(i), nil
		}
		return 0, &UnknownError{Kind: p.Key, Name: text, Known: p.Choices}
	}
	if p.Auto && strings.EqualFold(text, "auto") {
		return 0, nil
	}

	number := strings.ReplaceAll(text, "−", "-")
	if thousands.MatchString(number) {
		whole := strings.ReplaceAll(number, ",", "")
		if !p.Integer && strings.Count(number, ",") == 1 {
			return 0, fmt.Errorf("%s: %q is ambiguous; write %s or %s",
				p.Key, text, whole, strings.Replace(number, ",", ".", 1))
		}
		number = whole
	}
	value, err := strconv.ParseFloat(strings.Replace(number, ",", ".", 1), 64)
	if err != nil || !p.admits(value) {
		return 0, fmt.Errorf("%s must be %s, not %q", p.Key, p.Allowed(), text)
	}
	return value, nil
}

func (p Param) check(value float64) error {
	if p.admits(value) || p.Auto && value == 0 {
		return nil
	}
	return fmt.Errorf("%s must be %s, not %g", p.Key, p.Allowed(), value)
}

func (p Param) admits(value float64) bool {
	whole := value == math.Trunc(value)
	if p.Choices != nil {
		return whole && value >= 0 && value < float64(len(p.Choices))
	}
	return p.Valid.contains(value) && (whole || !p.Integer)
}

// IdleWhile returns the Idle of a parameter that has no effect while another has
// the given value, written as it would be typed.
func IdleWhile(key, value string) func(Settings) string {
	return func(s Settings) string {
		other, _ := s.Param(key)
		if idle, err := other.Parse(value); err != nil || s.Get(key) != idle {
			return ""
		}
		return "no effect while " + other.Label() + " = " + value
	}
}
