// Package osm is the one reader of OpenStreetMap extracts. It knows the meaning of no tag.
//
// [Read] keeps the nodes in a box. [Ways] and [Relations] then select by the caller's rules,
// and [Nodes] turns a way into lines. All come in the order of their ids, and once each, so
// nothing depends on the order of the file, on its repeats or on the number of cores.
//
// A caller's function is called from several goroutines. The slices in the element that it is
// given are reused, so it must copy any that it keeps.
package osm

import "github.com/geodistrict/geodistrict/internal/osm/pbf"

type (
	// Tag is one key and its value.
	Tag = pbf.Tag
	// Tags describe an element.
	Tags = pbf.Tags
	// Node is a point.
	Node = pbf.Node
	// Way is a line through nodes.
	Way = pbf.Way
	// Relation is a group of elements.
	Relation = pbf.Relation
)

// The kinds of a relation's members.
const (
	NodeMember = pbf.NodeMember
	WayMember  = pbf.WayMember
)
