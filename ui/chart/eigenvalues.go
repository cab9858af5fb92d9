package chart

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/picture"
)

// drawEigenvalues shows the whole unit circle, and beside it a closer look at where the largest ones cross it.
func (p *Painter) drawEigenvalues(run Run, c draw.Canvas, scale float64, style Style) {
	e := run.Explanation
	if e == nil || e.Eigenvalues == nil {
		p.x = axis{}
		drawWithoutEigenvalues(run, c, style)
		return
	}
	reach := 1.1 * math.Ceil(4*max(e.Radius, 1)) / 4
	whole := complexPlane(style, e, engine.Span{Min: -1.1, Max: reach}, engine.Span{Min: -1.1, Max: 1.1})
	if leading := e.Eigenvalues[0]; e.Radius > 1.1 && math.Abs(cmplx.Phase(leading)) > 0.6 {
		whole = complexPlane(style, e, engine.Span{Min: -reach, Max: reach}, engine.Span{Min: -reach, Max: reach})
	}
	size := c.Size()
	if size.X < 1.3*size.Y || e.Radius < 0.5 || e.Radius > 2 {
		whole.title, whole.legend = eigenvaluesTitle(e), eigenvaluesLegend(style, run)
		p.show(whole, c, scale, style)
		return
	}
	box := p.closeUp.around(e.Eigenvalues)
	near := complexPlane(style, e, box.X, box.Y)
	near.up = ""
	near.layers = append(near.layers, func(a area) { countCrowds(a, e.Eigenvalues) })
	whole.layers = append(whole.layers, boxLayer(box, style.Ghost))
	both := figure{legend: eigenvaluesLegend(style, run)}
	footer := both.layFooter(style, size.X-2*style.TextSize)
	above := footer.height() - 0.3*style.TextSize
	p.show(whole, draw.Crop(c, 0, -size.X/2, above, 0), scale, style)
	near.draw(draw.Crop(c, size.X/2, 0, above, 0), scale, style)

	row, left := 1.7*style.TextSize, max(p.area.Min.X, c.Min.X)
	drawTitle(draw.Crop(c, 4, -4, 0, 0), style, eigenvaluesTitle(e), vg.Point{X: left, Y: c.Max.Y - 2 - row/2})
	footer.draw(c, left, c.Max.X-style.TextSize)
}

func drawWithoutEigenvalues(run Run, c draw.Canvas, style Style) {
	em, words := style.TextSize, "Looking for the solution…"
	if run.Explanation != nil {
		words = run.Explanation.Why(run.Snapshot)
	}
	drawTitle(c, style, "Eigenvalues", vg.Point{X: c.Min.X + 4*em, Y: c.Max.Y - em})
	lines := wrap(words, style, c.Size().X-8*em)
	for i, line := range lines {
		y := c.Center().Y + 1.5*em*(vg.Length(len(lines)-1)/2-vg.Length(i))
		c.FillText(style.text(style.Muted), vg.Point{X: c.Min.X + 4*em, Y: y}, line)
	}
}

func isOutside(value complex128) bool { return cmplx.Abs(value) > 1 }

func eigenvaluesTitle(e *experiment.Explanation) string {
	outside := 0
	for outside < len(e.Eigenvalues) && isOutside(e.Eigenvalues[outside]) {
		outside++
	}
	title := fmt.Sprintf("Eigenvalues: radius %.3f", e.Radius)
	if math.Abs(e.Radius-1) < 1e-3 {
		title = fmt.Sprintf("Eigenvalues: radius %.5f", e.Radius)
	}
	switch {
	case outside == 0:
		return title + ", all inside"
	case e.Complete:
		return fmt.Sprintf("%s, %d outside", title, outside)
	}
	return title + ", some outside"
}

// crowded is how many eigenvalues make it likely that some share a dot.
const crowded = 20

func eigenvaluesLegend(style Style, run Run) []key {
	e := run.Explanation
	legend := []key{{"grows", style.Orange, dotSymbol}, {"dies down", style.Blue, dotSymbol}}
	if e.Neutral > 0 {
		legend = append(legend, key{"neutral", style.Green, ringSymbol})
	}
	if len(e.Eigenvalues) > crowded {
		legend = append(legend, key{label: "large dots: many alike", color: style.Background})
	}
	if !e.Complete {
		legend = append(legend, key{label: "(estimates)", color: style.Background})
	}
	if which := e.Iteration(run.Snapshot); which != "" {
		legend = append(legend, key{label: "one step: " + which, color: style.Background})
	}
	return legend
}

// complexPlane has neither title nor legend.
func complexPlane(style Style, e *experiment.Explanation, re, im engine.Span) figure {
	f := figure{x: linearAxis(re, "real part"), y: linearAxis(im, ""), up: "imaginary part", isotropic: true}
	f.layers = append(f.layers, unitDisc, func(a area) {
		drawCrowds(a, e.Eigenvalues)
		if one := a.point(1, 0); e.Neutral > 0 && a.Contains(one) {
			rings(a.Canvas, style.Green, 5*style.unit(), one)
		}
	})
	return f
}

func unitDisc(a area) {
	const corners = 360
	outline := make([]vg.Point, corners+1)
	for i := range outline {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		outline[i] = a.point(cos, sin)
	}
	fillPolygon(a.Canvas, a.style.Tint(a.style.Blue, 0.08), a.ClipPolygonXY(outline))
	x := a.figure.x
	stroke(a.Canvas, a.style.Grid, 1, a.ClipLinesXY([]vg.Point{a.point(x.Min, 0), a.point(x.Max, 0)})...)
	stroke(a.Canvas, a.style.Text, 1.3*a.style.unit(), a.ClipLinesXY(outline)...)
}

// A crowd is some eigenvalues that coincide.
type crowd struct {
	value complex128
	count int
}

func crowdsOf(values []complex128) (crowds []crowd) {
	places := map[complex128]int{}
	for _, value := range values {
		rounded := complex(math.Round(1e4*real(value)), math.Round(1e4*imag(value)))
		if _, known := places[rounded]; !known {
			places[rounded], crowds = len(crowds), append(crowds, crowd{value: value})
		}
		crowds[places[rounded]].count++
	}
	return crowds
}

func (c crowd) radius(style Style) vg.Length {
	return 2.6 * style.unit() * vg.Length(min(math.Pow(float64(c.count), 0.2), 2.6))
}

// drawCrowds draws a larger dot for a larger crowd.
func drawCrowds(a area, values []complex128) {
	var inside, outside vg.Path
	boldness := vg.Length(1)
	if len(values) <= crowded {
		boldness = 1.6
	}
	for _, c := range crowdsOf(values) {
		path := &inside
		if isOutside(c.value) {
			path = &outside
		}
		if centre := a.point(real(c.value), imag(c.value)); a.Contains(centre) {
			addPolygon(path, circle(centre, boldness*c.radius(a.style), 1)...)
		}
	}
	fill(a.Canvas, a.style.Blue, inside)
	fill(a.Canvas, a.style.Orange, outside)
}

// countCrowds writes the size of the outermost large crowd, and of its mirror image.
func countCrowds(a area, values []complex128) {
	crowds := slices.DeleteFunc(crowdsOf(values), func(c crowd) bool {
		return c.count < 10 || !a.Contains(a.point(real(c.value), imag(c.value)))
	})
	for _, c := range crowds[:min(len(crowds), 2)] {
		beside := a.point(real(c.value), imag(c.value)).Add(vg.Point{X: c.radius(a.style) + 3})
		a.FillText(a.style.text(a.style.Text), beside, fmt.Sprintf("×%d", c.count))
	}
}

// A closeUp is a square about a point of the unit circle. It holds still while it will do, as a slider moves.
type closeUp struct {
	centre complex128
	reach  float64
}

func (c *closeUp) around(values []complex128) picture.Box {
	leading := values[0]
	if i := slices.IndexFunc(values, func(value complex128) bool { return imag(value) > 1e-3 }); i >= 0 &&
		cmplx.Abs(values[i]) > 0.95*min(cmplx.Abs(leading), 1) && math.Abs(cmplx.Phase(leading)) < 1e-3 {
		leading = values[i] // a swing says more than a slow drift
	}
	needed := func(centre complex128) float64 {
		offset := leading - centre
		return 1.15 * max(math.Abs(real(offset)), math.Abs(imag(offset)), math.Abs(cmplx.Abs(values[0])-1))
	}
	if reach := needed(c.centre); reach > c.reach || reach < c.reach/8 && c.reach > leastReach {
		c.centre = 1
		if angle := cmplx.Phase(leading); math.Abs(angle) > 0.5 {
			c.centre = cmplx.Rect(1, angle)
		}
		c.reach = max(math.Ceil(20*needed(c.centre))/20, leastReach)
	}
	side := func(middle float64) engine.Span { return engine.Span{Min: middle - c.reach, Max: middle + c.reach} }
	return picture.Box{X: side(real(c.centre)), Y: side(imag(c.centre))}
}

const leastReach = 0.1
