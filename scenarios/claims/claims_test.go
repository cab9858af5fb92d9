package claims

import (
	"context"
	"errors"
	"strings"
	"testing"
)

func TestEveryClaimIsWholeAndCanBeOpened(t *testing.T) {
	for _, c := range All() {
		found, err := Find(c.ID)
		if err == nil {
			_, err = c.Setup.Resolve()
		}
		if err != nil || len(found) != 1 || c.Paper == "" || c.Test == "" || c.Doubt == "" {
			t.Errorf("%s, found %d times: %v", c.ID, len(found), err)
		}
	}
}

func TestQuickClaimsComeOutAsAnIndependentImplementationFound(t *testing.T) {
	var checker Checker
	for id, want := range map[string]bool{
		"xie-table2-closed-form": true, "xie-table2-projection": false,
		"zhang-table1-m2": true, "li-table1": true, "li-example7": true,
		"yuan-figure6-cut": true, "yuan-table2-snr": false,
		"pham-table1-100": true, "pham-table3-14": true, "pham-table3-141": false,
	} {
		found, err := Find(id)
		if err != nil {
			t.Fatal(err)
		}
		for _, claim := range found {
			if r, err := checker.Check(t.Context(), claim); err != nil || r.Holds != want || (r.Doubt == "") != want {
				t.Errorf("%s: %s, %v", claim.ID, r.Measured, err)
			}
		}
	}
}

func TestAFigureFollowsItsRun(t *testing.T) {
	found, _ := Find("li-example7")
	found[0].Setup.Set = append(found[0].Setup.Set, "alpha=0.5")
	if r, _ := new(Checker).Check(t.Context(), found[0]); r.Holds || !strings.Contains(r.Measured, "period 12") {
		t.Errorf("got %s", r.Measured)
	}
}

func TestEveryClaimCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range All() {
		if _, err := (&Checker{Full: true}).Check(ctx, c); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", c.ID, err)
		}
	}
}
