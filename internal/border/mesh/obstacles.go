package mesh

import "math"

// siteMarginShare is a site's margin, as a share of the distance to the nearest site
// of another owner. The Voronoi border keeps 0.5; less leaves room to straighten it.
const siteMarginShare = 0.35

// obstacle is a point that no border may pass over, and that borders keep a margin
// from where they can: a site, or the bend of a connector.
type obstacle struct {
	at     point
	margin float64
}

func (p obstacle) box() box { return box{p.at, p.at}.padded(p.margin) }

// obstacles returns the sites with their margins.
func (m *Mesh) obstacles(owner []int32) []obstacle {
	// The distance to another owner's site is propagated inward from the borders, up
	// to a cap, which keeps the margins deep in a district from overlapping.
	toOther := make([]float64, len(owner))
	var queue []int32
	for i := range int32(len(owner)) {
		sum, nearestOther := 0.0, math.Inf(1)
		for _, link := range m.Links(i) {
			d := m.distance(i, link.To)
			sum += d
			if owner[link.To] != owner[i] {
				nearestOther = min(nearestOther, d)
			}
		}
		const capLinks = 2 // in the site's mean link length
		toOther[i] = min(nearestOther, capLinks*sum/float64(max(1, len(m.Links(i)))))
		if toOther[i] == nearestOther {
			queue = append(queue, i)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		i := queue[0]
		for _, link := range m.Links(i) {
			if d := toOther[i] + m.distance(i, link.To); d < toOther[link.To] {
				toOther[link.To] = d
				queue = append(queue, link.To)
			}
		}
	}
	obstacles := make([]obstacle, len(toOther))
	for i := range obstacles {
		obstacles[i] = obstacle{m.at(int32(i)), siteMarginShare * toOther[i]}
	}
	return obstacles
}
