// Package prepare finds all that is known of a problem before any district is drawn: where its customers
// are on the land, on the roads and in earlier districts, who can be served and from which depot, and how
// dense they are. Plans, designs, reviews and estimates all start from it.
//
// Beneath it, demand turns rows into locations, and territory turns those into a routing instance for each depot.
package prepare
