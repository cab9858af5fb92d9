package labfile

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// format1Keys are those of an origin, and of its scaling, that the first release reads.
var format1Keys = strings.Fields("sources target columns drop_rows decimal notes solver start scaling classes block")

// fill makes a field other than zero.
func fill(field reflect.Value) {
	switch field.Kind() {
	case reflect.String:
		field.SetString("a")
	case reflect.Int:
		field.SetInt(1)
	case reflect.Bool:
		field.SetBool(true)
	case reflect.Slice:
		field.Set(reflect.MakeSlice(field.Type(), 1, 1))
	}
}

func TestEveryLaterKeyCallsForALaterFormat(t *testing.T) {
	o := &scenarios.Origin{Scaling: &scenarios.Scaling{}}
	for _, part := range []any{&o.Request, o.Scaling, o} {
		value := reflect.ValueOf(part).Elem()
		for i := range value.NumField() {
			key, _, _ := strings.Cut(value.Type().Field(i).Tag.Get("toml"), ",")
			fill(value.Field(i))
			if isLater := key != "" && !slices.Contains(format1Keys, key); isLater != hasNewKeys(o) {
				t.Errorf("with %q, hasNewKeys is %v", key, hasNewKeys(o))
			}
			value.Field(i).SetZero()
		}
	}
}

func TestAPinsOwnOriginCountsAndLabelsMustFit(t *testing.T) {
	plain, _ := wave(5).Resolve()
	labelled, _ := wave(4).Resolve()
	labelled.Origin = &scenarios.Origin{Scaling: &scenarios.Scaling{
		Block: 1, Labels: []experiment.RowLabels{{Name: "day", Values: []string{"Mon", "Tue", "Wed", "it's\nThu"}}},
	}}
	end := End{Status: "undecided"}
	text := string(written(t, &File{Record: Record{plain, end}, Pins: []Record{{labelled, end}}}))
	f, err := parse([]byte(text))
	if err != nil || !strings.Contains(text, "format = 2") ||
		!reflect.DeepEqual(f.Pins[0].Origin.Scaling, labelled.Origin.Scaling) {
		t.Fatalf("%v in %s", err, text)
	}
	if _, err := parse([]byte(strings.Replace(text, "'Tue',", "", 1))); err == nil {
		t.Error("three labels were accepted for four rows")
	}
}
