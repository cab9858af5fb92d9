package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"admmlab/scenarios/claims"
	"admmlab/ui/internal/launch"
)

type reproduceFlags struct{ full, json, open bool }

func reproduceCommand(window Window) *cobra.Command {
	var f reproduceFlags
	cmd := &cobra.Command{
		Use:   "reproduce [ID]",
		Short: "Rerun the papers' numerical claims",
		Long: "Rerun the papers' numerical claims. " +
			"An ID is one row's, or the start of several, such as zhang or li-table1.",
		Example: "  admmlab reproduce\n  admmlab reproduce zhang-6.1-smoothed --open",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			chosen := claims.All()
			if len(args) == 1 {
				if chosen, err = claims.Find(args[0]); err != nil {
					return err
				}
			}
			if f.open {
				return window.openClaim(cmd, chosen)
			}
			return f.check(cmd, chosen)
		},
	}
	cmd.Flags().BoolVar(&f.full, "full", false, "run every row at the paper's size")
	cmd.Flags().BoolVar(&f.json, "json", false, "print the rows as a JSON list")
	cmd.Flags().BoolVar(&f.open, "open", false, "open one of the row's runs in the window instead")
	return cmd
}

func (window Window) openClaim(cmd *cobra.Command, chosen []claims.Claim) error {
	if len(chosen) > 1 {
		return fmt.Errorf("--open takes the id of one row, such as %s", chosen[0].ID)
	}
	e, err := chosen[0].Setup.Resolve()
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

func (f reproduceFlags) check(cmd *cobra.Command, chosen []claims.Claim) error {
	out, status, checker := cmd.OutOrStdout(), newStatusLine(cmd.ErrOrStderr()), claims.Checker{Full: f.full}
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
	_, err := fmt.Fprintf(out, "%d of %d hold. To watch one: admmlab reproduce ID --open\n", held, len(rows))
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
