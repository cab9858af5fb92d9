package lesson

import (
	"math"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"
)

const example = `# Title
Summary.

## First
@open saddle-2d preset=orbit rho=2
One
paragraph.

Another.
@ask Well?
@wrong No
@right Yes
@do set beta = 0.2
@until converged, iteration >= 50
@then At {objective}.
`

var folder = fstest.MapFS{"t.csv": {Data: []byte("a,b\n1,2\n3,4\n")}}

func TestALessonIsRead(t *testing.T) {
	l, err := parse("x", example, folder)
	if err != nil {
		t.Fatal(err)
	}
	s := l.Steps[0]
	got := []any{l.Summary, s.Text, s.Setup.Set, s.Answer, s.Task, s.Until.Iteration(), s.Explanation}
	task := Task{Set, 0, "beta", 0.2, "Move β to about 0.2."}
	want := []any{"Summary.", "One paragraph.\nAnother.", []string{"rho=2"}, 1, task, 50, "At {objective}."}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %#v", got)
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	for edit, want := range map[[2]string]string{
		{"# Title", "Title"}:                "line 1: a lesson begins with #",
		{"Summary.", "@from 3"}:             "line 2: @from belongs in a step",
		{"saddle-2d", "saddle"}:             `line 5: unknown scenario "saddle"; did you mean "saddle-2d"?`,
		{"rho=2", "rho=-2"}:                 "line 5: rho must be",
		{"Another.", "@data gone.csv"}:      "line 9: the data must be beside the lesson",
		{"Another.", "@data t.csv"}:         "line 9: saddle-2d takes no table",
		{"Another.", "@view map beta mu x"}: `line 9: "x" is not a whole number`,
		{"Another.", "See {objective}."}:    "line 9: {objective} can stand only after @then",
		{"@ask", "@aks"}:                    `line 10: unknown directive "aks"; did you mean "ask"?`,
		{"@right", "@wrong"}:                "line 4: a prediction needs",
		{"beta = 0.2", "tol=1"}:             `line 13: unknown slider "tol"`,
		{"converged,", "converged and"}:     "line 14: ",
		{"{objective}", "{objectiv}"}:       `line 15: unknown figure "objectiv"`,
		{"set beta = 0.2", "type 1 -> 2"}:   "line 13: @do type takes OLD -> NEW",
		{"@until", "@claim"}:                "line 4: this step's @do set needs an @until",
	} {
		_, err := parse("x", strings.Replace(example, edit[0], edit[1], 1), folder)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", edit, err, want)
		}
	}
}

func TestConditions(t *testing.T) {
	figures := func(name string) float64 {
		return map[string]float64{"converged": 1, "objective": 3, "optimum": 2, "finished": math.NaN()}[name]
	}
	for text, want := range map[string]bool{
		"converged": true, "not converged": false, "not feasible": true,
		"objective = 3": true, "objective<3": false, "objective <= 3e0": true,
		"objective > optimum": true, "objective > 1.6 optimum": false,
		"objective > -1, optimum = 1": false, "finished < 1": false, "not finished": false,
	} {
		if all, err := parseConditions(text, nil); err != nil || (all.Failing(figures) == nil) != want {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(example)
	f.Fuzz(func(t *testing.T, text string) {
		l, err := parse("x", text, folder)
		emptyLesson := err == nil && (l.Title == "" || len(l.Steps) == 0)
		unplacedError := err != nil && !strings.HasPrefix(err.Error(), "x, line ")
		if emptyLesson || unplacedError {
			t.Errorf("%+v, %v", l, err)
		}
	})
}
