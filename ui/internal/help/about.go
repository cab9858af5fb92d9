// Package help is the dialogs of the Help menu.
package help

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"admmlab/ui/internal/widgets"
)

const about = `A laboratory for nonconvex ADMM. It is built around five papers:

**Yue Xie and Uday V. Shanbhag.** Tractable ADMM Schemes for Computing KKT Points and Local Minimizers
for ℓ₀-Minimization Problems.

**Jiawei Zhang and Zhi-Quan Luo.** A Proximal Alternating Direction Method of Multiplier for Linearly
Constrained Nonconvex Minimization.

**Guoyin Li and Ting Kei Pong.** Global Convergence of Splitting Methods for Nonconvex Composite
Optimization.

**Ganzhao Yuan and Bernard Ghanem.** Sparsity Constrained Minimization via Mathematical Programming with
Equilibrium Constraints.

**Tan Nhat Pham, Minh N. Dao, Andrew Eberhard and Nargiz Sultanova.** Bregman Proximal Linearized ADMM
for Minimizing Separable Sums Coupled by a Difference of Functions.

Whatever goes beyond a paper is marked as our extension.

Made with Fyne, gonum and the DejaVu fonts. The plots use Okabe and Ito's colours.`

// ShowAbout credits the papers and the libraries.
func ShowAbout(dialogs *widgets.Dialogs, metadata fyne.AppMetadata) {
	icon := canvas.NewImageFromResource(metadata.Icon)
	icon.FillMode = canvas.ImageFillContain
	icon.SetMinSize(fyne.NewSquareSize(80))
	credits := widgets.Stacked(-2)
	for paragraph := range strings.SplitSeq(about, "\n\n") {
		text := widget.NewRichTextFromMarkdown(strings.ReplaceAll(paragraph, "\n", " "))
		text.Wrapping = fyne.TextWrapWord
		credits.Add(text)
	}
	page := container.NewBorder(nil, nil, container.NewVBox(icon), nil, container.NewVScroll(credits))
	dialogs.Show(metadata.Name+" "+metadata.Version, page, fyne.NewSize(60, 35), "Close")
}
