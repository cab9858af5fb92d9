package kernel

// Sixteen has a number for each row of one [Four] with each row of another.
type Sixteen [4][4]float64

// DotEach is [Four.Dot] with the first n entries of each of four vectors, and rounds as that does. With AVX-512, there
// are the registers to read the rows once for all of them.
func (f *Four) DotEach(sums *Sixteen, vectors *Four, n int) {
	done := vectorPart(n)
	if !wide || done == 0 {
		for j, x := range vectors {
			sums[j] = f.Dot(x[:n])
		}
		return
	}
	f.require(n)
	vectors.require(n)
	dotSixteenAVX(sums, vectors, f, done)
	for j := 0; done < n && j < len(vectors); j++ {
		f.finishDot(&sums[j], vectors[j][:n], done)
	}
}

// AddToEach is to [Four.AddTo] what [Four.DotEach] is to Dot.
func (f *Four) AddToEach(vectors *Four, weights *Sixteen, n int) {
	done := vectorPart(n)
	if !wide || done == 0 {
		for j, dst := range vectors {
			f.AddTo(dst[:n], &weights[j])
		}
		return
	}
	f.require(n)
	vectors.require(n)
	addSixteenAVX(weights, vectors, f, done)
	for j := 0; done < n && j < len(vectors); j++ {
		f.finishAdding(vectors[j][:n], &weights[j], done)
	}
}
