// Package export writes a plan or a design to a folder: a GeoJSON file for each
// layer, a summary, a QGIS project, a report for the browser, a map and tables.
// [Layer] returns a layer of a plan in memory instead, as orb features, and [Text] the
// summary for a terminal. All are made from one description of the result.
//
// The same plan and options give the same bytes: no file holds the time or the
// folder's path. The user's text is never run, in any of them. docs/output.md
// describes the files.
package export
