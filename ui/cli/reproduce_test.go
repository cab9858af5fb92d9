package cli

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strings"
	"testing"
)

func TestReproduceWritesAWholeTableAndItsFigure(t *testing.T) {
	inFolder(t, nil)
	if claims := callJSON[[]claimJSON](t, "reproduce pham-table3 --table t.csv --plot t.svg"); len(claims) != 4 {
		t.Errorf("%+v", claims)
	}
	rows, err := csv.NewReader(bytes.NewReader(read(t, "t.csv"))).ReadAll()
	column := slices.Index(rows[0], "BPL: iterations")
	if err != nil || len(rows) != 3 || rows[0][column+1] != "BPL: iterations (paper)" || rows[1][column+1] != "404" ||
		rows[1][column] == "" || rows[2][2] != "" {
		t.Errorf("%q, %v", rows, err)
	}
	if !bytes.Contains(read(t, "t.svg"), []byte("agreement")) {
		t.Error("the table is not drawn")
	}
	if out := call(t.Context(), noWindow, "reproduce yuan-figure5"); out.status != 0 ||
		!strings.Contains(out.stdout, "Left out: 2 rows (needs the file figure5)") {
		t.Errorf("%+v", out)
	}
	for line, cause := range map[string]string{
		"reproduce zhang --table t.csv": "one table or figure", "reproduce li-table1 --table t.txt": "must end in",
		"reproduce li --data nowhere": "nowhere", "reproduce li-table9": "unknown claim",
		"reproduce li-table1-zero --open --plot t.png": "writes no file", "reproduce li-figure1 --json": "has no claim",
	} {
		if out := call(t.Context(), noWindow, line); out.status != 2 || !strings.Contains(out.stderr, cause) {
			t.Errorf("%s: %+v", line, out)
		}
	}
}
