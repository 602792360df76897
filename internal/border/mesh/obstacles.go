package mesh

import "math"

// comfort is a site's margin, as a share of the way to the nearest site of
// another owner. The Voronoi border keeps 0.5.
const comfort = 0.35

// post is a point that no border may pass over, and that borders keep a margin
// from where they can: a site, or the bend of a spine.
type post struct {
	at     point
	margin float64
}

func (p post) box() box { return box{p.at, p.at}.padded(p.margin) }

func (m *Mesh) apart(i, j int32) float64 { return m.at(i).sub(m.at(j)).length() }

// posts returns the sites with their margins.
func (m *Mesh) posts(owner []int32) []post {
	// The way to another owner's site spreads inward from the borders. It stops
	// at a cap, which keeps the margins deep in a district from overlapping.
	way := make([]float64, len(owner))
	var queue []int32
	for i := range int32(len(owner)) {
		sum, foreign := 0.0, math.Inf(1)
		for _, link := range m.Links(i) {
			d := m.apart(i, link.To)
			if sum += d; owner[link.To] != owner[i] {
				foreign = min(foreign, d)
			}
		}
		const links = 2 // the cap, in links of the site's mean length
		way[i] = min(foreign, links*sum/float64(max(1, len(m.Links(i)))))
		if way[i] == foreign {
			queue = append(queue, i)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		i := queue[0]
		for _, link := range m.Links(i) {
			if d := way[i] + m.apart(i, link.To); d < way[link.To] {
				way[link.To], queue = d, append(queue, link.To)
			}
		}
	}
	posts := make([]post, len(way))
	for i := range posts {
		posts[i] = post{m.at(int32(i)), comfort * way[i]}
	}
	return posts
}
