// Generate writes the samples into the current folder.
package main

import (
	"log"

	"github.com/geodistrict/geodistrict/samples/internal/invent"
)

func main() {
	if err := invent.Write(".", ""); err != nil {
		log.Fatal(err)
	}
}
