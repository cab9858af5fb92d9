package help

import (
	"cmp"
	"strings"

	"admmlab/ui/internal/widgets"
)

// ShowNotes lists the warnings about a user's data.
func ShowNotes(dialogs *widgets.Dialogs, warnings []string) {
	notes := widgets.Names(warnings, func(note string) string { return "• " + note })
	dialogs.Ask("Notes on your data", cmp.Or(strings.Join(notes, "\n"), "Nothing was left out, changed or assumed."))
}
