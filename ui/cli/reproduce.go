package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"admmlab/ui/internal/export"

	"github.com/spf13/cobra"

	"admmlab/scenarios/claims"
	"admmlab/ui/internal/launch"
)

type reproduceFlags struct {
	full, json, open bool
	data             string
	table, plot      output
	figureFlags
}

func reproduceCommand(window Window) *cobra.Command {
	var f reproduceFlags
	cmd := &cobra.Command{
		Use:   "reproduce [ID]",
		Short: "Rerun the papers' tables, figures and claims",
		Long: "Rerun the papers' tables, figures and claims. " +
			"An ID is that of a table or a figure, such as li-table1; or of a claim; " +
			"or the start of several, such as zhang.",
		Example: "  admmlab reproduce\n  admmlab reproduce li-table1 --table table1.tex\n" +
			"  admmlab reproduce zhang-6.1-smoothed --open",
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, window, strings.Join(args, "")) },
	}
	cmd.Flags().BoolVar(&f.full, "full", false, "run every row at the paper's size")
	cmd.Flags().StringVar(&f.data, "data", "", "look in this `FOLDER` for Yuan and Ghanem's data")
	cmd.Flags().BoolVar(&f.json, "json", false, "print the claims as a JSON list")
	cmd.Flags().BoolVar(&f.open, "open", false, "open one of the claim's runs in the window instead")
	f.table.register(cmd, "table", "write the whole table to this `FILE`: .csv or .tex", export.CSV, export.TeX)
	f.plot.register(cmd, "plot", "draw the figure in this `FILE`: .png, .svg or .pdf", figureFormats...)
	f.figureFlags.register(cmd)
	return cmd
}

func (f *reproduceFlags) run(cmd *cobra.Command, window Window, id string) error {
	chosen, studies, err := f.choose(id)
	if err == nil && f.data != "" {
		_, err = os.ReadDir(f.data)
	}
	if err = cmp.Or(err, f.figureFlags.check(f.plot)); err != nil {
		return err
	}
	checker := &claims.Checker{Full: f.full, Data: f.data}
	if f.open {
		return window.openClaim(cmd, checker, chosen)
	}
	discard, err := openOutputs(nil, &f.table, &f.plot)
	if err != nil {
		return err
	}
	defer discard()
	for _, study := range studies {
		if err := f.fill(cmd, checker, study); err != nil {
			return err
		}
	}
	if len(chosen) == 0 && !f.json {
		return nil
	}
	return f.check(cmd, checker, chosen)
}

// choose returns the claims with an id. It returns a study if that is named or is to be written, and in a full check
// all that begin with the id.
func (f *reproduceFlags) choose(id string) (chosen []claims.Claim, studies []claims.Study, err error) {
	chosen, err = claimsOf(id)
	study, notOne := claims.FindStudy(id)
	switch isWritten := f.table.path != "" || f.plot.path != ""; {
	case isWritten && f.open:
		return nil, nil, errors.New("--open writes no file, so it cannot go with --table or --plot")
	case isWritten && notOne != nil:
		return nil, nil, fmt.Errorf("--table and --plot take the id of one table or figure: %w", notOne)
	case isWritten:
		return chosen, []claims.Study{study}, nil
	case f.open || f.json:
		return chosen, nil, err
	}
	studies = slices.DeleteFunc(claims.Studies(), func(s claims.Study) bool {
		return s.ID != id && !(f.full && (id == "" || strings.HasPrefix(s.ID, id+"-")))
	})
	if len(studies) > 0 {
		err = nil
	}
	return chosen, studies, err
}

// claimsOf returns those that begin with an id, or else those about the study with that id.
func claimsOf(id string) ([]claims.Claim, error) {
	if id == "" {
		return claims.All(), nil
	}
	found, err := claims.Find(id)
	if err != nil {
		found = slices.DeleteFunc(claims.All(), func(c claims.Claim) bool {
			study, _ := claims.FindStudy(c.ID)
			return study.ID != id
		})
	}
	if len(found) > 0 {
		return found, nil
	}
	if _, unknown := claims.FindStudy(id); unknown == nil {
		err = fmt.Errorf("%s has no claim for --json or --open; --table and --plot write it", id)
	}
	return nil, err
}

// fill prints a table even if a file cannot be written, so that the runs are not lost.
func (f *reproduceFlags) fill(cmd *cobra.Command, checker *claims.Checker, study claims.Study) error {
	out, status := cmd.OutOrStdout(), newStatusLine(cmd.ErrOrStderr())
	status.show(study.ID + "…")
	t, err := checker.Fill(cmd.Context(), study, func(t claims.Table) {
		done, all := t.Progress()
		status.show(fmt.Sprintf("%s: %d of %d cells", study.ID, done, all))
	})
	if status.clear(); cmd.Context().Err() != nil {
		return asFailure(errors.New("interrupted"))
	} else if err != nil {
		return err
	}
	err = errors.Join(
		f.table.write(func(w io.Writer) error { return export.PaperTable(t).Write(w, f.table.format) }),
		f.plot.write(func(w io.Writer) error {
			sheet, err := export.PaperSheet(t)
			if err != nil {
				return err
			}
			return f.draw(cmd, w, f.plot.format, sheet)
		}),
	)
	if !f.json {
		fmt.Fprintf(out, "%s: %s (%s). Any figure in brackets is the paper's.\n\n", t.ID, t.Title, t.Source)
		err = errors.Join(err, export.PaperSummary(t).Print(out))
		fmt.Fprintln(out, strings.Join(append(append([]string{""}, export.PaperRemarks(t)...), ""), "\n"))
	}
	return asFailure(err)
}

func (window Window) openClaim(cmd *cobra.Command, checker *claims.Checker, chosen []claims.Claim) error {
	if len(chosen) > 1 {
		return fmt.Errorf("--open takes the id of one row, such as %s", chosen[0].ID)
	}
	setup, err := checker.Setup(chosen[0])
	if err != nil {
		return err
	}
	e, err := setup.Resolve()
	if err != nil {
		return err
	}
	started, err := start(cmd, e)
	if err != nil {
		return err
	}
	return asFailure(window(launch.Plan{Started: started, Speed: chosen[0].Story().Speed, Story: chosen[0].Story()}))
}

// claimJSON has null for reduced at full size, and for reason if the claim holds.
type claimJSON struct {
	ID        string  `json:"id"`
	Source    string  `json:"source"`
	Claim     string  `json:"claim"`
	Paper     string  `json:"paper"`
	Measured  string  `json:"measured"`
	Holds     bool    `json:"holds"`
	Tolerance string  `json:"tolerance"`
	Reduced   *string `json:"reduced"`
	Reason    *string `json:"reason"`
}

func orNull(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

func (f *reproduceFlags) check(cmd *cobra.Command, checker *claims.Checker, chosen []claims.Claim) error {
	out, status := cmd.OutOrStdout(), newStatusLine(cmd.ErrOrStderr())
	rows, held := []claimJSON{}, 0
	for i, claim := range chosen {
		heading := fmt.Sprintf("%d of %d, %s", i+1, len(chosen), claim.ID)
		status.show(heading + "…")
		checker.Progress = func(run, iteration int) {
			if status.due() {
				status.show(fmt.Sprintf("%s: run %d, iteration %d", heading, run, iteration))
			}
		}
		r, err := checker.Check(cmd.Context(), claim)
		status.clear()
		if cmd.Context().Err() != nil {
			err = errors.New("interrupted")
		}
		if err == nil && !f.json {
			err = printClaim(out, r)
		}
		if err != nil {
			return asFailure(err)
		}
		rows = append(rows, claimJSON{
			r.ID, r.Source, r.Text, r.Paper, r.Measured, r.Holds, r.Test, orNull(r.Reduced), orNull(r.Doubt),
		})
		if r.Holds {
			held++
		}
	}
	if f.json {
		return asFailure(printJSON(out, rows))
	}
	_, err := fmt.Fprintf(out, "%d of %d hold. To watch one: admmlab reproduce ID --open\n"+
		"A claim rests on a few rows. For all of its table or figure: admmlab reproduce ID --table F --plot F\n",
		held, len(rows))
	return asFailure(err)
}

func printClaim(out io.Writer, r claims.Result) error {
	verdict := "holds"
	if !r.Holds {
		verdict = "DOES NOT HOLD"
	}
	text := fmt.Sprintf("%s: %s\n  %s (%s)\n", r.ID, verdict, r.Text, r.Source)
	for _, line := range [][2]string{
		{"paper", r.Paper},
		{"ours", r.Measured},
		{"holds if", r.Test},
		{"reduced to", r.Reduced},
		{"likely why", r.Doubt},
	} {
		if line[1] != "" {
			text += fmt.Sprintf("  %-11s %s\n", line[0], line[1])
		}
	}
	_, err := fmt.Fprintln(out, text)
	return err
}
