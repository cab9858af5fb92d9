package functions

import (
	"math"
	"math/rand/v2"
)

var _ = define(
	random("randn", "normal, with mean 0 and variance 1", (*rand.Rand).NormFloat64),
	random("rand", "uniform between 0 and 1", (*rand.Rand).Float64),
	Function{
		Usage: "sprandn(m, n, density)", Topic: data, Formula: "normal, or else 0",
		Help: "A share of the entries are drawn, from the setting seed.",
		Of: func(b *builder, v []value) value {
			height, width := b.Size(v[:2])
			density, stream := b.Scalar(v[2]), b.Random()
			if !(0 <= density && density <= 1) {
				b.Refuse("a density must be between 0 and 1, not %g", density)
			}
			b.Reserve(height, width)
			left, wanted := float64(height*width), math.Round(density*float64(height*width))
			return b.Filled(height, width, func(int, int) (entry float64) {
				if stream.Float64()*left < wanted {
					entry, wanted = stream.NormFloat64(), wanted-1
				}
				left--
				return entry
			})
		},
	},
	Function{
		Usage: "phantom(m, n)", Optional: 1, Topic: data, Formula: "a test picture",
		Help: "A house, a sun and a fence, in shades from 0 to 1.",
		Of: func(b *builder, v []value) value {
			height, width := b.Size(v)
			if width == 0 {
				width = height
			}
			return b.Filled(height, width, func(i, j int) float64 {
				return scene((float64(j)+0.5)/float64(width), (float64(i)+0.5)/float64(height))
			})
		},
	},
)

func random(name, formula string, draw func(*rand.Rand) float64) Function {
	f := filling(name, formula, 0, func(b *builder) func() float64 {
		stream := b.Random()
		return func() float64 { return draw(stream) }
	})
	f.Topic, f.Help = data, "Drawn from the setting seed."
	return f
}

// scene returns the shade at a place, across and down from the top left corner. The nearest thing comes first.
func scene(x, y float64) float64 {
	inBox := func(left, right, top, bottom float64) bool { return within(x, left, right)*within(y, top, bottom) > 0 }
	switch {
	case inBox(0.22, 0.32, 0.62, 0.82):
		return 0.15
	case inBox(0.38, 0.5, 0.55, 0.67):
		return 0.4
	case inBox(0.14, 0.56, 0.47, 0.82):
		return 0.9
	case within(y, 0.24+0.85*math.Abs(x-0.35), 0.47) > 0:
		return 0.1
	case inBox(0.62, 0.96, 0.66, 0.82) && math.Mod(x-0.62, 0.075) < 0.04:
		return 0.95
	case math.Hypot(x-0.78, y-0.2) < 0.11:
		return 1
	case y > 0.76:
		return 0.3
	}
	return 0.5 + 0.25*y
}
