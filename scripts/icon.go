//go:build ignore

// This program draws assets/icon.png: an orbit spiralling in to its solution.
// Run it from the top of the repository with: go run scripts/icon.go
package main

import (
	"log"
	"math"

	"git.sr.ht/~sbinet/gg"
)

func main() {
	const size, centreX, centreY = 512, 236, 272
	c := gg.NewContext(size, size)
	c.DrawRoundedRectangle(16, 16, size-32, size-32, 104)
	c.SetHexColor("#0072b2")
	c.Fill()

	for angle := 0.0; angle < 4.3*math.Pi; angle += 0.02 {
		radius := 210 * math.Exp(-0.118*angle)
		c.LineTo(centreX+radius*math.Cos(angle), centreY-radius*math.Sin(angle))
	}
	c.SetHexColor("#ffffff")
	c.SetLineWidth(26)
	c.Stroke()

	c.DrawCircle(centreX+22, centreY-26, 38)
	c.SetHexColor("#f0a000")
	c.Fill()
	if err := c.SavePNG("assets/icon.png"); err != nil {
		log.Fatal(err)
	}
}
