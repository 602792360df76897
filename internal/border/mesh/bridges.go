package mesh

// Bridges returns the pairs of sites, of one owner and not linked over land, that
// [Mesh.Fit] expects to join by a corridor.
func (m *Mesh) Bridges(owner []int32) (pairs [][2]int32) {
	for _, c := range m.corridors(owner, m.coast, func(int32) bool { return true }) {
		pairs = append(pairs, c.sites)
	}
	return pairs
}
