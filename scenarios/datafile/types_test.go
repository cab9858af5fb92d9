package datafile

import (
	"fmt"
	"testing"
)

const survey = "name,region,size,year,code,y\n" +
	"Ann,south,10,2019,\"1,5\",1.5\nBob,North,2,2020,7,2.5\nCy,north,10,2021,8,3.5\n" +
	"Di,None,2,2022,9,4.5\nEd,,1,2023,3,5.5\nFay,south,1,2024,4,6.5\n"

func TestACategoryKeepsTheLevelOfEachRow(t *testing.T) {
	f := mustRead(t, survey, Options{})
	checkNote(t, f, "differ only in letter case")
	if c := f.Table.Columns[1]; fmt.Sprint(c.Labels, c.Values) != "[None North south] [2 1 1 0 NaN 2]" {
		t.Errorf("%+v", c)
	}
	if names := f.Table.RowLabels(); names != f.Table.Columns[0] || names.Labels != nil || names.Text(5) != "Fay" {
		t.Errorf("the row labels are %+v", names)
	}
}

func TestColumnsCanBeGivenTheirTypes(t *testing.T) {
	options := Options{Decimal: '.'}
	for _, choice := range [][2]string{{"size", "date"}, {"SIZE", "category"}, {"4", "date"}, {"code", "ignored"}} {
		given, err := ParseType(choice[1])
		if err != nil {
			t.Fatal(err)
		}
		options = options.WithType(choice[0], given)
	}
	columns := mustRead(t, survey, options).Table.Columns
	if size := columns[2]; size.Type != Words || fmt.Sprint(size.Labels, size.Values) != "[1 2 10] [2 1 2 1 0 0]" {
		t.Errorf("%+v", size)
	}
	if asTime(columns[3].Days[1]) != "2020-01-01" || columns[4].Type != Ignored {
		t.Errorf("%+v and %+v", columns[3], columns[4])
	}
	if id := mustRead(t, "id,y\n1,2\n2,5\n", Options{}.WithType("id", Numbers)).Table.Columns[0]; id.Type != Numbers {
		t.Errorf("%+v", id)
	}
}

func TestATypeThatCannotBeGivenIsRefused(t *testing.T) {
	checkRefusal(t, survey, Options{}.WithType("regoin", Words), "region")
	checkRefusal(t, survey, Options{}.WithType("name", Dates), `"name" holds no dates`)
	checkRefusal(t, survey, Options{}.WithType("y", Dates), `"y" are not dates`)
	if _, err := ParseType("colour"); err == nil {
		t.Error("an unknown type was accepted")
	}
}

func TestWordsAmongNumbersAreNoted(t *testing.T) {
	checkNote(t, mustRead(t, "a,b\n4,1\n6,2\nrotary,3\n8,4\n4,5\n", Options{}), `line 4 has "rotary"`)
}
