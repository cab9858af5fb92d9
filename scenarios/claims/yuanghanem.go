package claims

import (
	"math"
	"slices"

	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

const (
	mpecLimit = 450
	standIn   = "Our data are generated stand-ins, and each baseline gets the best of a few starting values of ρ. " +
		"They try many supports before their ρ has grown, while the MPEC methods commit early."
)

// means returns each solver's mean figure over some seeds.
func means(b *bench, s scenarios.Setup, seeds int, figure string, solvers ...string) (values []float64) {
	for _, solver := range solvers {
		values = append(values, b.seeds(under(s, solver), seeds, mpecLimit).mean(figure))
	}
	return values
}

// beatsBaselines is the claim that both MPEC methods end lower than the three splitting methods.
// A full check adds some settings, and takes one seed for a picture.
func beatsBaselines(id, place, problem string, s scenarios.Setup, full, reduced string) Claim {
	return Claim{
		ID: id, Source: "Yuan and Ghanem, " + place,
		Text:  "EPM and ADM end lower than QPM, direct ADM and mean ADM, " + problem,
		Paper: "both are lower than all three", Test: "the same, of the mean finished objective",
		Reduced: reduced, Doubt: standIn, Setup: s,
		measure: func(b *bench, s scenarios.Setup) (string, bool) {
			s, seeds := atSize(b, s, full)
			return compare(b, s, seeds, "", 0.01, 1)
		},
	}
}

// beatsDirect is the claim that both MPEC methods end lower than some that do not split the problem.
func beatsDirect(id, place, rivalry string, s scenarios.Setup, rivals ...string) Claim {
	return Claim{
		ID: id, Source: "Yuan and Ghanem, " + place, Text: "EPM and ADM end lower than " + rivalry,
		Paper: "often lower", Test: "both are lower than each, in the mean finished objective",
		Reduced: narrow, Doubt: "Our data are generated stand-ins, and we try only one k.", Setup: s,
		measure: func(b *bench, s scenarios.Setup) (string, bool) {
			s, seeds := atSize(b, s, wide)
			ours := means(b, s, seeds, "finished", "mpec-epm", "mpec-adm")
			theirs := means(b, s, seeds, "finished", rivals...)
			return numbers(ours...) + " against " + numbers(theirs...), slices.Max(ours) < slices.Min(theirs)
		},
	}
}

const wide, narrow = "n=7000 gamma=0.01", "200 features, not 7,000"

const largePicture, smallPicture = "size=256", "32×32 pixels, not 256×256"

func atSize(b *bench, s scenarios.Setup, full string) (_ scenarios.Setup, seeds int) {
	switch {
	case !b.Full:
		return s, 3
	case full == largePicture:
		return with(s, "%s", full), 1
	}
	return with(s, "%s", full), 3
}

func yuanGhanem() []Claim {
	features := setup("feature-selection", "mpec-adm", "")
	speckled := setup("impulse-denoising", "mpec-adm", "size=32 generator=shapes")
	picture := setup("segmentation", "mpec-adm", "size=32 generator=shapes")
	trend := beatsBaselines("yuan-figure5", "Figure 5", "on a random walk in place of the S&P 500",
		setup("trend-filtering", "mpec-epm", "generator=random-walk k=30 rho=0.01"), "", "")
	trend.Paper = "0.32, 0.33 against 0.38 to 0.53"
	trend.measure = func(b *bench, s scenarios.Setup) (string, bool) {
		return compare(b, s, 3, "rho=10 eta=0.01", 0.01, 1, 100)
	}
	return []Claim{
		beatsBaselines("yuan-figure2", "Figure 2", "choosing features under the logistic loss", features, wide, narrow),
		beatsBaselines("yuan-figure3", "Figure 3", "under the hinge loss", with(features, "loss=hinge"), wide, narrow),
		beatsDirect("yuan-direct-logistic", "Figure 2", "IHT, GraSP and the ℓ₁ method, under the logistic loss",
			features, "iht", "grasp", "l1-sweep"),
		beatsDirect("yuan-direct-hinge", "Figure 3", "the ℓ₁ method, under the hinge loss",
			with(features, "loss=hinge"), "l1-sweep"),
		beatsBaselines("yuan-figure4", "Figure 4", "in regression", setup("segmented-regression", "mpec-epm", ""),
			"p=128 n=1024 weights=64 k=32", "32×256, not 128×1024"),
		trend,
		beatsBaselines("yuan-figure6-order", "Figure 6", "in segmentation", picture, largePicture, smallPicture),
		{
			ID: "yuan-figure6-cut", Source: "Yuan and Ghanem, Figure 6",
			Text:  "ADM's segmentation is very close to the exact minimum cut",
			Paper: "very close", Test: "within 1%", Reduced: smallPicture, Doubt: standIn, Setup: picture,
			measure: func(b *bench, s scenarios.Setup) (string, bool) {
				s, seeds := atSize(b, s, largePicture)
				f := means(b, s, seeds, "finished", "mpec-adm", "graph-cut")
				return experiment.Number(f[0], 4) + " against " + experiment.Number(f[1], 4), near(f[0], f[1], 0.01)
			},
		},
		{
			ID: "yuan-table2-snr", Source: "Yuan and Ghanem, Table 2",
			Text:  "With 30% speckles, ADM restores a picture better than the ℓ₁ method",
			Paper: "SNR₂ 13.3 against 12.8, on lake", Test: "ADM's is the higher",
			Reduced: smallPicture, Setup: speckled,
			Doubt: "A lower objective is not a better picture: " +
				"on our drawn scene the MPEC answer is flatter than the clean one.",
			measure: func(b *bench, s scenarios.Setup) (string, bool) {
				s, seeds := atSize(b, s, largePicture)
				f := means(b, s, seeds, "snr", "mpec-adm", "l1-sweep")
				return number(f[0]) + " against " + number(f[1]), f[0] > f[1]
			},
		},
	}
}

// compare gives each baseline the best of some starting values of ρ.
func compare(b *bench, s scenarios.Setup, seeds int, adm string, rhos ...float64) (string, bool) {
	mean := func(s scenarios.Setup, solver string) float64 { return means(b, s, seeds, "finished", solver)[0] }
	ours, theirs := []float64{mean(s, "mpec-epm"), mean(with(s, "%s", adm), "mpec-adm")}, []float64{}
	for _, solver := range []string{"qpm", "direct-adm", "mean-adm"} {
		best := math.Inf(1)
		for _, rho := range rhos {
			best = min(best, mean(with(s, "rho=%g", rho), solver))
		}
		theirs = append(theirs, best)
	}
	return numbers(ours...) + " against " + numbers(theirs...), slices.Max(ours) < slices.Min(theirs)
}
