package experiment

import (
	"fmt"
	"math"
	"strings"
)

// Number writes a value for reading, to the given significant digits.
func Number(value float64, digits int) string {
	text := fmt.Sprintf("%.*g", digits, value)
	switch size := math.Abs(value); {
	case size == 0:
		return "0"
	case size < 1e-3 || size >= 1e6:
		text = fmt.Sprintf("%.*e", min(digits, 3)-1, value)
	case strings.Contains(text, "e"):
		text = fmt.Sprintf("%.0f", value)
	}
	return Typeset(text)
}

var typesetter = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−")

// Typeset gives a formatted number a proper minus sign and a short exponent.
func Typeset(number string) string { return typesetter.Replace(number) }

// Count writes "1 nonzero" or "5 nonzeros".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
