package engine

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

var (
	realParam   = Param{Key: "rho", Valid: Positive()}
	wholeParam  = Param{Key: "n", Integer: true, Valid: Range{Min: 1, Max: 5000}}
	choiceParam = Param{Key: "start", Choices: []string{"dense", "empty"}}
	autoParam   = Param{Key: "step", Auto: true, Valid: Positive()}
)

func TestParseReadsWhatPeopleType(t *testing.T) {
	for _, c := range []struct {
		param Param
		text  string
		want  float64
	}{
		{realParam, "1e-3", 0.001},
		{realParam, " 0,15 ", 0.15},
		{realParam, "0,001", 0.001},
		{realParam, "1e−3", 0.001},
		{realParam, "1,000,000", 1e6},
		{wholeParam, "1,000", 1000},
		{wholeParam, "1e3", 1000},
		{choiceParam, "Empty", 1},
		{autoParam, "auto", 0},
	} {
		if got, err := c.param.Parse(c.text); err != nil || got != c.want {
			t.Errorf("%s: Parse(%q) = %g, %v; want %g", c.param.Key, c.text, got, err, c.want)
		}
	}
}

func TestParseNamesWhatIsWrong(t *testing.T) {
	for _, c := range []struct {
		param      Param
		text, want string
	}{
		{realParam, "0", "rho must be a number above 0"},
		{realParam, "NaN", `not "NaN"`},
		{realParam, "inf", `not "inf"`},
		{realParam, "", `not ""`},
		{realParam, "1,500", "write 1500 or 1.500"},
		{wholeParam, "2.5", "a whole number from 1 to 5000"},
		{choiceParam, "emtpy", `did you mean "empty"?`},
		{autoParam, "0", "auto, or a number above 0"},
	} {
		if _, err := c.param.Parse(c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: Parse(%q) gave %v; want a message with %q", c.param.Key, c.text, err, c.want)
		}
	}
}

func TestFormatIsReadBackExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		value := math.Pow(10, 24*random.Float64()-12)
		if got, err := realParam.Parse(realParam.Format(value)); err != nil || got != value {
			t.Fatalf("%v came back as %v, %v", value, got, err)
		}
	}
}

func TestScaleReachesItsEndsAndIsMonotonic(t *testing.T) {
	for _, s := range []Scale{
		{Low: 0.02, High: 20, Log: true},
		{Low: 0.001, High: 1, Log: true, Zero: true},
		{Low: 1, High: 2},
	} {
		left := s.Low
		if s.Zero {
			left = 0
		}
		if s.Value(0) != left || s.Value(1) != s.High || s.Position(left) != 0 || s.Position(1e9) != 1 {
			t.Errorf("%+v does not reach its ends", s)
		}
		previous := left
		for position := 0.0; position <= 1; position += 0.001 {
			value := s.Value(position)
			if value < previous || s.Value(s.Position(value)) != value {
				t.Fatalf("%+v at %g: %g follows %g, and comes back as %g",
					s, position, value, previous, s.Value(s.Position(value)))
			}
			previous = value
		}
	}
}

func TestSettingsFollowAndStayImmutable(t *testing.T) {
	asGamma := &Derived{Value: func(s Settings) float64 { return s.Get(Gamma) }}
	params := []Param{
		{Key: Rho, Derived: asGamma, Valid: Positive()},
		{Key: Gamma, Default: 3, Valid: Positive()},
	}
	for _, c := range []struct {
		assignments []string
		rho         float64
	}{{nil, 3}, {[]string{"gamma=7"}, 7}, {[]string{"rho=2", "gamma=7"}, 2}} {
		s := must(NewSettings(params, c.assignments...))
		moved := must(s.With(Gamma, 9))
		if s.Get(Rho) != c.rho || moved.Get(Rho) != c.rho || s.Get(Gamma) == 9 {
			t.Errorf("%v gave %v, and then %v", c.assignments, s.Assignments(), moved.Assignments())
		}
	}
	if _, err := NewSettings(params, "gama=1"); err == nil || !strings.Contains(err.Error(), `did you mean "gamma"?`) {
		t.Errorf("a misspelt key gave %v", err)
	}
}
