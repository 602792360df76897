package pbf

import "github.com/geodistrict/geodistrict/geo"

// Tag is one key and its value.
type Tag struct{ Key, Value string }

// Tags describe an element.
type Tags []Tag

// Get returns the value of a key, or "".
func (tags Tags) Get(key string) string {
	for _, t := range tags {
		if t.Key == key {
			return t.Value
		}
	}
	return ""
}

// First returns the value of the first of the keys that is present, or "".
func (tags Tags) First(keys ...string) string {
	for _, key := range keys {
		if value := tags.Get(key); value != "" {
			return value
		}
	}
	return ""
}

// Node is a point.
type Node struct {
	ID   int64
	At   geo.LonLat
	Tags Tags
}

// Way is a line through nodes.
type Way struct {
	ID    int64
	Nodes []int64
	Tags  Tags
	// Positions are those of its nodes, in a file that has them on its ways. An unknown one is not valid.
	Positions []geo.LonLat
}

// Relation is a group of elements.
type Relation struct {
	ID      int64
	Members []Member
	Tags    Tags
}

// Member is an element's part in a relation.
type Member struct {
	Kind Kind
	ID   int64
	Role string
}

// Kind is the type of a member.
type Kind int64

// The kinds that are of use here.
const (
	NodeMember Kind = 0
	WayMember  Kind = 1
)

// The numbers of fields, as osmformat.proto has them.
const (
	plainNodes, denseNodes, ways, relations = 1, 2, 3, 4 // of a PrimitiveGroup

	idField, keysField, valuesField, infoField   = 1, 2, 3, 4 // of any element
	denseInfoField, latField, lonField, tagField = 5, 8, 9, 10
	wayNodesField, wayLatField, wayLonField      = 8, 9, 10
	rolesField, membersField, kindsField         = 8, 9, 10
)

// Block is a PrimitiveBlock. The slices in the elements that it hands out are
// reused for the next element.
type Block struct {
	strings []string
	groups  [][]byte
	// A coordinate in nanodegrees is its offset + granularity × its number.
	granularity, latOffset, lonOffset int64

	lists [11][]int64 // the fields of the current element, by number
	tags  Tags
}

func newBlock(data []byte) *Block {
	b := &Block{granularity: 100}
	for f := range fields(data) {
		switch f.number {
		case 1:
			for s := range fields(f.bytes) {
				b.strings = append(b.strings, string(s.bytes))
			}
		case 2:
			b.groups = append(b.groups, f.bytes)
		case 17:
			b.granularity = int64(f.value)
		case 19:
			b.latOffset = int64(f.value)
		case 20:
			b.lonOffset = int64(f.value)
		}
	}
	return b
}

// Holds reports whether the block has any ways, and any relations.
func (b *Block) Holds() (hasWays, hasRelations bool) {
	for _, group := range b.groups {
		for f := range fields(group) {
			hasWays = hasWays || f.number == ways
			hasRelations = hasRelations || f.number == relations
		}
	}
	return hasWays, hasRelations
}

// each loads every element of one kind into b.lists in turn. All of their fields
// are lists of numbers, but for the metadata, which is skipped.
func (b *Block) each(kind int, visit func()) {
	for _, group := range b.groups {
		for element := range fields(group) {
			if int(element.number) != kind {
				continue
			}
			for i := range b.lists {
				b.lists[i] = b.lists[i][:0]
			}
			for f := range fields(element.bytes) {
				if f.number != infoField && f.number != denseInfoField && int(f.number) < len(b.lists) {
					b.lists[f.number] = appendRepeated(b.lists[f.number], f)
				}
			}
			require(kind == denseNodes || len(b.lists[idField]) == 1)
			visit()
		}
	}
}

func (b *Block) text(i int64) string {
	require(i >= 0 && i < int64(len(b.strings)))
	return b.strings[i]
}

// elementTags returns the tags of the current element, which is not a run of dense nodes.
func (b *Block) elementTags() Tags {
	keys, values := b.lists[keysField], b.lists[valuesField]
	require(len(keys) == len(values))
	b.tags = b.tags[:0]
	for i, key := range keys {
		b.tags = append(b.tags, Tag{b.text(key), b.text(values[i])})
	}
	return b.tags
}

func (b *Block) position(lon, lat int64) geo.LonLat {
	return geo.LonLat{
		Lon: float64(b.lonOffset+b.granularity*lon) / 1e9,
		Lat: float64(b.latOffset+b.granularity*lat) / 1e9,
	}
}

// Nodes visits the block's nodes.
func (b *Block) Nodes(visit func(Node)) {
	for _, kind := range []int{plainNodes, denseNodes} {
		b.each(kind, func() {
			ids := undelta(b.lists[idField])
			lons, lats := undelta(b.lists[lonField]), undelta(b.lists[latField])
			require(len(lats) == len(ids) && len(lons) == len(ids))
			if kind == plainNodes {
				visit(Node{ids[0], b.position(lons[0], lats[0]), b.elementTags()})
				return
			}
			pairs := b.lists[tagField] // keys and values, with a 0 after each node's
			for i, id := range ids {
				b.tags = b.tags[:0]
				for ; len(pairs) > 1 && pairs[0] != 0; pairs = pairs[2:] {
					b.tags = append(b.tags, Tag{b.text(pairs[0]), b.text(pairs[1])})
				}
				pairs = pairs[min(1, len(pairs)):]
				visit(Node{id, b.position(lons[i], lats[i]), b.tags})
			}
		})
	}
}

// Ways visits the block's ways.
func (b *Block) Ways(visit func(Way)) {
	var positions []geo.LonLat
	b.each(ways, func() {
		ids := undelta(b.lists[wayNodesField])
		lons, lats := undelta(b.lists[wayLonField]), undelta(b.lists[wayLatField])
		require(len(lons) == len(lats) && (len(lons) == 0 || len(lons) == len(ids)))
		positions = positions[:0]
		for i := range lons {
			positions = append(positions, b.position(lons[i], lats[i]))
		}
		visit(Way{b.lists[idField][0], ids, b.elementTags(), positions})
	})
}

// Relations visits the block's relations.
func (b *Block) Relations(visit func(Relation)) {
	var members []Member
	b.each(relations, func() {
		ids := undelta(b.lists[membersField])
		roles, kinds := b.lists[rolesField], b.lists[kindsField]
		require(len(roles) == len(ids) && len(kinds) == len(ids))
		members = members[:0]
		for i, id := range ids {
			members = append(members, Member{Kind(kinds[i]), id, b.text(roles[i])})
		}
		visit(Relation{b.lists[idField][0], members, b.elementTags()})
	})
}
