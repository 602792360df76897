package config

import "strings"

// Suggest returns the end of a message that names what was likely meant, or "".
func Suggest(typed string, known []string) string {
	likely := Nearest(typed, known, len(typed)-len(strings.TrimLeft(typed, "-")))
	// If it is no typo, it may be a name made shorter or longer: vehicles, speed_kmh.
	for _, name := range known {
		a, b := strings.TrimLeft(typed, "-"), strings.TrimLeft(name, "-")
		if likely == "" && min(len(a), len(b)) > 2 && (strings.Contains(b, a) || strings.HasPrefix(a, b)) {
			likely = name
		}
	}
	if likely == "" {
		return ""
	}
	return "; did you mean " + likely + "?"
}

// Nearest returns the known name that typed is a typo of, or "". One edit in
// three letters is allowed, not counting a prefix that all the names share.
func Nearest(typed string, known []string, prefix int) (likely string) {
	limit := max(1, (len(typed)-prefix)/3) + 1
	for _, name := range known {
		if d := editDistance(strings.ToLower(typed), strings.ToLower(name)); d < limit {
			likely, limit = name, d
		}
	}
	return likely
}

// editDistance counts the letters added, dropped, changed or swapped with a
// neighbour (the optimal string alignment distance).
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					d[i][j] = min(d[i][j], 1+d[i-2][j-2])
				}
			}
		}
	}
	return d[len(a)][len(b)]
}
