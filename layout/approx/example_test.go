package approx_test

import (
	"fmt"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// model is the paper's example, in kilometres: Uτ₀ = 15 and C₀/C_d = 10.
var model = approx.Model{Deadline: time.Hour, Speed: 15 * geo.KmPerHour, FixedCost: 10, CostPerKm: 1}

func ExampleModel_District() {
	d := model.District(10*geo.Kilometre, 4)
	fmt.Printf("%s strip, %.0f stops, %.1f by %.1f km\n", d.Strategy, d.Stops, d.Width.Km(), d.Length.Km())
	// Output: single strip, 17 stops, 0.7 by 6.4 km
}

func ExampleModel_Rings() {
	rings, err := model.Rings(13*geo.Kilometre, 4)
	if err != nil {
		panic(err)
	}
	for _, r := range rings {
		fmt.Printf("%.2f to %.2f km: %.1f districts\n", r.Outer.Km(), r.Inner.Km(), r.Districts)
	}
	// Output:
	// 13.00 to 6.15 km: 87.2 districts
	// 6.15 to 0.73 km: 15.3 districts
	// 0.73 to 0.00 km: 0.2 districts
}

func ExampleModel_Reach() {
	m := model
	m.StopTime = 4 * time.Minute
	fmt.Printf("%.0f km\n", m.Reach().Km())
	// Output: 14 km
}

func ExampleModel_CriticalDistance() {
	fmt.Printf("dual strips within %.0f km\n", model.CriticalDistance().Km())
	// Output: dual strips within 5 km
}

func ExampleModel_FirstRing() {
	fmt.Printf("%.2f km\n", model.FirstRing(4).Km())
	// Output: 7.98 km
}

func ExampleStrategy() {
	fmt.Printf("φ(8) = %.4f, ψ(8) = %.4f\n", approx.Dual.Phi(8), approx.Dual.Psi(8))
	fmt.Printf("φ is least at χ = %.2f\n", approx.Dual.BestChi(0))
	// Output:
	// φ(8) = 0.5760, ψ(8) = 0.7528
	// φ is least at χ = 6.73
}
